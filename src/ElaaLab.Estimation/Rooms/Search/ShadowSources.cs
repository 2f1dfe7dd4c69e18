namespace ElaaLab.Estimation.Rooms.Search;

/// <summary>
/// Says from where each path of a line array casts its shadows. Its wave gives the range only roughly, and the roll about the line not at
/// all. The ties and the walls know both better, and the place of a shadow shows the roll.
/// </summary>
internal static class ShadowSources
{
    /// <summary>The cosine of the roll is tried in so many steps of this size from 1 down.</summary>
    private const int Steps = 12;
    private const double Step = 0.06;

    /// <summary>The fit with each source at the range that the ties give it, and at the height that the walls do.</summary>
    public static RoomFit Update(RoomFit fit, bool absoluteDelays)
    {
        if (fit.Data.Frame.Rank > 1)
        {
            return fit;
        }

        var kinds = new PathKinds(RoomPosterior.Of(fit, Parts.Paths | Parts.Ports | Parts.Bend), absoluteDelays);
        RoomPosterior tied = new BendTest(kinds.Posterior).Posterior;
        var tree = new ImageTree(kinds, tied);
        RoomPath Placed(RoomPath path, int l) => path with
        {
            CurvatureByTies = tied.Path(l).Source.Curvature - path.Source.Curvature,
            Roll = Preferred(fit, l, tree.RollOf(l)),
        };

        return fit.With(fit.Room with { Paths = [.. fit.Paths.Select(Placed)] });
    }

    /// <summary>The fit with each masked path at the roll where the blockers explain its mask, if there is one.</summary>
    public static RoomFit ScanRolls(RoomFit fit)
    {
        foreach (int l in fit.Room.Indices.Where(l => Matters(fit) && l != fit.Room.Strongest && fit.Problem.IsMasked(fit.Paths[l])))
        {
            double roll = Enumerable.Range(0, Steps).Select(i => Math.Acos(1 - (i * Step))).MaxBy(roll => Score(fit, l, roll));
            fit = RoomRefiner.TryInstead(fit, l, fit.Paths[l] with { Roll = roll, Mask = fit.Problem.Paths.Scattered.Clear });
        }

        return fit;
    }

    /// <summary>The roll that the walls expect of a path, unless its shadows clearly prefer the one that it has.</summary>
    private static double Preferred(RoomFit fit, int path, double expected)
    {
        double own = fit.Paths[path].Roll;
        bool keeps = own != expected && Matters(fit)
            && Score(fit, path, own) > Score(fit, path, expected) + (Problem.DetectionMargin * LocalNoise.Clutter(fit, path));
        return keeps ? own : expected;
    }

    private static bool Matters(RoomFit fit) => fit.Problem.IsLevelLine && fit.Room.Blockers.Length > 0;

    /// <summary>The log-likelihood of a path's measured amplitudes behind the blockers at a roll, with its gain fitted anew.</summary>
    private static double Score(RoomFit fit, int path, double roll)
    {
        var measured = MeasuredAmplitude.Of(fit, path);
        Point3 source = (fit.Paths[path] with { Roll = roll }).Position(fit.Data.Frame);
        IEnumerable<BlockerField> fields = fit.Room.Blockers.Select(blocker => BlockerField.Behind(blocker, source, fit.Data));
        ComplexVector field = BlockerField.Product(fields, fit.Data).Mean(fit.Data.Band);
        return field.ConjugateTimes(measured.Value).Dot(measured.Weight).Power() / (field.Power().Dot(measured.Weight) + 1e-300);
    }
}
