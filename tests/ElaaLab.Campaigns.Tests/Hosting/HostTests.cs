using System.Collections.Concurrent;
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
        for (Task guard = Task.Delay(120_000); host.Services.GetRequiredService<CampaignRunner>().Latest?.Status.Prompt is null;)
        {
            Assert.NotSame(guard, await Task.WhenAny(guard, Task.Delay(5)));
        }

        await host.StopAsync();

        Assert.Equal([JobState.Done, JobState.Interrupted, JobState.Held], queue.Jobs.Select(job => job.State));
        Assert.Equal(("close", "close"), (receiver.Calls.Last(), selector.Calls.Last()));
        Assert.True(File.Exists(folder["one/small.h5"]));
    }

    private IHost Build()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSerilog(log => log.WriteTo.Sink(new Sink(logged)), preserveStaticLogger: true).AddSingleton(new Room("hall"));
        builder.Services.AddElaaLab().AddPlugin<ScriptedReceiverPlugin>().AddPlugin<LoggingPlugin>();
        return builder.Build();
    }

    private sealed record Room(string Name);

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
