using System.Numerics;

namespace ElaaLab.Reports.Analysis;

/// <summary>One element of an excerpt.</summary>
/// <param name="Place">Its place in the array's row, from 0.</param>
/// <param name="Index">Its index in the recording.</param>
/// <param name="Measured">The mean over snapshots at each of the excerpt's tones, less any fitted error of its port.</param>
/// <param name="Residual">The same less the fitted paths; empty if there is no fit.</param>
/// <param name="Power">The mean of |h|² over all tones and the snapshots read.</param>
internal sealed record ElementExcerpt(int Place, int Index, Complex[] Measured, Complex[] Residual, double Power);

/// <summary>
/// As much of a recording as figures need, read one sweep at a time, so that time and memory are bounded for any recording.
/// </summary>
internal sealed class ChannelExcerpt
{
    private const int MostElements = 16_384, FewestElements = 64, MostSnapshots = 256;
    private const int MostBinsKept = 1 << 22, MostSamplesRead = 1 << 24;

    private readonly ReportSection section;
    private readonly int[] snapshots;
    private readonly Lazy<float[][]> profiles;

    public ChannelExcerpt(ReportSection section, ArrayLayout layout, CancellationToken cancellation)
    {
        this.section = section;
        RecordingHeader header = section.Header;
        int tones = header.Frequencies.Count;
        Transform = new(header.Frequencies);
        Frequencies = [.. header.Frequencies.Skip(Transform.FirstTone).Take(Transform.Tones)];
        int elements = Math.Clamp(Math.Min(MostBinsKept / Transform.Size, MostSamplesRead / tones), FewestElements, MostElements);
        int[] places = Enumerable.Range(0, header.Geometry.Count).ToArray().Thin(elements);

        // The first snapshots, because an unfinished run has those.
        int affordable = Math.Clamp(MostSamplesRead / tones / places.Length, 1, MostSnapshots);
        snapshots = [.. Enumerable.Range(0, Math.Min(header.Snapshots, affordable))];
        ChannelData? fit = section.Paths.Count > 0 ? section.Estimate!.Reconstruct?.Invoke() : null;
        HasResidual = fit?.Geometry.Count == header.Geometry.Count && fit.Frequencies.Count == tones;
        var sweep = new Complex[tones];
        Elements = [.. places.Select(place => Read(place, layout.Order[place], HasResidual ? fit : null, sweep, cancellation))];
        profiles = new(() => [.. Elements.Select(element => Transform.Profile(element.Measured))]);
    }

    public DelayTransform Transform { get; }

    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>In the order of their places.</summary>
    public IReadOnlyList<ElementExcerpt> Elements { get; }

    public bool HasResidual { get; }

    public bool HasSignal => Elements.Any(element => element.Power > 0);

    /// <summary>Whether most elements between the first and the last that were measured were not, as in a scan's early passes.</summary>
    public bool IsSparse =>
        Elements.Index().Where(element => double.IsFinite(element.Item.Power)).ToArray() is [var first, .., var last] all
        && 2 * all.Length <= last.Index - first.Index;

    /// <summary>A sentence for a picture of beams, or nothing.</summary>
    public string Sidelobes => IsSparse ? " Most elements were not measured, and the gaps spread each path's power over all angles." : "";

    /// <summary>Each element's measured power by delay.</summary>
    public IReadOnlyList<float[]> Profiles => profiles.Value;

    /// <summary>A sentence that says what was left out, or nothing.</summary>
    public string Omissions
    {
        get
        {
            RecordingHeader header = section.Header;
            (int Used, int All, string Words)[] parts =
            [
                (Elements.Count, header.Geometry.Count, $"{Elements.Count} of {header.Geometry.Count} elements"),
                (snapshots.Length, header.Snapshots, $"the first {snapshots.Length} of {header.Snapshots} snapshots"),
                (Transform.Tones, header.Frequencies.Count, $"the middle {Transform.Tones} of {header.Frequencies.Count} frequencies"),
            ];
            string thinned = string.Join(", ", parts.Where(part => part.Used < part.All).Select(part => part.Words));
            return thinned.Length == 0 ? "" : $" Drawn from {thinned}.";
        }
    }

    private ElementExcerpt Read(int place, int element, ChannelData? fit, Complex[] sweep, CancellationToken cancellation)
    {
        var sums = new Complex[Transform.Tones];
        var counts = new int[Transform.Tones];
        double power = 0, samples = 0;
        foreach (int snapshot in snapshots)
        {
            cancellation.ThrowIfCancellationRequested();
            section.Recording.Channel(snapshot, element, sweep);
            for (int k = 0, kept = -Transform.FirstTone; k < sweep.Length; k++, kept++)
            {
                double sample = sweep[k].Power();
                if (double.IsFinite(sample))
                {
                    (power, samples) = (power + sample, samples + 1);
                    if (kept >= 0 && kept < sums.Length)
                    {
                        (sums[kept], counts[kept]) = (sums[kept] + sweep[k], counts[kept] + 1);
                    }
                }
            }
        }

        Complex port = section.PortGain(element);
        Complex[] mean = [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count / port : Complex.NaN)];
        Complex[] residual =
            fit is null ? [] : [.. mean.Select((value, k) => value - (fit.Sweep(0, element)[Transform.FirstTone + k] / port))];
        return new(place, element, mean, residual, power / samples);
    }
}
