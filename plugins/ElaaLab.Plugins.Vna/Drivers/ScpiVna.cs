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
    private readonly DataFormat format = setup.Options.Ascii || (!dialect.BinaryOverSocket && instrument.Link == LinkKind.Socket)
        ? DataFormat.Ascii
        : DataFormat.Real64LittleEndian;

    private Trace[] traces = [];
    private TimeSpan deadline;
    private bool sweeping;

    protected override string Identity => identity;

    public override async Task ConfigureAsync(Action<string> log, CancellationToken cancellation)
    {
        await Instrument.ReadErrorsAsync(cancellation); // They are somebody else's.
        await TakeOverAsync(log, cancellation);
        await DefineTracesAsync(cancellation);
        await NeutraliseAsync(cancellation);
        string? bandwidthQuery = (await FirstAnswerAsync(dialect.Bandwidth, cancellation)).Query;

        // An analyser may refuse a start above its old stop, or a stop below its old start, so the start is set on both sides of the stop.
        await Instrument.TrySetAsync(Invariant($"SENS1:FREQ:STAR {Asked.Start}"), cancellation);
        await Instrument.SetAsync(Settings((bandwidthQuery ?? dialect.Bandwidth[0]).TrimEnd('?')), cancellation);
        if (format == DataFormat.Ascii)
        {
            // An analyser that has only text on this link may not know the command. Each trace is checked as it is read.
            await Instrument.TrySetAsync("FORM:DATA ASC", cancellation);
        }

        if (dialect.RfOn is { } on && !await Instrument.TrySetAsync(on, cancellation))
        {
            Warn($"The analyser refused '{on}', so its RF output can be turned neither on nor off from here.");
        }

        await RecordStateAsync(cancellation);
        await ReadSettingsAsync(bandwidthQuery, cancellation);
        AcceptAxis(await FindAxisAsync(cancellation));
        foreach (string register in dialect.OverloadRegisters)
        {
            overloadRegisters.AddRange(await TryNumberAsync(register, cancellation) is null ? [] : [register]);
        }

        await ReadBackAsync(query => Instrument.QueryAsync(query, cancellation));
        await Instrument.CheckErrorsAsync(cancellation);
    }

    public override async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        await TriggerAsync(cancellation);
        var result = new Complex[traces.Length][];
        foreach (Trace trace in traces)
        {
            await Instrument.WriteLineAsync(dialect.Select(trace), cancellation);
            double[] pairs = await Instrument.QueryNumbersAsync(dialect.Data, format, Instrument.Timeout, cancellation);
            result[trace.Number - 1] = pairs.Length == 2 * Frequencies.Count
                ? MemoryMarshal.Cast<double, Complex>(pairs).ToArray()
                : throw Instrument.Unexpected($"{pairs.Length} numbers", $"two for each of {Frequencies.Count} points");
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
            await Instrument.WriteLineAsync("SENS1:AVER:CLE", cancellation);
        }

        sweeping = true;
        await Instrument.WriteLineAsync(dialect.Trigger(Asked.Averages), cancellation);
        await AwaitSweepAsync(Instrument.WaitUntilDoneAsync(deadline, cancellation), deadline);
        sweeping = false;
    }

    private async Task DefineTracesAsync(CancellationToken cancellation)
    {
        traces = [.. Parameters.Select((parameter, index) => new Trace(index + 1, $"elaalab_{parameter}", Measures(parameter)))];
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
            else if (!string.Join(',', existing[(place + 1)..]).StartsWith(trace.Measures, StringComparison.OrdinalIgnoreCase))
            {
                // Somebody has changed what our trace measures.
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

    private string Measures(string parameter) => (parameter, dialect.SwitchTerms) switch
    {
        (VnaSetup.ForwardSwitchTerm, { } terms) => terms.Forward,
        (VnaSetup.ReverseSwitchTerm, { } terms) => terms.Reverse,
        (VnaSetup.ForwardSwitchTerm, null) =>
            throw Instrument.Failure("switch terms can be read only from PNA and R&S analysers. Remove 'switch_terms'."),
        _ => parameter,
    };

    private IEnumerable<string> Settings(string bandwidthHeader) => new[]
    {
        new[] { Invariant($"SENS1:FREQ:STOP {Asked.Stop}"), Invariant($"SENS1:FREQ:STAR {Asked.Start}") },
        [$"SENS1:SWE:POIN {Asked.Points}"],
        Asked.IfBandwidth is { } bandwidth ? [Invariant($"{bandwidthHeader} {bandwidth}")] : [],
        Asked.Power is { } power ? [Invariant($"{dialect.Power} {power}")] : [],
        Asked.Averages > 1 ? [$"SENS1:AVER:COUN {Asked.Averages}", "SENS1:AVER ON"] : ["SENS1:AVER OFF"],
        dialect.Average(Asked.Averages),
        [.. Setup.Options.Setup],
        format == DataFormat.Ascii ? [] : [dialect.Float64, "FORM:BORD SWAP"],
    }.SelectMany(commands => commands);

    private async Task ReadSettingsAsync(string? bandwidthQuery, CancellationToken cancellation)
    {
        double? bandwidth = bandwidthQuery is null ? null : await Instrument.QueryNumberAsync(bandwidthQuery, cancellation);
        double? sweepTime = await TryNumberAsync(dialect.SweepTime, cancellation);
        double? averages = Asked.Averages > 1 ? await TryNumberAsync("SENS1:AVER:COUN?", cancellation) : 1;
        NoteSettings(bandwidth, await TryNumberAsync($"{dialect.Power}?", cancellation), averages);

        // No sweep is quicker than its IF filter, whatever the analyser says. A correction, or another's trace, may drive every port.
        int ports = (int)Math.Clamp(await TryNumberAsync(dialect.PortCount, cancellation) ?? PortsIfUnknown, 1, MaxPorts);
        deadline = Setup.Deadline(Math.Max(sweepTime ?? 0, bandwidth > 0 ? Asked.Points / bandwidth.Value : 0), ports);
        Note("sweep_timeout_s", deadline.TotalSeconds);
        Note("dialect", dialect.Family.ToString());
    }

    private async Task<double[]> FindAxisAsync(CancellationToken cancellation)
    {
        var (query, axis) = await FirstAnswerAsync(dialect.Axis, cancellation);
        if (query is not null && Setup.Mismatch(axis) is null)
        {
            return axis;
        }

        if (query is not null)
        {
            // The channel may show the last sweep's axis until it makes a new one.
            await TriggerAsync(cancellation);
            return await Instrument.QueryNumbersAsync(query, format, Instrument.Timeout, cancellation);
        }

        Warn("The analyser does not list its frequencies, so they are computed from its start, stop and number of points.");
        return FrequencyGrid.Even(
            await Instrument.QueryNumberAsync("SENS1:FREQ:STAR?", cancellation),
            await Instrument.QueryNumberAsync("SENS1:FREQ:STOP?", cancellation),
            (int)Math.Clamp(await Instrument.QueryNumberAsync("SENS1:SWE:POIN?", cancellation), 0, FrequencyGrid.MaxPoints));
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
