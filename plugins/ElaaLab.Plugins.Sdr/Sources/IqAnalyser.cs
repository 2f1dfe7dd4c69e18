using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using ElaaLab.Instruments;
using ElaaLab.Plugins.Sdr.Sounding;

namespace ElaaLab.Plugins.Sdr.Sources;

/// <summary>A signal analyser in its IQ mode. Samples are in volts.</summary>
internal abstract class IqAnalyser(Instrument instrument, SdrOptions options, Pilot pilot) : IIqSource
{
    protected const DataFormat Format = DataFormat.Real32LittleEndian;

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

    public static Task<IIqSource> OpenAsync(SdrOptions options, Pilot pilot, CancellationToken cancellation) =>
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
            await analyser.ConfigureAsync(cancellation);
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

    /// <summary>A model without trigger settings runs freely anyway, so only the external trigger must be accepted.</summary>
    protected Task SetTriggerAsync(string external, string free, CancellationToken cancellation) =>
        options.Trigger == TriggerSource.External
            ? instrument.SetAsync([external], cancellation)
            : instrument.TrySetAsync(free, cancellation);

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
    }
}
