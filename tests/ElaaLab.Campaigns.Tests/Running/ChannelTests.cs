using System.Collections.Concurrent;
using System.Numerics;
using ElaaLab.Calibration;
using ElaaLab.Plugins;
using Microsoft.Extensions.DependencyInjection;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class ChannelTests : IDisposable
{
    private readonly Wiring wiring = new();
    private readonly Lab lab;

    public ChannelTests() => lab = new(host => host.AddPlugin<WiredReceiver>().AddPlugin<WiredRail>().Services.AddSingleton(wiring));

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("blocks", 4, "element")]
    [InlineData("blocks", 4, "passes")]
    [InlineData("interleaved", 1, "snapshot")]
    public async Task Each_sweep_is_filed_under_the_place_where_its_antenna_was(string layout, int elementsApart, string order)
    {
        wiring.Apart = 0.005 * elementsApart;
        string campaign = Wired + $"channels: {layout}\norder: {order}\ndrift: {{ element: 11, every: 4 }}\n";

        await lab.RunAsync(campaign);
        int[] triggers = [.. wiring.Triggers];
        wiring.Triggers.Clear();
        await lab.RunAsync(campaign, options: options => options with { Resume = true, Again = [new(6, 6)] });

        ArrayGeometry array = lab.Current!.Plan.Bench.Array;
        Assert.All(lab.Samples("out/wired.h5").Index(), s => Assert.Equal(1 + array.Positions[s.Index % 12].Y, s.Item.Real, 1e-9));
        Assert.Equal(8, triggers.Count(size => size == 3));
        Assert.Equal(lab.Current.Plan.Forecast.Sweeps, triggers.Sum());
        Assert.Equal([1, 1, 1, 1], wiring.Triggers);
    }

    [Fact]
    public async Task Without_a_selector_each_snapshot_is_one_trigger()
    {
        await lab.RunAsync(Wired.Replace("elements: 12", "elements: 3").Replace("selector:", "#"));

        Assert.Equal([3, 3], wiring.Triggers);
    }

    [Theory]
    [InlineData("elements: 12", "elements: 12", "", "line 6: The receiver 'wired' measures 3 elements at a time. Add 'channels: blocks'")]
    [InlineData("elements: 12", "elements: 13", "channels: blocks", "line 3: The receiver 'wired' measures 3 elements at a time, so")]
    [InlineData("selector:", "#", "", "line 5: The receiver 'wired' measures 3 elements at a time, and the array has 12. Add a 'selector'")]
    [InlineData("elements: 12", "shape: grid, rows: 2, columns: 6", "channels: blocks", "line 9: The 3 antennas move together")]
    [InlineData("elements: 12", "elements: 12", "channels: rows", "line 9: In 'channels'")]
    public void An_array_that_the_channels_cannot_make_is_refused(string old, string changed, string more, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => lab.Load(Wired.Replace(old, changed) + more)).Message);

    [Theory]
    [InlineData("shape: grid, rows: 3, columns: 4", "wired")]
    [InlineData("shape: circle, elements: 12", "wired")]
    [InlineData("shape: grid, rows: 2, columns: 6", "simulated-switch")]
    public void A_column_on_a_rail_antennas_on_a_turntable_and_any_array_behind_switches_are_taken(string array, string selector) =>
        Assert.Equal(24, lab.Load(Wired.Replace("elements: 12", array)
            .Replace("selector: { plugin: wired", "selector: { plugin: " + selector) + "channels: blocks").Forecast.Sweeps);

    [Fact]
    public async Task A_stuck_switch_on_one_channel_is_found()
    {
        await lab.RunAsync(Lab.Small + "  channels: 2\n  faults: { kind: stuck, elements: 9-10 }\nchannels: blocks");

        Assert.Equal([new(9, 10)], Assert.Single(lab.Header("out/small.h5").WarningDetails, w => w.Code == "same_sweep").Elements);
    }

    [Fact]
    public async Task A_guided_calibration_reaches_each_element_on_its_channel_and_a_shared_one_is_refused()
    {
        wiring.Apart = 0.02;
        string campaign = Wired.Replace("stop: 27 GHz, points: 1", "stop: 27.02 GHz, points: 3") + "channels: blocks\n";
        var person = new RunControl(12, PromptHandling.Confirm, _ => { }, new());
        await using (DeviceSession bench = await lab.Runner.OpenDevicesAsync(lab.Load(campaign).Campaign, person))
        {
            var method = new BackToBackMethod { Attenuation = 0 };
            (await method.GuideAsync(bench, new() { Sweeps = 1 })).Save(lab.Folder["each.h5"]);
            (await (method with { IsShared = true }).GuideAsync(bench, new() { Sweeps = 1 })).Save(lab.Folder["shared.h5"]);
        }

        await lab.RunAsync(campaign + "calibration: each.h5");

        Assert.All(lab.Samples("out/wired.h5"), sample => Assert.Equal(1, sample.Real, 1e-9));
        Assert.Contains("3 channels", Assert.Throws<InputException>(() => lab.Load(campaign + "calibration: shared.h5")).Message);
    }

    private static string Wired => """
        name: wired
        sweep: { start: 27 GHz, stop: 27 GHz, points: 1 }
        array: { elements: 12, spacing: 5 mm }
        snapshots: 2
        receiver: { plugin: wired }
        selector: { plugin: wired }
        estimate: off
        checks: off

        """;

    /// <summary>Three antennas in a row on a carriage. A channel reads 1 plus its antenna's y, whatever element it is told of.</summary>
    internal sealed class Wiring : IArrayReceiver, IElementSelector
    {
        private double carriage;

        public double Apart { get; set; }

        public ConcurrentQueue<int> Triggers { get; } = new();

        public DeviceInfo Info { get; } = new("wired");

        public IReadOnlyList<double> Frequencies { get; set; } = [];

        public Task SelectAsync(ArrayElement element, CancellationToken cancellation) => Task.FromResult(carriage = element.Position.Y);

        public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
            (await MeasureAsync([request], cancellation))[0];

        public Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
        {
            Triggers.Enqueue(requests.Count);
            return Task.FromResult<IReadOnlyList<Sweep>>(
                [.. requests.Select(one => new Sweep(Frequencies.Select(_ => (Complex)(1 + carriage + (one.Channel * Apart))).ToArray()))]);
        }

        public ValueTask DisposeAsync() => default;
    }

    internal sealed record NoOptions;

    [Plugin("wired", "Three channels.")]
    internal sealed class WiredReceiver(Wiring wiring) : IReceiverPlugin<NoOptions>
    {
        public DevicePlan Plan(NoOptions options, Bench bench) => new() { Channels = 3 };

        public Task<IReceiver> OpenAsync(NoOptions options, DeviceContext context, CancellationToken cancellation)
        {
            wiring.Frequencies = context.Bench.Sweep.Frequencies();
            return Task.FromResult<IReceiver>(wiring);
        }
    }

    [Plugin("wired", "Their carriage.")]
    internal sealed class WiredRail(Wiring wiring) : ISelectorPlugin<NoOptions>
    {
        public Task<IElementSelector> OpenAsync(NoOptions options, DeviceContext context, CancellationToken cancellation)
        {
            Assert.Equal(4, context.Bench.Array.Count);
            return Task.FromResult<IElementSelector>(wiring);
        }
    }
}
