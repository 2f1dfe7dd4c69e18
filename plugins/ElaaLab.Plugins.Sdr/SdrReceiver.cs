using System.Globalization;
using ElaaLab.Plugins.Sdr.Sources;

namespace ElaaLab.Plugins.Sdr;

/// <summary>Makes a sweep of each capture, and says what was wrong with it.</summary>
internal sealed class SdrReceiver(IIqSource source, Pilot pilot, SdrOptions options, Action<string> warn, params string[] caveats)
    : IReceiver
{
    /// <summary>How often a live capture is made before a broken one is used in part.</summary>
    private const int LiveAttempts = 3;

    private readonly Sounder sounder = new(pilot, options.Coherence, options.SharedClock || options.Transmits);

    public DeviceInfo Info { get; } = new(source.Identity)
    {
        Warnings = [.. caveats, .. source.Warnings],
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

    public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        (await MeasureChannelsAsync(request, cancellation))[request.Channel];

    /// <summary>A sweep for each element of one capture.</summary>
    public async Task<Sweep[]> MeasureChannelsAsync(SweepRequest request, CancellationToken cancellation)
    {
        bool live = options.Replay is null, brokeAtStart = false;
        for (int attempt = 1; ; attempt++)
        {
            IqCapture capture = await source.CaptureAsync(request, cancellation);
            Sounded? sounded = sounder.Respond(capture);

            // A burst's echoes can look like a drop while they build up, but a drop does not come twice at the start.
            bool atStart = sounded?.Break < pilot.FftSize && sounded.Symbols == pilot.Symbols;
            (sounded, brokeAtStart) = (atStart && brokeAtStart ? sounded! with { Break = null, LostTime = false } : sounded, atStart);
            string broken = $"{capture.Name}: the capture of element {request.Element.Number}, snapshot {request.Snapshot + 1} is broken"
                + $"{(sounded?.Break is { } sample ? $" near sample {sample}" : "")}, as by dropped samples.";
            if (live && attempt < LiveAttempts && sounded is not { Break: null })
            {
                warn($"{broken} It is repeated.");
                continue;
            }

            // A radio's transmitter can pause for longer than a capture, and not every driver says so.
            if (live && attempt < LiveAttempts && capture.Reference is not null && !sounded!.FoundPilot)
            {
                continue;
            }

            if (sounded is null || (live && sounded.LostTime))
            {
                throw new DeviceException($"{broken} Too little of it can be used. Check the recorder, and that the pilot has no gap.")
                {
                    IsTransient = live,
                };
            }

            if (sounded.Break is not null)
            {
                warn(sounded.LostTime
                    ? $"{broken} Only what follows the break can be used, so this sweep's delay and phase are wrong. Capture it again."
                    : $"{broken} {sounded.Symbols} unbroken symbols of {pilot.Symbols} are used.");
            }

            CheckPilot(sounded, capture);
            return [.. sounded.Responses.Select(response => new Sweep(response) { Overloaded = capture.Clipped })];
        }
    }

    public ValueTask DisposeAsync() => source.DisposeAsync();

    private void CheckPilot(Sounded sounded, IqCapture capture)
    {
        if (!sounded.FoundPilot && capture.Reference is not null)
        {
            throw new DeviceException(
                $"{capture.Name}: the reference channel holds no pilot. "
                + "Check 'reference_channel', and that the generator played this sweep's pilot.");
        }

        // A blocked element may well hear nothing, so this is no fault.
        if (!sounded.FoundPilot)
        {
            warn("At an element, no pilot stands out from the noise. Unless it is blocked, check the generator.");
        }
    }
}
