namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Adds, moves, reshapes and removes blockers. A path's shadow gives the bearings of a blocker's sides. Its distance is where the
/// fringes and the other paths' shadows agree best. A change is kept if it lowers the cost, against the masks that it replaces.
/// </summary>
internal sealed class BlockerSearch
{
    private const int MostBlockers = 6, MostChanges = 3;

    /// <summary>
    /// Blockers are scored on so many of the strongest paths that are so many radians apart from above, which gives parallax.
    /// </summary>
    private const int ScoredPaths = 6;
    private const double Apart = 0.05;

    /// <summary>A proposal is refined for at most so many rounds before it is judged.</summary>
    private const int TrialRounds = 4;

    /// <summary>A round body's shadow is wider than itself by about this many times the cube root of its radius over k^2.</summary>
    private const double Widening = 1.6;

    /// <summary>A score leaves out the fringes' own delays, and is good to about this share.</summary>
    private const double ScoreError = 0.01;

    /// <summary>A new blocker is tried if, over all paths, it gains this share of the evidence for the clearest shadow.</summary>
    private const double LeastShare = 0.25;

    /// <summary>The cost is scanned over so many steps of this ratio in distance, each way.</summary>
    private const int FringeSteps = 8;
    private const double FringeStep = 1.008;

    private readonly RoomFit fit;
    private readonly ShadowProfile[] profiles, scored, shadowed;

    /// <summary>The search for a blocker to add to a fit, or to put in place of one.</summary>
    private BlockerSearch(RoomFit fit, int? replaced)
    {
        this.fit = fit;
        profiles = [.. fit.Room.Indices.Select(l => new ShadowProfile(fit, l, replaced)).OrderByDescending(p => p.Weight)];
        ShadowProfile[] clear = [.. profiles.Where(p => p.Shadow.Evidence > Threshold).OrderByDescending(p => p.Shadow.Evidence)];

        // A shadow with both sides on the array gives the width, too.
        shadowed = [.. clear.Take(1).Union(clear.Where(p => p.IsClosed).Take(1))];
        bool AddsParallax(ShadowProfile p, int rank) => profiles.Take(rank).All(stronger => Math.Abs(stronger.Azimuth - p.Azimuth) > Apart);
        scored = [.. profiles.Where(AddsParallax).Take(ScoredPaths).Union(shadowed)];
    }

    private double Threshold => fit.Problem.Threshold;

    /// <summary>The fit with its blockers changed while that helps. The rest of it is refitted after each change.</summary>
    public static RoomFit Improve(RoomFit fit, Func<RoomFit, RoomFit> refit)
    {
        for (int change = 0; change < MostChanges && Changed(fit) is var better && better != fit; change++)
        {
            fit = refit(better);
        }

        return fit;
    }

    /// <summary>The fit with other blockers, refined and with its masks found anew, if that lowers its cost.</summary>
    public static RoomFit Try(RoomFit fit, Blocker[] blockers)
    {
        Room room = MaskFit.Cleared(fit.Problem, fit.Room with { Blockers = blockers });
        RoomFit trial = MaskFit.Update(RoomRefiner.Refine(fit.With(room), rounds: TrialRounds));
        return trial.Cost < fit.Cost - RoomRefiner.Rough ? trial : fit;
    }

    /// <summary>
    /// The far fringes give the cost many minima over a blocker's distance, too close for the scores to rank. So the cost itself is
    /// scanned, and the lowest other minimum is refined and added to <paramref name="rivals"/>. The result is the better fit.
    /// </summary>
    public static RoomFit AtBestFringe(RoomFit fit, List<RoomFit> rivals)
    {
        for (int b = 0; b < fit.Room.Blockers.Length; b++)
        {
            (RoomFit start, Point3 source) = (fit, fit.Paths[fit.Room.Strongest].Position(fit.Data.Frame));
            RoomFit[] trials = [.. Enumerable.Range(-FringeSteps, (2 * FringeSteps) + 1)
                .Select(i => start.With(start.Room.With(b, start.Room.Blockers[b].Towards(source, Math.Pow(FringeStep, i)))))];
            if (Scalars.OtherMinima([.. trials.Select(trial => trial.Cost)]).Take(1).ToArray() is [var lowest])
            {
                rivals.AddRange([start, RoomRefiner.Refine(trials[lowest], rounds: TrialRounds)]);
                fit = rivals[^1].Cost < start.Cost ? rivals[^1] : start;
            }
        }

        return fit;
    }

