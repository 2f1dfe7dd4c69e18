namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>Removes the paths that a room does not need. The strongest always stays.</summary>
internal static class PathPruning
{
    /// <summary>No body's diffraction is modelled to better than this share of the strongest path's amplitude (-32 dB).</summary>
    private const double DiffractionError = 0.025;

    /// <summary>A room without a path is refined for at most so many rounds before it is judged.</summary>
    private const int TrialRounds = 4;

    /// <param name="fit">A refined fit.</param>
    /// <param name="againstClutter">Whether a path must also stand out from what the fit leaves in its own direction.</param>
    public static RoomFit Pruned(RoomFit fit, bool againstClutter)
    {
        double[] thresholds = [.. fit.Room.Indices.Select(l => Threshold(fit, l, againstClutter))];
        var equations = new RoomEquations(fit, Parts.Paths);
        RoomFit? smaller = WithoutWeak(fit, equations, thresholds) ?? WithoutReplaceable(fit, equations, thresholds);
        return smaller is null ? fit : Pruned(smaller, againstClutter);
    }

    /// <summary>
    /// Whether a path may be the part of a blocker's diffraction that the model misses: it is faint, or comes from there.
    /// </summary>
    public static bool MayBeDiffraction(RoomFit fit, RoomPath path)
    {
        Blocker[] blockers = fit.Problem.FilledShadows ?? fit.Room.Blockers;
        bool hasShadows = blockers.Length > 0 || fit.Problem.FilledShadows is not null;
        return (hasShadows && path.Gain.Magnitude < DiffractionError * fit.Paths[fit.Room.Strongest].Gain.Magnitude)
            || blockers.Any(blocker => blocker.Touches(path.Position(fit.Data.Frame)));
    }

    private static double Threshold(RoomFit fit, int path, bool againstClutter)
    {
        double clutter = againstClutter ? Math.Max(1, LocalNoise.Clutter(fit, path) / fit.Problem.Dispersion) : 1;
        return path == fit.Room.Strongest ? 0
            : MayBeDiffraction(fit, fit.Paths[path]) ? double.MaxValue
            : fit.Problem.PathCost(fit.Room, path) * clutter;
    }

    /// <summary>A Wald test of each gain, with the other gains free and the sources fixed. Null if all paths pass.</summary>
    private static RoomFit? WithoutWeak(RoomFit fit, RoomEquations equations, double[] thresholds)
    {
        Gaussian change = equations.OfGains();
        List<int> kept = [.. fit.Room.Indices];
        double Margin(int l) => change.Wald(2 * l, -1) / thresholds[l];
        while (kept.MinBy(Margin) is var weakest && Margin(weakest) < 1)
        {
            change = change.Given(2 * weakest, -1).Given((2 * weakest) + 1, 0);
            kept.Remove(weakest);
        }

        Room room = fit.Room with { Paths = [.. kept.Select(l => equations.WithGain(l, change))] };
        return kept.Count < fit.Paths.Length ? RoomRefiner.Refine(fit.With(room)) : null;
    }

    /// <summary>
    /// Neighbours that move may take a path's place. Its gain then fails the test once the sources are free too, and the room is tried
    /// without it. Null if all such paths are needed.
    /// </summary>
    private static RoomFit? WithoutReplaceable(RoomFit fit, RoomEquations equations, double[] thresholds)
    {
        (Gaussian ofGains, var ofAll) = (equations.OfGains(), Gaussian.From(equations.Information, equations.Score));
        double Evidence(int l) => ofAll.Wald(equations.Unknowns.OfPath(l), -1);
        IEnumerable<int> doubtful = fit.Room.Indices.Where(l => Evidence(l) < Math.Min(thresholds[l], ofGains.Wald(2 * l, -1) / 2));
        foreach (int l in doubtful.OrderBy(l => Evidence(l) / thresholds[l]))
        {
            RoomFit without = RoomRefiner.Refine(fit.With(fit.Room.Without(l)), rounds: TrialRounds);
            if (without.Cost < fit.Cost + thresholds[l] - fit.Problem.PathCost(fit.Room, l))
            {
                return without;
            }
        }

        return null;
    }
}
