namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Looks for the room of least cost. It starts from the strongest path alone, since weaker ones may be the fringes of a blocker.
/// Each round then reconsiders the ports, the paths' places, the blockers and the antennas, adds paths, and removes those not needed.
/// </summary>
/// <param name="search">Proposes sources.</param>
/// <param name="absoluteDelays">Whether the line of sight is as long as its range.</param>
/// <param name="withBlockers">Whether to look for blockers.</param>
/// <param name="progress">Receives the number of paths after each round.</param>
internal sealed class RoomSearch(PathSearch search, bool absoluteDelays, bool withBlockers, IProgress<int>? progress)
{
    private const int MostRounds = 8, MostRestarts = 3;

    private readonly List<RoomFit> rivals = [];

    /// <summary>The other minima that the last run came upon.</summary>
    public IReadOnlyList<RoomFit> Rivals => rivals;

    /// <summary>Working memory for the delay profiles of a residual.</summary>
    public DelayProfiles Profiles => search.Profiles;

    public RoomFit Run(RoomFit fit)
    {
        // The beat of the user with images that are not resolved looks like a taper, so those images get the first chance.
        rivals.Clear();
        fit = Grown(RoomRefiner.Settle(fit), withTapers: !fit.Problem.BlendsFloor);
        if (fit.Problem.BlendsFloor)
        {
            fit = Tapered(WithBlendRestarted(fit, MostRestarts));
        }
        else if (withBlockers)
        {
            fit = WithUserRestarted(fit);
        }

        fit = After(RoomRefiner.Settle(ShadowSources.Update(fit, absoluteDelays)), fit => BlockerSearch.AtBestFringe(fit, rivals));
        return RoomRefiner.Refine(PathPruning.Pruned(fit, againstClutter: true), RoomRefiner.Fine);
    }

    /// <summary>The fit after some steps in turn, settled after each that changes it.</summary>
    private static RoomFit After(RoomFit fit, params Func<RoomFit, RoomFit>[] steps) =>
        steps.Aggregate(fit, (before, step) => step(before) is var changed && changed != before ? RoomRefiner.Settle(changed) : before);

    /// <summary>
    /// The fit with errors of the ports, if it shows them. The strongest path may have settled on a wrong peak to suit those errors,
    /// and would teach it to the ports. So the paths at other delays give the ports, and then that path and the blockers are placed anew.
    /// </summary>
    private static RoomFit WithPorts(RoomFit fit)
    {
        if (PortFit.Detect(fit) is not { } ports)
        {
            return fit;
        }

        (RoomPath main, Band band) = (fit.Paths[fit.Room.Strongest], fit.Data.Band);
        int[] others = [.. fit.Room.Indices.Where(l => band.Apart(main.Source.Length, fit.Paths[l].Source.Length) > band.Resolution / 2)];
        if (others.Length < PortFit.FewestPaths)
        {
            return fit.With(fit.Room with { Ports = ports });
        }

        RoomFit rest = fit.Only(others);
        Room calibrated = RoomRefiner.Refine(rest.With(rest.Room with { Ports = ports }), free: Parts.Paths | Parts.Ports).Room;
        fit = Relocation.Improve(fit.With(calibrated with { Paths = [main with { Taper = [] }, .. calibrated.Paths] }).WithNoiseLearnt());
        return fit.Room.Blockers.Length > 0 ? BlockerSearch.Improve(fit, RoomRefiner.Settle) : fit;
    }

    private RoomFit Grown(RoomFit fit, bool withTapers)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            // These two change the cost's scale. In the first round, images near the user's direction would pass for a response.
            fit = LocalNoise.WithDispersionLearnt(fit);
            RoomFit before = round > 0 ? After(fit, AntennaFit.WithResponse) : fit;

            fit = WithBlockersImproved(After(before, WithPorts, Relocation.Improve));
            fit = WithMorePaths(withTapers ? After(fit, AntennaFit.WithTapers) : fit);
            progress?.Report(fit.Paths.Length);
            if (round > 0 && before.Cost - fit.Cost < fit.Problem.Threshold)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>The best fit from fresh starts of the user and its images in floor and ceiling, repeated while they gain much.</summary>
    private RoomFit WithBlendRestarted(RoomFit fit, int restarts)
    {
        RoomFit[] trials = Array.ConvertAll(FloorAndCeiling.Restarts(fit), WithBlockersImproved);
        RoomFit best = PathPruning.Pruned(trials.MinBy(trial => trial.Cost)!, againstClutter: false);
        rivals.AddRange([fit, .. trials]);
        if (Math.Abs(best.Cost - fit.Cost) > RoomRefiner.Rough)
        {
            best = WithBlockersImproved(WithMorePaths(best));
            rivals.Add(best);
        }

        double gain = fit.Cost - best.Cost;
        return gain > Problem.DetectionMargin && restarts > 1 ? WithBlendRestarted(best, restarts - 1) : gain > 0 ? best : fit;
    }

    /// <summary>The better of a fit and the best fresh start of its line of sight.</summary>
    private RoomFit WithUserRestarted(RoomFit fit)
    {
        if (UserRestarts.Starts(fit).Select(WithBlockersImproved).MinBy(trial => trial.Cost) is not { } best)
        {
            return fit;
        }

        // A response or a dispersion of its own would put the cost on another scale.
        RoomFit grown = Tapered(Grown(best, withTapers: false));
        RoomFit rival = PortFit.WithVariancesLearnt(new(grown.Problem, fit.Room));
        rival = ReferenceEquals(grown.Problem.Response, fit.Problem.Response) ? rival : RoomRefiner.Settle(rival);
        rivals.AddRange([grown, rival]);
        return grown.Cost < rival.Cost ? grown : rival;
    }

    private RoomFit Tapered(RoomFit fit) =>
        After(fit, AntennaFit.WithTapers) is var tapered && tapered != fit ? Grown(tapered, withTapers: true) : fit;

    /// <summary>The blockers come before further paths, which would take the fringes of one that is missing.</summary>
    private RoomFit WithBlockersImproved(RoomFit fit) =>
        After(withBlockers ? BlockerSearch.Improve(fit, RoomRefiner.Settle) : fit, ShadowSources.ScanRolls);

    private RoomFit WithMorePaths(RoomFit fit)
    {
        RoomPath[] added = PathAddition.Find(fit, search);
        if (added.Length == 0)
        {
            return fit;
        }

        // The new paths were fitted with masks. Once their heights are known, the blockers can give them their shadows instead.
        RoomFit larger = PortFit.WithVariancesLearnt(fit.With(fit.Room with { Paths = [.. fit.Paths, .. added] }));
        larger = ShadowSources.Update(larger, absoluteDelays);
        if (fit.Room.Blockers.Length > 0)
        {
            RoomPath[] cleared = MaskFit.Cleared(fit.Problem, larger.Room).Paths;
            larger = larger.With(larger.Room with { Paths = [.. larger.Paths[..fit.Paths.Length], .. cleared[fit.Paths.Length..]] });
        }

        larger = PathPruning.Pruned(RoomRefiner.Settle(larger), againstClutter: false);
        return larger.Cost < fit.Cost ? larger : fit;
    }
}
