namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Looks for the room of least cost. It starts from the strongest path alone, since weaker ones may be the fringes of a blocker.
/// Each round then reconsiders the paths' places, the ports, the blockers and the antennas, adds paths, and removes those not needed.
/// </summary>
internal sealed class RoomSearch(PathSearch search, bool absoluteDelays, IProgress<int>? progress)
{
    private const int MostRounds = 8, MostRestarts = 2;

    /// <summary>A restart scans the blockers' distance over so many steps of this ratio each way, and tries so many peaks.</summary>
    private const int DistanceSteps = 14, DistancePeaks = 2;
    private const double DistanceStep = 1.025;

    private readonly PathSelection selection = new(search);

    private readonly List<RoomFit> rivals = [];

    /// <summary>The other minima that the last run came upon.</summary>
    public IReadOnlyList<RoomFit> Rivals => rivals;

    /// <summary>Working memory for the delay profiles of a residual.</summary>
    public DelayProfiles Profiles => search.Profiles;

    public RoomFit Run(RoomFit fit, bool withBlockers)
    {
        // The beat of the user with images that are not resolved looks like a taper, so those images get the first chance.
        rivals.Clear();
        fit = Grown(Settled(fit), withBlockers, withTapers: !fit.Problem.BlendsFloor);
        if (fit.Problem.BlendsFloor)
        {
            for (int restart = 0; restart < MostRestarts && Restarted(fit, withBlockers) is var other && other != fit; restart++)
            {
                fit = other;
            }

            fit = Changed(fit, AntennaFit.WithTapers) is var tapered && tapered != fit
                ? Grown(tapered, withBlockers, withTapers: true)
                : fit;
        }

        fit = PathSelection.Pruned(Settled(Placed(fit)), againstClutter: true);
        fit = RoomRefiner.Refine(fit, RoomRefiner.Fine);
        return fit;
    }

    private static RoomFit Settled(RoomFit fit) => MaskFit.Update(PortFit.WithVariancesLearnt(RoomRefiner.Refine(fit)));

    private static RoomFit Changed(RoomFit fit, Func<RoomFit, RoomFit> step) =>
        step(fit) is var changed && changed != fit ? Settled(changed) : fit;

    /// <summary>
    /// The fit with errors of the ports, if it shows them. The strongest path may have settled on a wrong peak to suit those errors,
    /// and would teach it to the ports. So the other paths give the ports first, and then that path and the blockers are placed anew.
    /// </summary>
    private static RoomFit WithPorts(RoomFit fit)
    {
        if (PortFit.Detect(fit) is not { } ports)
        {
            return fit;
        }

        RoomPath main = fit.Paths[fit.Room.Strongest];
        int[] others = [.. fit.Room.Indices.Where(l =>
            fit.Data.Band.Apart(main.Source.Length, fit.Paths[l].Source.Length) > fit.Data.Band.Resolution / 2)];
        if (others.Length < PortFit.FewestPaths)
        {
            return fit.With(fit.Room with { Ports = ports });
        }

        RoomFit rest = fit.Only(others);
        Room calibrated =
            RoomRefiner.Refine(rest.With(rest.Room with { Ports = ports }), free: Unknowns.Parts.Paths | Unknowns.Parts.Ports).Room;
        fit = Relocation.Improve(fit.With(calibrated with { Paths = [main with { Taper = [] }, .. calibrated.Paths] }).WithNoiseLearnt());
        return fit.Room.Blockers.Length > 0 ? BlockerSearch.Improve(fit) : fit;
    }

