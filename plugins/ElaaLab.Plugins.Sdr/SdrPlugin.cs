using ElaaLab.Plugins.Sdr.Sigmf;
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
        bool replays = options.Replay is not null;
        return new()
        {
            ReachesAllElements = replays,
            Replays = replays,
            TimePerStep = pilot.Duration,
            Warnings = [.. Warnings(options), .. replays ? CheckCaptures(options, pilot, bench) : []],
        };
    }

    public async Task<IReceiver> OpenAsync(SdrOptions options, DeviceContext context, CancellationToken cancellation)
    {
        Pilot pilot = Prepare(options, context.Bench);
        IIqSource source = options.Replay is null
            ? await IqAnalyser.OpenAsync(options, pilot, context.Warn, cancellation)
            : new SigmfReplay(options, pilot, context.Bench);
        return new SdrReceiver(source, pilot, options, context.Warn);
    }

    public static List<string> Warnings(SdrOptions options) => options.Coherence == Coherence.None ? [NotCoherent] : [];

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
