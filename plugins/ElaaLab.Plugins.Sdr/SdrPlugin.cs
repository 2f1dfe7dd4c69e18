using System.Globalization;
using ElaaLab.Plugins.Sdr.Sigmf;
using ElaaLab.Plugins.Sdr.Sounding;
using ElaaLab.Plugins.Sdr.Sources;

namespace ElaaLab.Plugins.Sdr;

[Plugin("sdr", "An OFDM pilot sounder, on an R&S or Keysight IQ analyser or on SigMF captures.")]
internal sealed class SdrPlugin : IReceiverPlugin<SdrOptions>
{
    private const string NotCoherent =
        "The array is not coherent: each sweep has a phase and a delay of its own, so magnitudes hold but angles and positions do not. "
        + "Use a 'reference_channel', or 'shared_clock: true' with 'trigger: external'.";

    public DevicePlan Plan(SdrOptions options, Bench bench)
    {
        Pilot pilot = Prepare(options, bench);
        List<string> warnings = Warnings(options);
        if (options.Replay is not null && MissingCaptures(options, pilot, bench) is { } problem)
        {
            warnings.Add(problem);
        }

        return new() { ReachesAllElements = options.Replay is not null, TimePerStep = pilot.Duration, Warnings = warnings };
    }

    public async Task<IReceiver> OpenAsync(SdrOptions options, DeviceContext context, CancellationToken cancellation)
    {
        Pilot pilot = Prepare(options, context.Bench);
        IIqSource source = options.Replay is null
            ? await IqAnalyser.OpenAsync(options, pilot, cancellation)
            : new SigmfReplay(options, pilot, context.Bench);
        return new Receiver(source, pilot, options, context.Warn);
    }

    private static List<string> Warnings(SdrOptions options) => options.Coherence == Coherence.None ? [NotCoherent] : [];

    /// <summary>
    /// The pilot is needed before any capture can be made, so a dry run only warns of captures that are missing or wrong.
    /// </summary>
    private static string? MissingCaptures(SdrOptions options, Pilot pilot, Bench bench)
    {
        try
        {
            _ = new SigmfReplay(options, pilot, bench);
            return null;
        }
        catch (InputException missing)
        {
            return missing.Message;
        }
    }

    private static Pilot Prepare(SdrOptions options, Bench bench)
    {
        var pilot = Pilot.For(bench.Sweep, options.Symbols, options.FftSize);
        if (options.SavePilot is { } path)
        {
            PilotFile.Save(pilot, Path.Combine(bench.Folder, path));
        }

        return pilot;
    }

    private sealed class Receiver(IIqSource source, Pilot pilot, SdrOptions options, Action<string> log) : IReceiver
    {
        private readonly Sounder sounder = new(pilot, options.Coherence, options.SharedClock);
        private bool missedPilot;

        public DeviceInfo Info { get; } = new(source.Identity)
        {
            Warnings = Warnings(options),
            Settings = new Dictionary<string, string>(source.Settings)
            {
                ["coherence"] = $"{options.Coherence}",
                ["sample_rate_hz"] = pilot.SampleRate.ToString(CultureInfo.InvariantCulture),
                ["centre_hz"] = pilot.Centre.ToString(CultureInfo.InvariantCulture),
                ["fft_size"] = $"{pilot.FftSize}",
                ["symbols"] = $"{pilot.Symbols}",
            },
        };

        public IReadOnlyList<double> Frequencies => pilot.Frequencies;

        public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
        {
            IqCapture capture = await source.CaptureAsync(request, cancellation);
            var (response, foundPilot) = sounder.Respond(capture);
            if (!foundPilot && capture.Reference is not null)
            {
                throw new DeviceException(
                    $"{capture.Name}: the reference channel holds no pilot. "
                    + "Check 'reference_channel', and that the generator played this sweep's pilot.");
            }

            // A blocked element may well hear nothing, so this is no fault.
            if (!foundPilot && !missedPilot)
            {
                missedPilot = true;
                log($"{capture.Name}: no pilot stands out from the noise at element {request.Element.Number}. "
                    + "Unless it is blocked, check the generator.");
            }

            return new(response) { Overloaded = capture.Clipped };
        }

        public ValueTask DisposeAsync() => source.DisposeAsync();
    }
}
