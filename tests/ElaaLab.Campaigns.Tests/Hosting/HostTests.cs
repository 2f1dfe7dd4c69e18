using System.Collections.Concurrent;
using ElaaLab.Calibration;
using ElaaLab.Plugins;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace ElaaLab.Campaigns.Tests.Hosting;

/// <summary>ElaaLab in a program's own host.</summary>
public sealed class HostTests : IDisposable
{
    private readonly ConcurrentQueue<LogEvent> logged = new();
    private readonly TempFolder folder = new();
    private readonly Script receiver = new(), selector = new();

    private string Text => Script.Campaign(receiver, selector).Replace("selector: { plugin: scripted", "selector: { plugin: logging");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_plugin_gets_the_host_s_services_and_logs_into_Serilog_and_into_the_log_of_its_own_run()
    {
        using IHost host = Build();
        var runner = host.Services.GetRequiredService<CampaignRunner>();

        await Task.WhenAll(
            runner.RunAsync(Campaign.Parse(Text + "points: [monday]"), folder["a"]),
            runner.RunAsync(Campaign.Parse(Text + "points: [tuesday]"), folder["b"]));

        Assert.Equal(2, logged.Count(entry => entry.MessageTemplate.Text == "Opening for {Point} in {Room}"));
        Assert.Matches("Opening for .?monday.? in .?hall", File.ReadAllText(folder["a/run.log"]));
        Assert.DoesNotContain("tuesday", File.ReadAllText(folder["a/run.log"]));
    }

    [Fact]
    public async Task Queued_jobs_run_while_the_host_does_and_its_end_interrupts_them_with_the_devices_closed()
    {
        using IHost host = Build();
        var queue = host.Services.GetRequiredService<CampaignQueue>();
        queue.Add(folder.Write("one.yaml", Text), folder["one"]);
        queue.Add(folder.Write("two.yaml", Text + "points: [{ name: a, prompt: Step in }]"), folder["two"]);
        queue.Add(folder["one.yaml"], folder["three"]);

        await host.StartAsync();
        await UntilAsync(() => host.Services.GetRequiredService<CampaignRunner>().Latest?.Status.Prompt is not null);
        await host.StopAsync();

        Assert.Equal([JobState.Done, JobState.Interrupted, JobState.Held], queue.Jobs.Select(job => job.State));
        Assert.Equal(("close", "close"), (receiver.Calls.Last(), selector.Calls.Last()));
        Assert.True(File.Exists(folder["one/small.h5"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_job_waits_for_the_program_s_own_run_and_is_held_if_that_ends_early(bool finished)
    {
        using IHost host = Build();
        await host.StartAsync();
        var queue = host.Services.GetRequiredService<CampaignQueue>();
        CampaignRun own = await StartWaitingAsync(host);

        queue.Add(folder.Write("job.yaml", Text), folder["job"]);
        await Task.Delay(200);
        Assert.Equal(JobState.Queued, queue.Jobs[0].State);
        (finished ? () => own.Control.Confirm(1) : (Action)own.Control.Stop)();

        await UntilAsync(() => queue.Jobs[0].State is JobState.Done or JobState.Held);
        Assert.Equal(finished ? JobState.Done : JobState.Held, queue.Jobs[0].State);
    }

    [Fact]
    public async Task Disposing_of_a_host_closes_the_devices_of_its_runs_and_sessions_and_logs_no_failure()
    {
        IHost host = Build();
        await host.StartAsync();
        CampaignRun run = await StartWaitingAsync(host);
        await host.Services.GetRequiredService<CampaignRunner>().OpenDevicesAsync(Campaign.Parse(Text), run.Control);

        host.Dispose();

        Assert.Equal((2, 2), (receiver.Calls.Count(call => call == "close"), selector.Calls.Count(call => call == "close")));
        Assert.Equal(RunState.Stopped, run.Status.State);
        Assert.DoesNotContain(logged, entry => entry.Level >= LogEventLevel.Error);
    }

    [Fact]
    public async Task Open_devices_take_no_sweep_once_the_host_is_stopping()
    {
        using IHost host = Build();
        await using DeviceSession session = await host.Services.GetRequiredService<CampaignRunner>()
            .OpenDevicesAsync(Campaign.Parse(Text), new Nobody());

        host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => session.MeasureAsync(new(0, 0, session.Header.Geometry[0])));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ((IStandardsBench)session).Person.PromptAsync("Connect", default));
        Assert.DoesNotContain("select", selector.Calls);
    }

    [Fact]
    public async Task A_sweep_stays_as_it_was_when_its_plugin_fills_the_same_array_again()
    {
        using IHost host = Build();
        await using DeviceSession session = await host.Services.GetRequiredService<CampaignRunner>()
            .OpenDevicesAsync(Campaign.Parse(Text), new Nobody());

        Sweep first = await session.MeasureAsync(new(0, 0, session.Header.Geometry[0]));
        Sweep second = await session.MeasureAsync(new(0, 0, session.Header.Geometry[1]));

        Assert.Equal((1, 2), (first.Traces[0][0].Real, second.Traces[0][0].Real));
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        for (Task guard = Task.Delay(120_000); !condition();)
        {
            Assert.NotSame(guard, await Task.WhenAny(guard, Task.Delay(5)));
        }
    }

    private async Task<CampaignRun> StartWaitingAsync(IHost host)
    {
        CampaignRun run = host.Services.GetRequiredService<CampaignRunner>()
            .Start(Campaign.Parse(Text + "points: [{ name: a, prompt: Step in }]"), folder["own"], new() { Prompts = PromptHandling.Wait });
        await UntilAsync(() => run.Status.Prompt is not null);
        return run;
    }

    private IHost Build()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSerilog(log => log.WriteTo.Sink(new Sink(logged)), preserveStaticLogger: true).AddSingleton(new Room("hall"));
        builder.Services.AddElaaLab().AddPlugin<ScriptedReceiverPlugin>().AddPlugin<LoggingPlugin>().AddObserver<QueueWatcher>();
        return builder.Build();
    }

    private sealed record Room(string Name);

    private sealed class Nobody : IOperator
    {
        public Task PromptAsync(string instruction, CancellationToken cancellation) => Task.Delay(Timeout.Infinite, cancellation);
    }

    /// <summary>It asks for the services that it is itself a part of.</summary>
    private sealed class QueueWatcher(CampaignQueue queue, CampaignRunner runner, ILogger<QueueWatcher> log) : IRunObserver
    {
        public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
        {
            log.LogDebug("{Jobs} jobs, and {Run} is the latest run", queue.Jobs.Count, runner.Latest?.Folder);
            return Task.CompletedTask;
        }
    }

    private sealed class Sink(ConcurrentQueue<LogEvent> logged) : ILogEventSink
    {
        public void Emit(LogEvent logEvent) => logged.Enqueue(logEvent);
    }

    [Plugin("logging", "Logs its opening.")]
    private sealed class LoggingPlugin(ILogger<LoggingPlugin> log, Room room) : ISelectorPlugin<ScriptedOptions>
    {
        public async Task<IElementSelector> OpenAsync(ScriptedOptions options, DeviceContext context, CancellationToken cancellation)
        {
            log.LogInformation("Opening for {Point} in {Room}", context.Bench.Points[0], room.Name);
            return await Script.OpenAsync(options.Id, context);
        }
    }
}
