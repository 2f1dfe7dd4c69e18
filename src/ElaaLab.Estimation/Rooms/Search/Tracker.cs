namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Follows blockers through the snapshots of a room that is otherwise still. Two steps take turns, as in expectation-maximisation. Each
/// snapshot's blockers and masks are fitted with the paths fixed, starting from where the snapshots beside it lead. Then the paths are
/// fitted to the mean of the snapshots with their shadows filled in.
/// </summary>
internal static class Tracker
{
    /// <summary>A taper of less than so many nepers, root mean square, may be what the median has kept of the shadows.</summary>
    private const double MildTaper = 0.3;

    /// <summary>The room without its shadows, and each snapshot's fit.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="search">A search that looks for no blockers.</param>
    /// <param name="start">The strongest path.</param>
    public static (RoomFit Room, RoomFit[] Snapshots) Run(ChannelData channel, RoomSearch search, RoomFit start)
    {
        RoomProblem problem = start.Problem with { FilledShadows = [] };
        SnapshotSweeps[] sweeps = [.. Enumerable.Range(0, channel.Snapshots).Select(s => SnapshotSweeps.Of(channel, problem.Data, s))];

        // A passing blocker hides each element in few snapshots, so their median has hardly any shadow.
        RoomFit still = search.Run(new(problem.Of(SnapshotSweeps.Median(problem.Data, sweeps)), start.Room));
        Room clear = MaskFit.Cleared(problem, still.Room with { Paths = Array.ConvertAll(still.Paths, WithoutMildTaper) });
        RoomFit[] fits = [];
        foreach (bool backwards in new[] { false, true })
        {
            fits = Pass([.. sweeps.Select(snapshot => snapshot.In(still.Problem))], clear, fits, backwards);
            still = search.Run(new(FilledIn(still.With(clear), fits), clear));
            clear = MaskFit.Cleared(problem, still.Room);
        }

        RoomFit Final(RoomFit fit, int s)
        {
            var anew = new RoomFit(sweeps[s].In(still.Problem), clear with { Blockers = fit.Room.Blockers });
            anew = BlockerSearch.AtBestFringe(RoomRefiner.Refine(anew).WithNoiseLearnt(), rivals: []);
            return MaskFit.Update(RoomRefiner.Refine(anew, RoomRefiner.Fine));
        }

        return (still, [.. fits.Select(Final)]);
    }

    private static RoomPath WithoutMildTaper(RoomPath path) =>
        path.Taper.Sum(size => size * size) < MildTaper * MildTaper ? path with { Taper = [] } : path;

    /// <summary>The problem of the room without shadows: its own sweeps, plus the mean of what the snapshots' fits leave.</summary>
    private static RoomProblem FilledIn(RoomFit clear, RoomFit[] fits) => clear.Problem with
    {
        Sweeps = fits.Aggregate(clear.Model, (sum, fit) => SweepAlgebra.Sum(clear.Data, sum, 1.0 / fits.Length, fit.Residual)),
        FilledShadows = [.. fits.SelectMany(fit => fit.Room.Blockers)],
    };

    /// <summary>Each snapshot's fit, from its blockers in the earlier pass if there was one, and from those of the last two.</summary>
    private static RoomFit[] Pass(RoomProblem[] problems, Room clear, RoomFit[] earlier, bool backwards)
    {
        var fits = new RoomFit[problems.Length];
        (Blocker[] last, Blocker[] beforeLast) = ([], []);
        foreach (int s in Enumerable.Range(0, fits.Length).OrderBy(s => backwards ? -s : s))
        {
            RoomFit? own = earlier.ElementAtOrDefault(s);
            Blocker[][] starts = [own?.Room.Blockers ?? [], [.. last.Select(blocker => MovedOn(blocker, beforeLast))]];
            fits[s] = Followed(new(problems[s], clear, own?.Noise), Array.FindAll(starts, blockers => blockers.Length > 0));
            (last, beforeLast) = (fits[s].Room.Blockers, last);
        }

        return fits;
    }

    /// <summary>A blocker moved on as it came from the nearest of some earlier ones, if that is within its width.</summary>
    private static Blocker MovedOn(Blocker blocker, Blocker[] earlier) =>
        earlier.MinBy(other => other.DistanceTo(blocker.Axis)) is { } from && from.DistanceTo(blocker.Axis) < blocker.Width
            ? blocker with { X = (2 * blocker.X) - from.X, Y = (2 * blocker.Y) - from.Y }
            : blocker;

    /// <summary>One snapshot's fit from the best of some starts.</summary>
    private static RoomFit Followed(RoomFit fit, Blocker[][] starts)
    {
        static RoomFit Refitted(RoomFit fit) => MaskFit.Update(fit.WithNoiseLearnt());
        return BlockerSearch.Improve(Refitted(starts.Aggregate(MaskFit.Update(fit), BlockerSearch.Try)), Refitted);
    }
}
