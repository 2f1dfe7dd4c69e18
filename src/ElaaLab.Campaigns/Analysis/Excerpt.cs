using System.Numerics;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>Bounds the memory of estimates made during a run, by taking the first snapshots and then the middle of the band.</summary>
internal static class Excerpt
{
    /// <summary>32 MB: a snapshot of 1,000 elements and 2,001 tones.</summary>
    public const int MostSamples = 1 << 21;

    public static RecordingContent Of(RecordingContent whole, int mostSamples = MostSamples)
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
            WarningDetails = [.. header.WarningDetails, new(Warnings.Analysis, warning)],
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
