namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// A level line sees the user's images in floor and ceiling at the user's place along the line, a little farther away. In a narrow band
/// only their curvature tells them apart, and paths that are added one at a time settle between them. So they are fitted together.
/// </summary>
internal static class FloorAndCeiling
{
    /// <summary>The user starts from so many other peaks of its matched filter too, down to this share of the power of its own.</summary>
    private const int Rivals = 2;
    private const double WeakestRival = 0.5;

    /// <summary>All starts are refined for so many rounds, and so many of the best to the end.</summary>
    private const int FirstRounds = 2, Finalists = 3;

    /// <summary>A path may be part of the blend within so many beamwidths, plus this share of the user's angle from broadside.</summary>
    private const double NearBeamwidths = 8, NearShare = 0.4;

    /// <summary>The blockers' distance is scanned over so many steps of this ratio each way, and so many minima are tried.</summary>
    private const int DistanceSteps = 14, DistanceMinima = 2;
    private const double DistanceStep = 1.025;

    /// <summary>A side is cut back by this share of the blocker's width.</summary>
    private const double CutShare = 0.3;

    /// <summary>How far below and above the user the images start, in metres: twice the distances to floor and ceiling.</summary>
    private static readonly double[][] Starts = [[-1.8, 2.8], [-2.3, 3.3], [-2.7, 3.2], [-2.5, 3.9]];

    /// <summary>
    /// The blend and the blockers can settle on a wrong answer together. So the blend is fitted afresh with the blockers where they are,
    /// at the other distances that suit best, and narrowed.
    /// </summary>
    public static RoomFit[] Restarts(RoomFit fit) =>
        [.. AtOtherDistances(fit).Prepend(fit).Concat(Narrowed(fit)).Select(start => RoomRefiner.Settle(Refitted(start)))];

    /// <summary>A blocker that is too wide hides the elements where a wrong blend fits worst. So each side is cut back in turn.</summary>
    private static IEnumerable<RoomFit> Narrowed(RoomFit fit) =>
        from b in Enumerable.Range(0, fit.Room.Blockers.Length)
        from side in (int[])[-1, 1]
        select fit.With(
            fit.Room.With(b, fit.Room.Blockers[b].Cut(fit.Paths[fit.Room.Strongest].Position(fit.Data.Frame), side * CutShare)));

    /// <summary>The best other minima of the cost over the blockers' distance, with all else refitted to first order.</summary>
    private static IEnumerable<RoomFit> AtOtherDistances(RoomFit fit)
    {
        Point3 user = fit.Paths[fit.Room.Strongest].Position(fit.Data.Frame);
        RoomFit At(double share) => fit.With(fit.Room with { Blockers = [.. fit.Room.Blockers.Select(b => b.Towards(user, share))] });

        int count = fit.Room.Blockers.Length > 0 ? (2 * DistanceSteps) + 1 : 0;
        RoomFit[] trials = [.. Enumerable.Range(-DistanceSteps, count).Select(i => At(Math.Pow(DistanceStep, i)))];
        return Scalars.OtherMinima(Array.ConvertAll(trials, RoomRefiner.ExpectedCost)).Take(DistanceMinima).Select(i => trials[i]);
    }

    /// <summary>The fit with the strongest path and its neighbours replaced by the best user and two images.</summary>
    private static RoomFit Refitted(RoomFit fit)
    {
        (Observation data, RoomPath main) = (fit.Data, fit.Paths[fit.Room.Strongest]);
        double reach = NearBeamwidths + (NearShare * Math.Abs(main.Source.Direction.Dot(data.Frame.Axes[0])) / data.Beamwidth);
        int[] blend = [.. fit.Room.Indices.Where(l => data.BeamwidthsApart(main.Source, fit.Paths[l].Source) < reach
            && data.Band.Apart(main.Source.Length, fit.Paths[l].Source.Length) < data.Band.Resolution
            && !(fit.Paths[l].Range > 2 * main.Range && LocalNoise.Clutter(fit, l) == 1))];
        RoomPath user = main with { Roll = 0, CurvatureByTies = 0, Taper = [] };
        user = fit.Room.Blockers.Length > 0 ? user with { Mask = fit.Problem.Paths.Scattered.Clear } : user;
        RoomFit single = fit.Only(blend).With(fit.Room with { Paths = [user] });
        RoomFit best = Relocation.Rivals(single, 0, WeakestRival).Take(Rivals).Prepend(user)
            .SelectMany(rival =>
                Starts.Select(heights => (RoomPath[])[rival, .. heights.Select(height => Image(data.Frame, rival, height))]))
            .Select(paths => RoomRefiner.RefinePaths(single.With(single.Room with { Paths = paths }), FirstRounds))
            .OrderBy(trial => trial.Cost).Take(Finalists).Select(trial => RoomRefiner.RefinePaths(trial)).MinBy(trial => trial.Cost)!;
        return fit.With(fit.Room with { Paths = [.. best.Paths, .. fit.Room.Indices.Except(blend).Select(l => fit.Paths[l])] });
    }

    private static RoomPath Image(ArrayFrame frame, RoomPath user, double height)
    {
        Point3 position = user.ApparentPosition + (frame.Axes[1] * height);
        var source = new Source(frame.Complete(position.Unit()), 1 / position.Length, user.Source.Length + position.Length - user.Range);
        return user with { Source = source, Roll = Math.Atan2(height, position.Dot(frame.Axes[2])) };
    }
}
