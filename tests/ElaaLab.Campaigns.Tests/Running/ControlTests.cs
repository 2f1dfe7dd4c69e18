using System.Numerics;
using ElaaLab.Analysis;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class ControlTests : IDisposable
{
    private const string DeadPort = Lab.Small + "  faults: { kind: dead, elements: 9 }\n";

    private readonly Lab lab = new(more => more.AddPlugin<ShortSweepPlugin>().AddPlugin<SlippingPlugin>().AddAnalysis());

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_point_waits_for_its_prompt_and_a_late_answer_confirms_nothing()
    {
        Task running = lab.RunAsync(Lab.Small + "points: [clear, { name: person, prompt: Stand on the mark }]");
        OperatorPrompt prompt = (await UntilAsync(running, status => status.Prompt is not null)).Prompt!;

        Assert.Equal(("Stand on the mark", 24), (prompt.Instruction, lab.Events.OfType<SweepStored>().Count()));
        Assert.False(lab.Current!.Control.Confirm(prompt.Number - 1));
        Assert.True(lab.Current.Control.Confirm(prompt.Number));
        await running;
        Assert.NotEqual(lab.Samples("out/clear.h5"), lab.Samples("out/person.h5"));
    }

    [Fact]
    public async Task A_paused_run_takes_no_sweep_until_it_is_resumed()
    {
        lab.During = (run, happening) =>
            (happening is SweepStored { Element: 2, Snapshot: 0 } ? run.Control.Pause : default(Action))?.Invoke();
        Task running = lab.RunAsync(Lab.Small);
        await UntilAsync(running, status => status.State == RunState.Paused);
        await Task.Delay(100);

        Assert.Equal(5, lab.Current!.Status.Done);
        lab.Current.Control.Resume();
        await running;
        Assert.Equal((RunState.Done, 24), (lab.Current.Status.State, lab.Current.Status.Done));
    }

    [Fact]
    public async Task An_element_measured_again_during_the_run_loses_its_warning()
    {
        lab.During = (run, happening) =>
        {
            if (happening is WarningRaised { Warning.Elements: [(9, 9)] })
            {
                run.Control.MeasureAgain([new(9, 9)]);
            }
        };

        await lab.RunAsync(DeadPort);

        Assert.Empty(lab.Header("out/small.h5").Warnings);
        Assert.DoesNotContain(Complex.Zero, lab.Samples("out/small.h5"));
    }

    [Fact]
    public async Task Elements_of_a_finished_point_are_measured_again_and_the_rest_kept()
    {
        await lab.RunAsync(Lab.Small, "clean");
        await lab.RunAsync(DeadPort.Replace("elements: 9", "elements: [2, 9]"));

        await lab.RunAsync(
            DeadPort.Replace("elements: 9", "elements: [2, 9]"), options: o => o with { Resume = true, Again = [new(9, 9)] });

        Assert.StartsWith("Element 2: No signal", Assert.Single(lab.Header("out/small.h5").Warnings));
        Assert.Equal(
            lab.Samples("clean/small.h5").Select((sample, index) => index / 101 % 12 == 1 ? 0 : sample), lab.Samples("out/small.h5"));
    }

    [Fact]
    public async Task Partial_data_is_estimated_while_the_run_is_held()
    {
        lab.During = (run, happening) => (happening switch
        {
            SweepStored { Element: 9, Snapshot: 0 } => run.Control.Pause,
            EstimateMade { Final: false, Estimate.Paths.Count: > 0 } when run.Control.IsPaused => run.Control.Resume,
            _ => default(Action),
        })?.Invoke();

        await lab.RunAsync(Lab.Small.Replace("estimate: off", "")).WaitAsync(TimeSpan.FromMinutes(2));

        Assert.Contains(lab.Events, happening => happening is EstimateMade { Final: false, Estimate.Paths.Count: > 0 });
    }

    [Fact]
    public async Task A_sweep_of_the_wrong_length_is_never_stored()
    {
        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            lab.RunAsync(Lab.Small[..Lab.Small.IndexOf("receiver:", StringComparison.Ordinal)] + "receiver: { plugin: short }"));

        Assert.Equal("The receiver 'short' did not deliver 1 trace(s) of 101 points.", error.Message);
        Assert.Empty(lab.Events.OfType<SweepStored>());
    }

    [Fact]
    public async Task A_sweep_during_which_the_selector_slipped_is_discarded_and_repeated()
    {
        await lab.RunAsync(Lab.Small.Replace("simulated-rail", "slipping"));

        Assert.Equal(24, lab.Events.OfType<SweepStored>().Count());
        Assert.Equal("Element 5: Repeating after a fault. The stage was reset.", Assert.Single(lab.Header("out/small.h5").Events));
    }

    private async Task<RunStatus> UntilAsync(Task running, Func<RunStatus, bool> condition)
    {
        while (!condition(lab.Current!.Status))
        {
            Assert.False(running.IsCompleted, running.Exception?.ToString());
            await Task.Delay(5);
        }

        return lab.Current.Status;
    }

    private sealed record NoOptions;

    [Plugin("short", "Delivers too few points.")]
    private sealed class ShortSweepPlugin : IReceiverPlugin<NoOptions>
    {
        public Task<IReceiver> OpenAsync(
            NoOptions options, DeviceContext context, CancellationToken cancellation) => Task.FromResult<IReceiver>(new Faulty(context));
    }

    [Plugin("slipping", "Loses its place once.")]
    private sealed class SlippingPlugin : ISelectorPlugin<NoOptions>
    {
        public Task<IElementSelector> OpenAsync(NoOptions options, DeviceContext context, CancellationToken cancellation) =>
            Task.FromResult<IElementSelector>(new Faulty(context));
    }

    private sealed class Faulty(DeviceContext context) : IReceiver, IElementSelector
    {
        private ArrayElement? selected;

        public DeviceInfo Info { get; } = new("faulty");

        public IReadOnlyList<double> Frequencies => context.Bench.Sweep.Frequencies();

        public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => Task.FromResult(new Sweep(new Complex[3]));

        public Task SelectAsync(ArrayElement element, CancellationToken cancellation) => Task.FromResult(selected = element);

        public Task ConfirmAsync(ArrayElement element, CancellationToken cancellation) =>
            selected != element || (element.Number == 5 && (context.Remembered.TryAdd("slipped", null) || context.Reconnections == 0))
                ? throw new DeviceException("The stage was reset.") { IsTransient = true }
                : Task.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