    /// <summary>The fit with each blocker reconsidered. If none changes, one is added if the fit needs it.</summary>
    private static RoomFit Changed(RoomFit fit)
    {
        RoomFit before = fit;
        for (int b = fit.Room.Blockers.Length - 1; b >= 0; b--)
        {
            fit = new BlockerSearch(fit, b).Reconsidered(b);
        }

        // The shadow of a blocker that is missing has become a mask, or has made the strongest path stray from its wave.
        bool mayLackOne = fit.Paths.Any(fit.Problem.IsMasked) || LocalNoise.Clutter(fit, fit.Room.Strongest) > 1;
        return fit == before && mayLackOne && fit.Room.Blockers.Length < MostBlockers ? new BlockerSearch(fit, null).Extended() : fit;
    }

    private static Scored? Highest(params Scored?[] trials) => trials.MaxBy(trial => trial?.Score);

    private RoomFit Extended()
    {
        if (Proposal() is not { Blocker: var blocker })
        {
            return fit;
        }

        double needed = Math.Max(Threshold, LeastShare * shadowed[0].Shadow.Evidence);
        return profiles.Sum(profile => profile.Score(blocker)) > needed ? Try(fit, [.. fit.Room.Blockers, blocker]) : fit;
    }

    private RoomFit Reconsidered(int index)
    {
        RoomFit Instead(params Blocker[] blocker) =>
            Try(fit, [.. fit.Room.Blockers[..index], .. blocker, .. fit.Room.Blockers[(index + 1)..]]);

        Scored present = Score(fit.Room.Blockers[index]);
        BlockerScan scan = ScanOf(shadowed.FirstOrDefault() ?? scored.MaxBy(profile => profile.Score(present.Blocker))!);
        Scored moved = Highest(present, Proposal(), Polished(present, scan))!;
        Scored best = Highest(moved, Polished(Score(Reshaped(moved.Blocker)), scan))!;
        bool isBetter = best.Score > (present.Score * (1 + ScoreError)) + Problem.DetectionMargin;
        return best.Score < Threshold ? Instead() : isBetter ? Instead(best.Blocker) : fit;
    }

    /// <summary>The best blocker that casts one of the clearest shadows, or null if there is none.</summary>
    private Scored? Proposal() =>
        Highest([.. shadowed.Select(ScanOf).Select(scan => Best(scan.Casting()) is { } rough ? Polished(rough, scan) : null)]);

    /// <summary>Coordinate ascent over each side and the distance. The fringes give the score many peaks, so each step is a scan.</summary>
    private Scored Polished(Scored start, BlockerScan scan)
    {
        start = Best(scan.WithSideMoved(start.Blocker, -1)) ?? start;
        start = Best(scan.WithSideMoved(start.Blocker, 1)) ?? start;
        return Best(scan.AtOtherDistances(start.Blocker)) ?? start;
    }

    private BlockerScan ScanOf(ShadowProfile profile) => new(profile, fit.Data.Band.Wavelength);

    /// <summary>The other shape, with about the same shadow.</summary>
    private Blocker Reshaped(Blocker blocker)
    {
        double change = Widening * Math.Cbrt(blocker.Width / 2 / Math.Pow(fit.Data.Band.Carrier, 2)) * (blocker.IsRound ? 1 : -1);
        return blocker with { IsRound = !blocker.IsRound, Width = Math.Max(blocker.Width / 2, blocker.Width + change) };
    }

    private Scored Score(Blocker blocker) => new(blocker, scored.Sum(profile => profile.Score(blocker)));

    private Scored? Best(IEnumerable<Blocker> blockers)
    {
        const double OperationsPerProfile = 20_000;
        Blocker[] all = [.. blockers];
        Scored? OfShare(int first, int end) => Highest([.. all[first..end].Select(Score)]);
        return Highest(fit.Problem.Workers.Map(all.Length, OperationsPerProfile * scored.Length, OfShare));
    }

    private sealed record Scored(Blocker Blocker, double Score);
}