    private RoomFit Grown(RoomFit fit, bool withBlockers, bool withTapers)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            // These change the cost's scale. Until they are found, images near the user's direction look like a response.
            fit = Changed(LocalNoise.WithDispersionLearnt(fit), fit => round > 0 ? AntennaFit.WithResponse(fit) : fit);
            RoomFit before = fit;
            fit = Changed(Changed(fit, WithPorts), Relocation.Improve);
            fit = withBlockers ? Changed(Changed(fit, BlockerSearch.Improve), Heights.Improve) : fit;
            fit = WithMorePaths(withTapers ? Changed(fit, AntennaFit.WithTapers) : fit);
            progress?.Report(fit.Paths.Length);
            if (round > 0 && before.Cost - fit.Cost < fit.Problem.Threshold)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>
    /// Where the images in floor and ceiling blend with the user, they and the blockers can settle on a wrong answer together. So the
    /// blend is fitted afresh with the blockers at other distances. It is the same fit if none of those is better.
    /// </summary>
    private RoomFit Restarted(RoomFit fit, bool withBlockers)
    {
        RoomFit[] trials = [.. AtOtherDistances(fit).Prepend(fit).Select(start => Settled(FloorAndCeiling.Refitted(start)))];
        RoomFit best = PathSelection.Pruned(trials.MinBy(trial => trial.Cost)!, againstClutter: false);
        rivals.AddRange([fit, .. trials]);

        // A start that has lost paths with the blend, or whose blockers are yet to move, is behind by a path or two.
        if (Math.Abs(best.Cost - fit.Cost) > RoomRefiner.Rough && best.Cost < fit.Cost + (2 * fit.Problem.Threshold))
        {
            best = WithMorePaths(withBlockers ? Changed(best, BlockerSearch.Improve) : best);
            rivals.Add(best);
        }

        return best.Cost < fit.Cost - RoomRefiner.Rough ? best : fit;
    }

    /// <summary>The best other minima of the cost over the blockers' distance, with all else refitted to first order.</summary>
    private static IEnumerable<RoomFit> AtOtherDistances(RoomFit fit)
    {
        Point3 user = fit.Paths[fit.Room.Strongest].Position(fit.Data.Frame);
        RoomFit[] trials = [.. Enumerable.Range(-DistanceSteps, fit.Room.Blockers.Length > 0 ? (2 * DistanceSteps) + 1 : 0).Select(i =>
            fit.With(fit.Room with { Blockers =
                Array.ConvertAll(fit.Room.Blockers, blocker => blocker.Towards(user, Math.Pow(DistanceStep, i))) }))];
        double[] costs = Array.ConvertAll(trials, RoomRefiner.ExpectedCost);
        return Enumerable.Range(0, costs.Length)
            .Where(i => i != DistanceSteps && costs[Math.Max(0, i - 1)..Math.Min(costs.Length, i + 2)].Min() == costs[i])
            .OrderBy(i => costs[i]).Take(DistancePeaks).Select(i => trials[i]);
    }

    private RoomFit WithMorePaths(RoomFit fit)
    {
        RoomPath[] added = selection.Further(fit);
        if (added.Length == 0)
        {
            return fit;
        }

        // The new paths were fitted with masks. Which shadows the blockers give them depends on their heights.
        RoomFit larger = Placed(PortFit.WithVariancesLearnt(fit.With(fit.Room with { Paths = [.. fit.Paths, .. added] })));
        if (fit.Room.Blockers.Length > 0)
        {
            RoomPath[] cleared = MaskFit.Cleared(fit.Problem, larger.Room).Paths;
            larger = larger.With(larger.Room with { Paths = [.. larger.Paths[..fit.Paths.Length], .. cleared[fit.Paths.Length..]] });
        }

        larger = PathSelection.Pruned(Settled(larger), againstClutter: false);
        return larger.Cost < fit.Cost ? larger : fit;
    }

    /// <summary>
    /// On a line, the fit with each source casting its shadow from the range that the ties give it, and the height that the walls do.
    /// </summary>
    private RoomFit Placed(RoomFit fit)
    {
        if (fit.Data.Frame.Rank > 1)
        {
            return fit;
        }

        var kinds = new PathKinds(RoomPosterior.Of(fit, Unknowns.Parts.Paths | Unknowns.Parts.Ports | Unknowns.Parts.Bend), absoluteDelays);
        RoomPosterior tied = new BendTest(kinds.Posterior).Posterior;
        var tree = new ImageTree(kinds, tied);
        RoomPath Place(RoomPath path, int l) => path with
        {
            CurvatureByTies = tied.Path(l).Source.Curvature - path.Source.Curvature,
            Roll = Heights.Preferred(fit, l, tree.RollOf(l)),
        };

        return fit.With(fit.Room with { Paths = [.. fit.Paths.Select(Place)] });
    }
}
