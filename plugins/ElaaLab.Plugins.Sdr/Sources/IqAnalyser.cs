using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ElaaLab.Instruments;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>A signal analyser in its IQ mode. Samples are in volts.</summary>
internal abstract class IqAnalyser(Instrument instrument, SdrOptions options, Pilot pilot) : IIqSource
{
    protected const DataFormat Format = DataFormat.Real32LittleEndian;

    /// <summary>The share of the sample rate that both makers pass, as far as the hardware is that wide.</summary>
    protected const double UsableShare = 0.8;

    private readonly Dictionary<string, string> settings = [];
    private double detuning;

    public required string Identity { get; init; }

    public IReadOnlyDictionary<string, string> Settings => settings;

    protected Instrument Instrument => instrument;

    protected SdrOptions Options => options;

    protected Pilot Pilot => pilot;

    protected TimeSpan Deadline => options.Timeout + (1.5 * pilot.Duration);

    /// <summary>The square of a sample over the power that it stands for. Makers differ on whether volts are peak or RMS.</summary>
    protected abstract double Ohms { get; }

    protected abstract string SampleRateQuery { get; }

    protected abstract string BandwidthQuery { get; }

    /// <summary>The command that makes it run freely, and those that make it start at the rising edge of the external trigger.</summary>
    protected abstract (string Free, string External, string[] Edge) Trigger { get; }

    /// <summary>The settings that are left to the user and recorded, the rarest last.</summary>
    protected abstract (string Key, string Query)[] Recorded { get; }

    public static Task<IIqSource> OpenAsync(SdrOptions options, Pilot pilot, Action<string> warn, CancellationToken cancellation) =>
        Instrument.OpenAsync(options.Analyser!, async instrument =>
        {
            string identity = await instrument.IdentifyAsync(cancellation);
            IqAnalyser analyser = (options.Dialect ?? Recognise(identity)) switch
            {
                AnalyserFamily.RohdeSchwarz => new RohdeSchwarzAnalyser(instrument, options, pilot) { Identity = identity },
                AnalyserFamily.Keysight => new KeysightAnalyser(instrument, options, pilot) { Identity = identity },
                _ => throw instrument.Failure(
                    $"{Instrument.Quote(identity)} is not an IQ analyser known here. "
                    + "If it takes another's commands, set 'dialect' to rohde_schwarz or keysight."),
            };
            await instrument.ReadErrorsAsync(cancellation);
            instrument.BeforeClosing(analyser.ReleaseAsync, warn);

            // A capture that still waits for its trigger would hold up *OPC?, and make the next one be ignored.
            await instrument.TrySetAsync("ABOR", cancellation);
            await analyser.ConfigureAsync(cancellation);
            await analyser.SetTriggerAsync(cancellation);
            await instrument.SetAsync(options.Setup, cancellation);
            await analyser.ReadBackAsync(cancellation);
            return (IIqSource)analyser;
        }, cancellation);

    public async Task<IqCapture> CaptureAsync(SweepRequest request, CancellationToken cancellation)
    {
        var (pairs, overloaded) = await AcquireAsync(cancellation);

        // An analyser that is given a time, not a count, rounds it to a sample more or fewer.
        if (pairs.Length % 2 != 0 || (pairs.Length / 2) < pilot.Length - 2 || !Array.TrueForAll(pairs, double.IsFinite))
        {
            throw instrument.Unexpected($"{pairs.Length} numbers", $"a finite I and Q for each of {pilot.Length} samples");
        }

        overloaded |= await instrument.CheckErrorsAsync(cancellation);
        Complex[] samples = MemoryMarshal.Cast<double, Complex>(pairs).ToArray();
        double limit = options.ReferenceLevel is { } level ? Math.Sqrt(Ohms * Math.Pow(10, (level - 30) / 10)) : double.PositiveInfinity;
        return new(options.Resource!, samples)
        {
            Detuning = detuning,
            Clipped = overloaded || Array.Exists(samples, sample => sample.Magnitude > limit)
                || Clipping.IsIn(samples, options.FullScale, pilot.FftSize),
        };
    }

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

    protected abstract Task ConfigureAsync(CancellationToken cancellation);

