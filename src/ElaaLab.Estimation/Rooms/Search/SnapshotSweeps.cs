using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>One snapshot in the units of the mean.</summary>
/// <param name="Sweeps">Its sweeps. The mean stands in for the samples that it lacks.</param>
/// <param name="Holes">Those samples, at the elements that other snapshots measured.</param>
internal sealed record SnapshotSweeps(SweepMatrix Sweeps, List<(int Element, int Tone)> Holes)
{
    public static SnapshotSweeps Of(ChannelData channel, Observation data, int snapshot)
    {
        var result = new SnapshotSweeps(new(data.Elements, data.Band), []);
        Complex factor = data.Means.CorrectionOf(snapshot) / data.Means.Scale;
        foreach (int n in data.Measured)
        {
            Span<Complex> sweep = channel.Sweep(snapshot, n);
            for (int k = 0; k < data.Band.Count; k++)
            {
                Complex sample = sweep[data.Means.Tones[k]] * factor;
                result.Sweeps[n, k] = Complex.IsFinite(sample) ? sample : data.Means.Samples[n, k];
                if (!Complex.IsFinite(sample))
                {
                    result.Holes.Add((n, k));
                }
            }
        }

        return result;
    }

    /// <summary>Each sample's median over the snapshots, in its real and its imaginary part.</summary>
    public static SweepMatrix Median(Observation data, SnapshotSweeps[] snapshots)
    {
        var median = new SweepMatrix(data.Elements, data.Band);
        (double[] real, double[] imaginary) = (new double[snapshots.Length], new double[snapshots.Length]);
        foreach (int n in data.Measured)
        {
            for (int k = 0; k < data.Band.Count; k++)
            {
                for (int s = 0; s < snapshots.Length; s++)
                {
                    Complex sample = snapshots[s].Sweeps[n, k];
                    (real[s], imaginary[s]) = (sample.Real, sample.Imaginary);
                }

                median[n, k] = new(Middle(real), Middle(imaginary));
            }
        }

        return median;
    }

    /// <summary>The problem of this snapshot's blockers, in a room that is otherwise fixed.</summary>
    public RoomProblem In(RoomProblem room)
    {
        RealVector present = room.Data.Present * 1;
        foreach ((int element, int missing) in Holes.CountBy(hole => hole.Element))
        {
            present[element] = missing < room.Data.Band.Count ? 1 : 0;
        }

        return room.Of(Sweeps) with { Holes = Holes, Present = present, Free = Parts.Blockers };
    }

    private static double Middle(double[] values)
    {
        Array.Sort(values);
        return (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2;
    }
}
