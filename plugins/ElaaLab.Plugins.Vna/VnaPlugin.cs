using ElaaLab.Plugins.Vna.Drivers;

namespace ElaaLab.Plugins.Vna;

[Plugin("vna", "A network analyser: Keysight PNA, ENA or FieldFox, R&S, Copper Mountain, Anritsu, LibreVNA, NanoVNA, NanoVNA V2, LiteVNA.")]
internal sealed class VnaPlugin : IReceiverPlugin<VnaOptions>
{
    private const string FamilyKey = "family";

    public DevicePlan Plan(VnaOptions options, Bench bench)
    {
        if (options.Dialect?.HasRegisters() == true && LiteVna.OutOfReach(bench.Sweep, LiteVna.HighestOfAny) is { } refusal)
        {
            throw new InputException(refusal);
        }

        var setup = new VnaSetup(options, bench.Sweep);
        return new()
        {
            Channels = Math.Max(1, options.Channels.Count),
            Parameters = options.Channels.Count > 0 ? 1 : setup.Measurements.Count,
            TimePerStep = bench.Sweep.IfBandwidth is { } bandwidth
                ? setup.Duration(bench.Sweep.Points / bandwidth, setup.DrivenPorts.Length)
                : null,
        };
    }

    public Task<IReceiver> OpenAsync(VnaOptions options, DeviceContext context, CancellationToken cancellation) =>
        Instrument.OpenAsync<IReceiver>(options, async instrument =>
        {
            // It remembers the settings that are put back at the end, since after a lost link the analyser still has ours.
            VnaDriver driver = await RecogniseAsync(instrument, new(options, context.Bench.Sweep), context.Remembered, cancellation);
            if (driver.Family.Refusal(options.Measurements) is { } refusal)
            {
                throw instrument.Failure(refusal);
            }

            await driver.ConfigureAsync(context.Warn, cancellation);
            context.Remembered[FamilyKey] = driver.Family.ToString();
            return options.Channels.Count > 1 ? new MultiportReceiver(driver) : driver;
        }, cancellation);

    private static async Task<VnaDriver> RecogniseAsync(
        Instrument instrument, VnaSetup setup, IDictionary<string, string?> found, CancellationToken cancellation)
    {
        VnaFamily? family = setup.Options.Dialect;
        if (family is null && instrument.Link == LinkKind.Serial)
        {
            // After a fault it is not asked again, since the rest of a late sweep could pass for its answer.
            family = found.TryGetValue(FamilyKey, out string? earlier) ? Enum.Parse<VnaFamily>(earlier!)
                : await LiteVna.AnswersAsync(instrument, cancellation) ? VnaFamily.Litevna
                : VnaFamily.Nanovna;
        }

        if (family is VnaFamily.Nanovna or VnaFamily.Litevna or VnaFamily.NanovnaV2)
        {
            return family == VnaFamily.Nanovna ? new NanoVna(instrument, setup, found) : new LiteVna(instrument, setup);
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
                + "set 'dialect' to pna, ena, fieldfox, rohde_schwarz, copper_mountain or anritsu.");
    }
}
