using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Recordings;

namespace ElaaLab.Analysis;

/// <summary>Estimates from recordings.</summary>
public static class RecordingAnalysis
{
    /// <summary>
    /// Estimates from a recording's channel alone, with the prior converted for its array. Doubts about the data are doubts about the
    /// result, so the recording's warnings come along.
    /// </summary>
    /// <exception cref="InputException">The channel or the options do not suit the method.</exception>
    public static ChannelEstimate Estimate(
        this IEstimator estimator, RecordingContent recording, EstimatorOptions? options = null, CancellationToken cancellation = default)
    {
        options = options?.Prior is { } prior ? options with { Prior = prior.For(recording.Header.Geometry) } : options;
        ChannelEstimate estimate = estimator.Estimate(recording.ReadChannel(), options, cancellation);
        return estimate with { Warnings = [.. estimate.Warnings, .. recording.Header.Warnings] };
    }

    /// <summary>Bounds the memory of an estimate, by taking the first snapshots and then the middle of the band, with a warning.</summary>
    /// <param name="whole">The recording.</param>
    /// <param name="mostSamples">By default 32 MB: a snapshot of 1,000 elements and 2,001 tones.</param>
    public static RecordingContent Excerpt(this RecordingContent whole, int mostSamples = 1 << 21)
    {
        RecordingHeader header = whole.Header;
        int all = header.Frequencies.Count, tones = Math.Clamp(mostSamples / header.Geometry.Count, 1, all), first = (all - tones) / 2;
        int snapshots = Math.Clamp(mostSamples / (header.Geometry.Count * tones), 1, header.Snapshots);
        if (tones == all && snapshots == header.Snapshots)
        {
            return whole;
        }

        string warning = $"To bound its memory, the run estimated from {snapshots} of {header.Snapshots} snapshots and the middle {tones} "
            + $"of {all} tones. 'elaalab estimate' uses them all.";
        var part = header with
        {
            Snapshots = snapshots,
            Frequencies = [.. header.Frequencies.Skip(first).Take(tones)],
            Parameters = [],
            WarningDetails = [.. header.WarningDetails, new(WarningCodes.Analysis, warning)],
        };
        var buffer = new Complex[all];
        return new(part, (snapshot, element, sweep) =>
        {
            lock (buffer)
            {
                whole.Channel(snapshot, element, buffer);
                buffer.AsSpan(first, tones).CopyTo(sweep);
            }
        })
        { Stamp = whole.Stamp, CalibrationFile = whole.CalibrationFile };
    }
}
