using ElaaLab.Plugins.Sdr.Sigmf;
using ElaaLab.Plugins.Sdr.Soapy;
using ElaaLab.Plugins.Sdr.Sources;

namespace ElaaLab.Plugins.Sdr;

[Plugin("sdr", "An OFDM pilot sounder, on a SoapySDR radio (USRP, Pluto, LimeSDR, bladeRF), an R&S or Keysight IQ analyser, or SigMF.")]
internal sealed class SdrPlugin : IReceiverPlugin<SdrOptions>
{
    private const string NotCoherent =
        "The array is not coherent: each sweep has a phase and a delay of its own, so magnitudes are valid, but not angles or positions. "
        + "Use a 'reference_channel', or 'shared_clock: true' with 'trigger: external'.";

    private const string NoReference =
        "Without a 'reference_channel', delays count from each sweep's strongest path, and phases from the first element.";

    private const string OwnPhases =
        "Each channel of the radio has a phase of its own, which may change whenever it starts. Angles need those phases, from a "
        + "point of the same run with the source at a known place. If they never change, calibrate them and set 'keeps_phase: true'.";

    public DevicePlan Plan(SdrOptions options, Bench bench)
    {
        Pilot pilot = Prepare(options, bench);
        bool replays = options.Replay is not null;
        return new()
        {
            ReachesAllElements = replays,
            Replays = replays,
            Channels = options.ElementChannels.Count,
            TimePerStep = pilot.Duration + (options.Soapy is null ? TimeSpan.Zero : FreshCapture.LeastWait),
            Warnings = [.. Caveats(options, bench), .. replays ? CheckCaptures(options, pilot, bench) : CheckLibrary(options)],
        };
    }

    public async Task<IReceiver> OpenAsync(SdrOptions options, DeviceContext context, CancellationToken cancellation)
    {
        Pilot pilot = Prepare(options, context.Bench);
        var phase = new PhaseGuard(options, context);
        string[] caveats = [.. Caveats(options, context.Bench), .. phase.CheckOpening()];
        IIqSource source = options.Soapy is not null ? await SoapyRadio.OpenAsync(options, pilot, phase, context.Warn, cancellation)
            : options.Replay is null ? await IqAnalyser.OpenAsync(options, pilot, context.Warn, cancellation)
            : new SigmfReplay(options, pilot, context.Bench);
        phase.NoteOpened();
        var receiver = new SdrReceiver(source, pilot, options, context.Warn, caveats);
        return options.ElementChannels.Count > 1 ? new SdrArrayReceiver(receiver, options.ElementChannels) : receiver;
    }

    private static IEnumerable<string> Caveats(SdrOptions options, Bench bench)
    {
        int channels = options.ElementChannels.Count;
        if (options.Coherence == Coherence.None)
        {
            yield return channels > 1 && channels == bench.Array.Count ? NoReference : NotCoherent;
        }

        if (channels > 1 && options.PhaseNeedsOneStart)
        {
            yield return OwnPhases;
        }

        if (options.Transmits && bench.Sweep.Power is not null)
        {
            yield return "The sweep's 'power' is not used: the radio transmits at its 'tx_gain'.";
        }
    }

    /// <summary>A campaign may be checked and rehearsed on another computer than the bench's.</summary>
    private static string[] CheckLibrary(SdrOptions options)
    {
        try
        {
            _ = options.Soapy is null ? null : SoapyLibrary.Load(options.SoapyLibrary);
            return [];
        }
        catch (DeviceException missing)
        {
            return [missing.Message];
        }
    }

    /// <summary>
    /// The pilot is needed before any capture can be made, so a dry run only warns of captures that are missing or wrong.
    /// </summary>
    private static IReadOnlyList<string> CheckCaptures(SdrOptions options, Pilot pilot, Bench bench)
    {
        try
        {
            return new SigmfReplay(options, pilot, bench).Warnings;
        }
        catch (InputException missing)
        {
            return [missing.Message];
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
}
