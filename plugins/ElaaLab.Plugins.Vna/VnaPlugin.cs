using ElaaLab.Plugins.Vna.Drivers;

namespace ElaaLab.Plugins.Vna;

[Plugin("vna", "A network analyser: Keysight, R&S, Copper Mountain, Anritsu, LibreVNA or NanoVNA.")]
internal sealed class VnaPlugin : IReceiverPlugin<VnaOptions>
{
    public DevicePlan Plan(VnaOptions options, Bench bench)
    {
        var setup = new VnaSetup(options, bench.Sweep);
        return new()
        {
            Parameters = setup.Parameters.Count,
            TimePerStep = bench.Sweep.IfBandwidth is { } bandwidth
                ? setup.Duration(bench.Sweep.Points / bandwidth, setup.DrivenPorts.Length)
                : null,
        };
    }

    public Task<IReceiver> OpenAsync(VnaOptions options, DeviceContext context, CancellationToken cancellation) =>
        Instrument.OpenAsync(options, async instrument =>
        {
            // It remembers the settings that are put back at the end, since after a lost link the analyser still has ours.
            VnaDriver driver = await RecogniseAsync(instrument, new(options, context.Bench.Sweep), context.Remembered, cancellation);
            await driver.ConfigureAsync(context.Warn, cancellation);
            return (IReceiver)driver;
        }, cancellation);

    private static async Task<VnaDriver> RecogniseAsync(
        Instrument instrument, VnaSetup setup, IDictionary<string, string?> found, CancellationToken cancellation)
    {
        VnaFamily? family = setup.Options.Dialect;
        if (family == VnaFamily.Nanovna || (family is null && instrument.Link == LinkKind.Serial))
        {
            return new NanoVna(instrument, setup, found);
        }

        string identity = await instrument.IdentifyAsync(cancellation);
        if (family == VnaFamily.Librevna || (family is null && identity.StartsWith("LibreVNA", StringComparison.OrdinalIgnoreCase)))
        {
            return new LibreVna(instrument, setup, identity, found);
        }

        Dialect? known = Dialect.All.FirstOrDefault(dialect => dialect.Recognises(identity) && dialect.Family == (family ?? dialect.Family))
            ?? Dialect.All.FirstOrDefault(dialect => dialect.Family == family);
        return known is not null
            ? new ScpiVna(instrument, setup, identity, known, found)
            : throw instrument.Failure(
                $"{Instrument.Quote(identity)} is not a network analyser known here. If it takes another's commands, "
                + "set 'dialect' to pna, ena, rohde_schwarz, copper_mountain or anritsu.");
    }
}
