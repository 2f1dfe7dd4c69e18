using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns.Tests.Support;

/// <summary>A test's own behaviour for a device, which a campaign names by its id.</summary>
internal sealed class Script
{
    private static readonly ConcurrentDictionary<string, Script> All = new();

    public Script() => All[Id] = this;

    public string Id { get; } = Guid.NewGuid().ToString("N");

    /// <summary>
    /// Is called, on the caller's thread, with <c>open</c>, <c>select</c>, <c>measure</c>, <c>confirm</c> or <c>close</c>.
    /// </summary>
    public Func<string, DeviceContext, Task> On { get; set; } = (_, _) => Task.CompletedTask;

    public Func<DeviceContext, DeviceInfo> Info { get; set; } = _ => new("scripted");

    /// <summary>Multiplies every sweep.</summary>
    public Complex Chain { get; set; } = 1;

    public Func<SweepSettings, double[]> Axis { get; set; } = sweep => sweep.Frequencies();

    public ConcurrentQueue<string> Calls { get; } = new();

    /// <summary>A campaign of 12 elements and 2 snapshots.</summary>
    public static string Campaign(Script receiver, Script selector) => $$"""
        name: small
        sweep: { start: 27 GHz, stop: 27.02 GHz, points: 3 }
        array: { elements: 12, spacing: 5 mm }
        snapshots: 2
        estimate: off
        checks: off
        selector: { plugin: scripted, id: "{{selector.Id}}" }
        receiver: { plugin: scripted, id: "{{receiver.Id}}" }

        """;

    public static async Task<ScriptedDevice> OpenAsync(string id, DeviceContext context)
    {
        var device = new ScriptedDevice(All[id], context);
        await device.CallAsync("open");
        return device;
    }
}

internal sealed record ScriptedOptions([Required] string Id)
{
    public string? Resource { get; init; }

    public Limits? Gain { get; init; }

    public Limits? Travel { get; init; }

    [MayChangeOnResume]
    public int Patience { get; init; }

    internal sealed record Limits(double Min, [property: MayChangeOnResume] double Margin = 0, TimeSpan Timeout = default);
}

internal sealed class ScriptedDevice(Script script, DeviceContext context) : IReceiver, IElementSelector
{
    private readonly Complex[] trace = new Complex[context.Bench.Sweep.Points];

    public DeviceInfo Info => script.Info(context);

    public IReadOnlyList<double> Frequencies => script.Axis(context.Bench.Sweep);

    public Task CallAsync(string call)
    {
        script.Calls.Enqueue(call);
        return script.On(call, context);
    }

    public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        await CallAsync("measure");
        Frequencies.Select((_, k) => script.Chain * new Complex(request.Element.Number, k)).ToArray().CopyTo(trace, 0);
        return new(trace);
    }

    public Task SelectAsync(ArrayElement element, CancellationToken cancellation) => CallAsync("select");

    public Task ConfirmAsync(ArrayElement element, CancellationToken cancellation) => CallAsync("confirm");

    public ValueTask DisposeAsync() => new(CallAsync("close"));
}

[Plugin("scripted", "Does what a test says.")]
internal sealed class ScriptedReceiverPlugin : IReceiverPlugin<ScriptedOptions>
{
    public DevicePlan Plan(ScriptedOptions options, Bench bench) => new() { Replays = options.Resource == "captures" };

    public async Task<IReceiver> OpenAsync(ScriptedOptions options, DeviceContext context, CancellationToken cancellation) =>
        await Script.OpenAsync(options.Id, context);
}

[Plugin("scripted", "Does what a test says.")]
internal sealed class ScriptedSelectorPlugin : ISelectorPlugin<ScriptedOptions>
{
    public async Task<IElementSelector> OpenAsync(ScriptedOptions options, DeviceContext context, CancellationToken cancellation) =>
        await Script.OpenAsync(options.Id, context);
}
