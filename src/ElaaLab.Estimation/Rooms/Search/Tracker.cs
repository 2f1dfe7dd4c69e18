using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Follows blockers through the snapshots of a room that is otherwise still. Two steps take turns, as in expectation-maximisation. The
/// paths are fitted to the mean of the snapshots with their shadows filled in. Then each snapshot's blockers and masks are fitted with
/// the paths fixed, starting from where the snapshots beside it lead.
/// </summary>
internal sealed class Tracker(ChannelData channel, RoomSearch search)
{
    /// <summary>The snapshots are passed forwards and then backwards.</summary>
    private const int Passes = 2;

    /// <summary>A taper of less than so many nepers, root mean square, may be what the median has kept of the shadows.</summary>
    private const double MildTaper = 0.3;

    /// <summary>In each pass, a snapshot's blockers are changed at most so many times.</summary>
    private const int MostChanges = 4;

    /// <summary>The room without its shadows, and each snapshot's fit.</summary>
    public (RoomFit Room, RoomFit[] Snapshots) Run(RoomFit start)
    {
        RoomProblem problem = start.Problem with { FilledShadows = [] };
        SweepMatrix[] sweeps = [.. Enumerable.Range(0, channel.Snapshots).Select(s => Sweeps(problem.Data, s))];

        // A passing blocker hides each element in few snapshots, so their median has hardly any shadow.
        RoomFit still = search.Run(new(problem.Of(Median(problem.Data, sweeps)), start.Room), withBlockers: false);
        var snapshots = new RoomFit?[sweeps.Length];
        for (int pass = 0; pass < Passes; pass++)
        {
            Room clear = MaskFit.Cleared(problem, pass == 0 ? WithoutMildTapers(still) : still.Room);
            int step = pass % 2 == 0 ? 1 : -1;
            for (int s = step > 0 ? 0 : sweeps.Length - 1; s >= 0 && s < sweeps.Length; s += step)
            {
                Blocker[][] starts = [.. new[] { snapshots[s]?.Room.Blockers, Predicted(snapshots, s, step) }.OfType<Blocker[]>()];
                snapshots[s] =
                    Followed(still.Problem.Of(sweeps[s]) with { Free = Unknowns.Parts.Blockers }, clear, starts, snapshots[s]?.Noise);
            }

            Blocker[] seen = [.. snapshots.SelectMany(fit => fit!.Room.Blockers)];
            SweepMatrix filled = snapshots.Aggregate(
                new RoomFit(still.Problem, clear, still.Noise).Model, (sum, fit) =>
                    SweepAlgebra.Sum(problem.Data, sum, 1.0 / sweeps.Length, fit!.Residual));
            still = search.Run(new(still.Problem with { Sweeps = filled, FilledShadows = seen }, clear), withBlockers: false);
        }

        Room room = MaskFit.Cleared(problem, still.Room);
        return (still, [.. snapshots.Select((fit, s) => MaskFit.Update(RoomRefiner.Refine(
            new(still.Problem.Of(sweeps[s]) with { Free = Unknowns.Parts.Blockers }, room with { Blockers = fit!.Room.Blockers }),
                RoomRefiner.Fine)))]);
    }

    private static Room WithoutMildTapers(RoomFit fit) => fit.Room with
    {
        Paths = Array.ConvertAll(fit.Paths, path => path.Taper.Sum(size => size * size) < MildTaper * MildTaper
            ? path with { Taper = [] }
            : path),
    };

    /// <summary>The blockers of the snapshot before, moved on as they moved into it. Null if it had none.</summary>
    private static Blocker[]? Predicted(RoomFit?[] snapshots, int snapshot, int step)
    {
        Blocker[] Before(int count) => snapshots.ElementAtOrDefault(snapshot - (count * step))?.Room.Blockers ?? [];
        Blocker MovedOn(Blocker last) => Before(2).MinBy(other => other.DistanceTo(new(last.X, last.Y, 0))) is { } earlier
            && earlier.DistanceTo(new(last.X, last.Y, 0)) < last.Width
            ? last with { X = (2 * last.X) - earlier.X, Y = (2 * last.Y) - earlier.Y }
            : last;

        return Before(1) is { Length: > 0 } blockers ? Array.ConvertAll(blockers, MovedOn) : null;
    }

    /// <summary>One snapshot's fit from the best of some starts. The search is spared where that leaves nothing to explain.</summary>
    private static RoomFit Followed(RoomProblem problem, Room clear, Blocker[][] starts, NoiseModel? noise)
    {
        RoomFit fit = MaskFit.Update(new(problem, clear, noise));
        foreach (Blocker[] blockers in starts.Where(blockers => blockers.Length > 0))
        {
            fit = BlockerSearch.Try(fit, blockers);
        }

        for (int round = 0; round < MostChanges; round++)
        {
            RoomFit before = fit = MaskFit.Update(fit.WithNoiseLearnt());
            bool isFollowed = starts.Any(blockers => blockers.Length > 0) && !fit.Paths.Any(problem.IsMasked);
            if (isFollowed || (fit = BlockerSearch.Improve(fit)) == before)
            {
                break;
            }
        }

        return fit;
    }

    private static SweepMatrix Median(Observation data, SweepMatrix[] snapshots)
    {
        var median = new SweepMatrix(data.Elements, data.Band);
        (double[] real, double[] imaginary) = (new double[snapshots.Length], new double[snapshots.Length]);
        static double Middle(double[] values)
        {
            Array.Sort(values);
            return (values[values.Length / 2] + values[(values.Length - 1) / 2]) / 2;
        }

        foreach (int n in data.Measured)
        {
            for (int k = 0; k < data.Band.Count; k++)
            {
                for (int s = 0; s < snapshots.Length; s++)
                {
                    Complex sample = snapshots[s][n, k];
                    (real[s], imaginary[s]) = (sample.Real, sample.Imaginary);
                }

                median[n, k] = new(Middle(real), Middle(imaginary));
            }
        }

        return median;
    }

    /// <summary>One snapshot in the units of the mean, which stands in for the samples that it lacks.</summary>
    private SweepMatrix Sweeps(Observation data, int snapshot)
    {
        var sweeps = new SweepMatrix(data.Elements, data.Band);
        Complex factor = data.Means.CorrectionOf(snapshot) / data.Means.Scale;
        foreach (int n in data.Measured)
        {
            Span<Complex> sweep = channel.Sweep(snapshot, n);
            for (int k = 0; k < data.Band.Count; k++)
            {
                Complex sample = sweep[data.Means.Tones[k]] * factor;
                sweeps[n, k] = Complex.IsFinite(sample) ? sample : data.Sweeps[n, k];
            }
        }

        return sweeps;
    }
}
