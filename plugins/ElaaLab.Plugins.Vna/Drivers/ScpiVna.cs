using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace ElaaLab.Plugins.Vna.Drivers;

/// <summary>
/// Drives channel 1 of any analyser that a <see cref="Dialect"/> describes. There is no reset, which would drop its calibration.
/// </summary>
internal sealed partial class ScpiVna(
    Instrument instrument, VnaSetup setup, string identity, Dialect dialect, IDictionary<string, string?> found)
    : VnaDriver(instrument, setup)
{
    private const int OverloadBit = 8, PortsIfUnknown = 4, MaxPorts = 64;
    private const double ScpiInfinity = 9.9e37;

    private readonly List<string> overloadRegisters = [];
    private readonly DataFormat format =
        setup.Options.Ascii || dialect.Float64 is null || (!dialect.BinaryOverSocket && instrument.Link == LinkKind.Socket)
            ? DataFormat.Ascii
            : DataFormat.Real64LittleEndian;

    private Trace[] traces = [];
    private TimeSpan deadline;
    private bool sweeping, lacksRfSwitch;

    public override VnaFamily Family => dialect.Family;

    protected override string Identity => identity;

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        await Instrument.ReadErrorsAsync(cancellation); // They are somebody else's.
        await TakeOverAsync(log, cancellation);
        await DefineTracesAsync(cancellation);
        await NeutraliseAsync(cancellation);
        string? bandwidthQuery = (await FirstAnswerAsync(dialect.Bandwidth, cancellation)).Query;
        if (format == DataFormat.Ascii || UsesSegmentTable)
        {
            // An ENA reads its table of segments in this format too. An analyser that has only text on this link may not know the
            // command, and each trace is checked as it is read.
            await Instrument.TrySetAsync(dialect.Text, cancellation);
        }

        await SetFrequenciesAsync(Parts[0], cancellation);
        await Instrument.SetAsync(Settings((bandwidthQuery ?? dialect.Bandwidth[0]).TrimEnd('?')), cancellation);
        if (dialect.RfOn is { } on && !await Instrument.TrySetAsync(on, cancellation))
        {
            lacksRfSwitch = true;
            Warn($"The analyser refused '{on}', so its RF output can be turned neither on nor off from here. It is left on hold.");
        }

        await RecordStateAsync(cancellation);
        await ReadSettingsAsync(bandwidthQuery, cancellation);
        await ReadAxisAsync(cancellation);
        foreach (string register in dialect.OverloadRegisters)
        {
            overloadRegisters.AddRange(await TryNumberAsync(register, cancellation) is null ? [] : [register]);
        }

        await ReadBackAsync(query => Instrument.QueryAsync(query, cancellation));
        await Instrument.CheckErrorsAsync(cancellation);
    }

    public override Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => JoinAsync(Parts, async part =>
    {
        await ChangeToAsync(part, cancellation);
        await TriggerAsync(cancellation);
        return await ReadTracesAsync(part.Sum(segment => segment.Points), cancellation);
    });

    private async Task<Sweep> ReadTracesAsync(int points, CancellationToken cancellation)
    {
        var result = new Complex[traces.Length][];
        foreach (Trace trace in traces)
        {
            await Instrument.WriteLineAsync(dialect.Select(trace), cancellation);
            double[] pairs = await Instrument.QueryNumbersAsync(dialect.Data, format, Instrument.Timeout, cancellation);
            result[trace.Number - 1] = pairs.Length == 2 * points
                ? MemoryMarshal.Cast<double, Complex>(pairs).ToArray()
                : throw Instrument.Unexpected($"{pairs.Length} numbers", $"two for each of {points} points");
        }

        bool overloaded = result.Any(trace => Array.Exists(trace, Complex.IsInfinity));
        foreach (string register in overloadRegisters)
        {
            overloaded |= ((int)await Instrument.QueryNumberAsync(register, cancellation) & OverloadBit) != 0;
        }

        return new(result) { Overloaded = await Instrument.CheckErrorsAsync(cancellation) || overloaded };
    }

    private async Task TriggerAsync(CancellationToken cancellation)
    {
        if (Asked.Averages > 1)
        {
            // Otherwise the last element's sweeps would stay in the average.
            await Instrument.WriteLineAsync($"{dialect.Sense}:AVER:CLE", cancellation);
        }

        sweeping = true;
        await Instrument.WriteLineAsync(dialect.Trigger(Asked.Averages), cancellation);
        await AwaitSweepAsync(Instrument.WaitUntilDoneAsync(deadline, cancellation), deadline);
        sweeping = false;
    }

    private async Task DefineTracesAsync(CancellationToken cancellation)
    {
        traces = [.. Setup.Measurements.Select(
            (one, index) => new Trace(index + 1, $"elaalab_{one.Name.Replace('/', '_').Replace(',', '_')}", dialect.Spell(one)))];
        await Instrument.SetAsync(dialect.Reserve(traces.Length), cancellation);
        string[] existing = dialect.Catalogue is null
            ? []
            : (await Instrument.QueryAsync(dialect.Catalogue, cancellation)).Trim('"', '\'').Split(',');
        foreach (Trace trace in traces)
        {
            int place = Array.FindIndex(existing, name => name.Trim().Equals(trace.Name, StringComparison.OrdinalIgnoreCase));
            if (place < 0)
            {
                await DefineAsync(trace, cancellation);
            }
            else if (!trace.Measures.Replace(',', '_').Equals(existing.ElementAtOrDefault(place + 1), StringComparison.OrdinalIgnoreCase))
            {
                // Somebody has changed what our trace measures. The catalogue writes a ratio's comma as an underscore.
                await Instrument.SetAsync([$"CALC1:PAR:DEL '{trace.Name}'", dialect.Define(trace)], cancellation);
            }

            await Instrument.SetAsync([dialect.Select(trace)], cancellation);
        }
    }

    private async Task DefineAsync(Trace trace, CancellationToken cancellation)
    {
        // A name may be refused because an earlier run left it, and then it can be selected. If not, ask again for the reason.
        Task<bool> Try(string command) => Instrument.TrySetAsync(command, cancellation);
        if (!(dialect.NamesTraces && (await Try(dialect.Define(trace)) || await Try(dialect.Select(trace)))))
        {
            await Instrument.SetAsync([dialect.Define(trace)], cancellation);
        }
    }

    private IEnumerable<string> Settings(string bandwidthHeader) => new[]
    {
        Asked.IfBandwidth is { } bandwidth ? new[] { Invariant($"{bandwidthHeader} {bandwidth}") } : [],
        Asked.Power is not null && dialect.ManualPower is { } manual ? [manual] : [],
        Asked.Power is { } power ? [Invariant($"{dialect.Power} {power}")] : [],
        Asked.Averages > 1 || !dialect.SwitchesAveraging ? [$"{dialect.Sense}:AVER:COUN {Asked.Averages}"] : [],
        dialect.SwitchesAveraging ? [$"{dialect.Sense}:AVER {(Asked.Averages > 1 ? "ON" : "OFF")}"] : [],
        dialect.Average(Asked.Averages),
        [.. Setup.Options.Setup],
        format == DataFormat.Ascii ? [] : [dialect.Float64!, "FORM:BORD SWAP"],
    }.SelectMany(commands => commands);

    private async Task ReadSettingsAsync(string? bandwidthQuery, CancellationToken cancellation)
    {
        double? bandwidth = bandwidthQuery is null ? null : await Instrument.QueryNumberAsync(bandwidthQuery, cancellation);
        double? sweepTime = await TryNumberAsync(dialect.SweepTime, cancellation);
        double? averages = Asked.Averages > 1 ? await TryNumberAsync($"{dialect.Sense}:AVER:COUN?", cancellation) : 1;
        bool powerCounts = Asked.Power is not null || dialect.ManualPower is null;
        NoteSettings(bandwidth, powerCounts ? await TryNumberAsync($"{dialect.Power}?", cancellation) : null, averages);

        // The time is that of the first part of the sweep.
        sweepTime *= (double)Asked.Points / Parts[0].Sum(segment => segment.Points);

        // No sweep is quicker than its IF filter, whatever the analyser says. A correction, or another's trace, may drive every port.
        double? counted = dialect.PortCount is null ? null : await TryNumberAsync(dialect.PortCount, cancellation);
        int ports = (int)Math.Clamp(counted ?? PortsIfUnknown, 1, MaxPorts);
        double leastPerPoint = (bandwidth > 0 ? 1 / bandwidth.Value : 0) + dialect.SettlingPerPoint;
        deadline = Setup.Deadline(Math.Max(sweepTime ?? 0, Asked.Points * leastPerPoint), ports);
        Note("sweep_timeout_s", deadline.TotalSeconds);
        Note("dialect", dialect.Family.ToString());
    }

    private async Task<(string? Query, double[] Numbers)> FirstAnswerAsync(string[] queries, CancellationToken cancellation)
    {
        foreach (string query in queries)
        {
            if (await Instrument.TryQueryNumbersAsync(query, format, cancellation) is { } numbers)
            {
                return (query, numbers);
            }
        }

        return (null, []);
    }
}