    /// <summary>Makes a fresh capture, and returns its I and Q in pairs.</summary>
    protected abstract Task<(double[] Pairs, bool Overloaded)> AcquireAsync(CancellationToken cancellation);

    /// <summary>Undoes what the last user may have left on. A model refuses at once what it lacks, which is recorded.</summary>
    protected async Task ResetAsync(IEnumerable<string> commands, CancellationToken cancellation)
    {
        foreach (string command in commands)
        {
            if (!await instrument.TrySetAsync(command, cancellation))
            {
                settings["not_accepted"] = settings.TryGetValue("not_accepted", out string? earlier) ? $"{earlier}; {command}" : command;
            }
        }
    }

    protected void RequireSampleRate(double actual)
    {
        if (!(Math.Abs((actual / pilot.SampleRate) - 1) < 1e-6))
        {
            throw instrument.Failure(
                $"the analyser samples at {Quantity.Format(actual, "Hz")}, not at the pilot's {Quantity.Format(pilot.SampleRate, "Hz")}. "
                + "Change the sweep's span or 'fft_size' to give a rate that it has.");
        }
    }

    private static AnalyserFamily? Recognise(string identity) =>
        Regex.IsMatch(identity, "(?i)^Rohde[^,]*,F") ? AnalyserFamily.RohdeSchwarz
        : Regex.IsMatch(identity, "(?i)^(Keysight|Agilent)[^,]*,(N90|M94)") ? AnalyserFamily.Keysight
        : null;

    /// <summary>A model without trigger settings runs freely anyway, so only the external trigger must be accepted.</summary>
    private async Task SetTriggerAsync(CancellationToken cancellation)
    {
        bool external = options.Trigger == TriggerSource.External;
        await instrument.SetAsync(external ? [Trigger.External] : [], cancellation);
        await ResetAsync([.. external ? Trigger.Edge : [Trigger.Free], "ABOR"], cancellation);
    }

    /// <summary>Leaves it sweeping, so that the next person does not find a frozen screen.</summary>
    private async Task ReleaseAsync(CancellationToken cancellation)
    {
        foreach (string command in new[] { "ABOR", Trigger.Free, "INIT:CONT ON" })
        {
            await instrument.TrySetAsync(command, cancellation);
        }
    }

    private async Task<double?> TryRecordAsync(string key, string query, CancellationToken cancellation)
    {
        if (await instrument.TryQueryNumbersAsync(query, DataFormat.Ascii, cancellation) is not [var value])
        {
            return null;
        }

        settings[key] = value.ToString(CultureInfo.InvariantCulture);
        return value;
    }

    private async Task ReadBackAsync(CancellationToken cancellation)
    {
        RequireSampleRate(await instrument.QueryNumberAsync(SampleRateQuery, cancellation));
        double centre = await instrument.QueryNumberAsync("FREQ:CENT?", cancellation);
        detuning = pilot.Centre - centre;
        settings["tuned_hz"] = centre.ToString(CultureInfo.InvariantCulture);
        if (!(Math.Abs(detuning) < pilot.Spacing))
        {
            throw instrument.Failure(
                $"the analyser is tuned to {Quantity.Format(centre, "Hz")}, not {Quantity.Format(pilot.Centre, "Hz")}. "
                + "Check its frequency range.");
        }

        double needed = 2 * Math.Max(centre - pilot.Frequencies[0], pilot.Frequencies[^1] - centre), most = UsableShare * pilot.SampleRate;
        double usable = await TryRecordAsync("usable_bandwidth_hz", BandwidthQuery, cancellation) ?? most;
        if (needed > usable * (1 + 1e-6))
        {
            throw instrument.Failure(
                $"the analyser's usable bandwidth is {Quantity.Format(usable, "Hz")}, but the pilot needs {Quantity.Format(needed, "Hz")}, "
                + $"so its outer tones would be filtered away. Narrow the sweep{(usable < 0.99 * most ? "" : ", or raise 'fft_size'")}.");
        }

        // Each query that a model lacks costs a wait, so the first ends the list.
        foreach (var (key, query) in Recorded)
        {
            if (await TryRecordAsync(key, query, cancellation) is null)
            {
                break;
            }
        }
    }
}
