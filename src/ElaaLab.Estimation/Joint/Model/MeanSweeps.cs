using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// Each element's sweep, averaged over the snapshots that measured it. Tones that no element has are left out, and so are
/// elements that lack most of the rest. What is then still missing is a hole, to be filled from the fit.
/// </summary>
internal sealed class MeanSweeps
{
    private readonly int[] tones;
    private double scatter;
    private double repeats;

    /// <param name="channel">The channel.</param>
    /// <param name="dead">Elements to leave out.</param>
    public MeanSweeps(ChannelData channel, params int[] dead)
    {
        Dead = dead;
        (tones, double largest) = Survey(channel);
        Frequencies = Array.ConvertAll(tones, k => channel.Frequencies[k]);
        Band = new Band(tones.Length > 0 ? Frequencies : [0]);
        Looks = RealVector.Zeros(channel.Geometry.Count);
        Samples = new SweepMatrix(channel.Geometry.Count, Band);

        // Dividing by the largest sample first keeps squares finite at any scale.
        double energy = 0, shrink = 1 / Math.Max(largest, 1e-300);
        PhaseCorrections = SnapshotPhases.Corrections(channel, shrink);
        var sums = new Complex[tones.Length];
        var counts = new int[tones.Length];
        foreach (int n in Enumerable.Range(0, largest > 0 ? channel.Geometry.Count : 0).Except(dead))
        {
            energy += Average(channel, n, shrink, sums, counts);
        }

        Elements = [.. Enumerable.Range(0, channel.Geometry.Count).Where(n => Looks[n] > 0)];
        double power = energy > 0 ? energy / Elements.Length / tones.Length : 0;
        Scale = Math.Sqrt(power) / shrink;
        RepeatNoise = repeats > 0 && power > 0 ? scatter / repeats / power : null;
        Samples.Scale(power > 0 ? 1 / Math.Sqrt(power) : 0);
    }

    public double[] Frequencies { get; }

    public Band Band { get; }

    /// <summary>The indices of the elements that have data.</summary>
    public int[] Elements { get; }

    /// <summary>The indices of the elements that were measured, but are left out as they receive nothing.</summary>
    public int[] Dead { get; }

    /// <summary>The means over <see cref="Scale"/>.</summary>
    public SweepMatrix Samples { get; }

    /// <summary>The number of snapshots in each element's mean.</summary>
    public RealVector Looks { get; }

    /// <summary>The root mean square of the means, or 0 if there is no signal at all.</summary>
    public double Scale { get; }

    /// <summary>The variance from one snapshot to the next, in units of the scale squared; null with one snapshot.</summary>
    public double? RepeatNoise { get; }

    /// <summary>The energy by which the snapshots differ from their means, in the same units.</summary>
    public double RepeatEnergy => (RepeatNoise ?? 0) * repeats;

    /// <summary>The factors that brought the snapshots into phase before averaging, or null if they needed none.</summary>
    public Complex[]? PhaseCorrections { get; }

    /// <summary>The samples that are missing from otherwise usable sweeps, in order of element.</summary>
    public List<(int Element, int Tone)> Holes { get; } = [];

    /// <summary>Each tone's index among the channel's frequencies.</summary>
    public int[] Tones => tones;

    public Complex CorrectionOf(int snapshot) => PhaseCorrections?[snapshot] ?? Complex.One;

    /// <summary>A power, scaled back to the units of the channel.</summary>
    public double InChannelUnits(double power) => Math.Min(power * Scale * Scale, double.MaxValue);

    private static (int[] Tones, double Largest) Survey(ChannelData channel)
    {
        var seen = new bool[channel.Frequencies.Count];
        double largest = 0;
        for (Span<Complex> rest = channel.Samples; !rest.IsEmpty; rest = rest[seen.Length..])
        {
            for (int k = 0; k < seen.Length; k++)
            {
                if (Complex.IsFinite(rest[k]))
                {
                    seen[k] = true;
                    largest = double.MaxNative(largest, double.MaxNative(Math.Abs(rest[k].Real), Math.Abs(rest[k].Imaginary)));
                }
            }
        }

        return ([.. Enumerable.Range(0, seen.Length).Where(k => seen[k])], largest);
    }

    /// <summary>Stores one element's mean sweep, and returns its energy.</summary>
    private double Average(ChannelData channel, int element, double shrink, Complex[] sums, int[] counts)
    {
        double squares = Sum(channel, element, shrink, sums, counts), energy = 0;
        int present = tones.Length - counts.AsSpan().Count(0), total = 0;
        if (2 * present < tones.Length)
        {
            return 0;
        }

        for (int k = 0; k < tones.Length; k++)
        {
            if (counts[k] == 0)
            {
                Holes.Add((element, k));
                continue;
            }

            Complex mean = sums[k].Times(1.0 / counts[k]);
            Samples[element, k] = mean;
            energy += mean.Power();
            squares -= mean.Power() * counts[k];
            total += counts[k];
        }

        Looks[element] = (double)total / present;
        scatter += Math.Max(0, squares);
        repeats += total - present;
        return energy;
    }

    private double Sum(ChannelData channel, int element, double shrink, Complex[] sums, int[] counts)
    {
        Array.Clear(sums);
        Array.Clear(counts);
        double squares = 0;
        for (int snapshot = 0; snapshot < channel.Snapshots; snapshot++)
        {
            Span<Complex> sweep = channel.Sweep(snapshot, element);
            Complex factor = CorrectionOf(snapshot).Times(shrink);
            for (int k = 0; k < tones.Length; k++)
            {
                Complex sample = sweep[tones[k]] * factor;
                if (double.IsFinite(sample.Real + sample.Imaginary))
                {
                    sums[k] += sample;
                    counts[k]++;
                    squares += sample.Power();
                }
            }
        }

        return squares;
    }
}
