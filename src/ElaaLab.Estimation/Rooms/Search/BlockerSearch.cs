namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Adds, moves, reshapes and removes blockers. A path's shadow gives the bearings of a blocker's sides. Its distance is where the
/// fringes and the other paths' shadows agree best. A change is kept if it lowers the cost, against the masks that it replaces.
/// </summary>
internal sealed class BlockerSearch
{
    private const int MostBlockers = 6;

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

    private readonly RoomFit fit;
    private readonly ShadowProfile[] profiles, scored, shadowed;

    /// <summary>The search for a blocker to add to a fit, or to put in place of one.</summary>
    private BlockerSearch(RoomFit fit, int? replaced)
    {
        this.fit = fit;
        profiles = [.. fit.Room.Indices.Select(l => new ShadowProfile(fit, l, replaced)).OrderByDescending(p => p.Weight)];
        ShadowProfile[] clear = [.. profiles.Where(p => p.Shadow.Evidence > Threshold)
            .OrderByDescending(p => p.Shadow.Evidence)];

        // A shadow with both sides on the array gives the width, too.
        shadowed = [.. clear.Take(1).Union(clear.Where(p => p.IsClosed).Take(1))];
        scored = [.. profiles.Where((p, i) => profiles.Take(i).All(stronger => Math.Abs(stronger.Azimuth - p.Azimuth) > Apart))
            .Take(ScoredPaths).Union(shadowed)];
    }

    private double Threshold => fit.Problem.Threshold;

    /// <summary>The fit with each blocker reconsidered. If none changes, one is added if the fit needs it.</summary>
    public static RoomFit Improve(RoomFit fit)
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

    /// <summary>The fit with other blockers, refined and with its masks found anew, if that lowers its cost.</summary>
    public static RoomFit Try(RoomFit fit, Blocker[] blockers)
    {
        Room room = MaskFit.Cleared(fit.Problem, fit.Room with { Blockers = blockers });
        RoomFit trial = MaskFit.Update(RoomRefiner.Refine(fit.With(room), rounds: TrialRounds));
        return trial.Cost < fit.Cost - RoomRefiner.Rough ? trial : fit;
    }

    /// <summary>A new blocker is tried if, over all paths, it accounts for a good part of the clearest shadow.</summary>
    private RoomFit Extended() =>
        Proposal() is { } best
            && profiles.Sum(profile => profile.Score(best.Blocker)) > Math.Max(Threshold, shadowed[0].Shadow.Evidence / 4)
            ? Try(fit, [.. fit.Room.Blockers, best.Blocker])
            : fit;

    private RoomFit Reconsidered(int index)
    {
        Blocker[] blockers = fit.Room.Blockers;
        Scored present = Best([blockers[index]])!;
        ShadowProfile anchor = shadowed.FirstOrDefault() ?? scored.MaxBy(profile => profile.Score(present.Blocker))!;
        Scored best = new[] { present, Proposal(), Polished(present, anchor) }.MaxBy(trial => trial?.Score)!;
        best = new[] { best, Polished(Best([Reshaped(best.Blocker)])!, anchor) }.MaxBy(trial => trial.Score)!;
        return best.Score < Threshold ? Try(fit, [.. blockers[..index], .. blockers[(index + 1)..]])
            : best.Score > (present.Score * (1 + ScoreError)) + Problem.DetectionMargin
            ? Try(fit, [.. blockers[..index], best.Blocker, .. blockers[(index + 1)..]])
            : fit;
    }

    /// <summary>The best blocker that casts one of the clearest shadows, or null if there is none.</summary>
    private Scored? Proposal() =>
        shadowed.Select(anchor => Best(anchor.Casting()) is { } rough ? Polished(rough, anchor) : null).MaxBy(trial => trial?.Score);

    /// <summary>Coordinate ascent over each side and the distance. The fringes give the score many peaks, so each step is a scan.</summary>
    private Scored Polished(Scored start, ShadowProfile anchor)
    {
        start = Best(anchor.WithSideMoved(start.Blocker, -1)) ?? start;
        start = Best(anchor.WithSideMoved(start.Blocker, 1)) ?? start;
        return Best(anchor.AtOtherDistances(start.Blocker)) ?? start;
    }

    /// <summary>The other shape, with about the same shadow.</summary>
    private Blocker Reshaped(Blocker blocker)
    {
        double change = Widening * Math.Cbrt(blocker.Width / 2 / Math.Pow(fit.Data.Band.Carrier, 2)) * (blocker.IsRound ? 1 : -1);
        return blocker with { IsRound = !blocker.IsRound, Width = Math.Max(blocker.Width / 2, blocker.Width + change) };
    }

    private Scored? Best(IEnumerable<Blocker> blockers)
    {
        const double OperationsPerScore = 20_000;
        Blocker[] all = [.. blockers];
        Scored Score(Blocker blocker) => new(blocker, scored.Sum(profile => profile.Score(blocker)));
        return fit.Problem.Workers
            .Map(all.Length, OperationsPerScore * scored.Length, (first, end) => all[first..end].Select(Score).MaxBy(trial => trial.Score))
            .MaxBy(trial => trial?.Score);
    }

    private sealed record Scored(Blocker Blocker, double Score);
}
