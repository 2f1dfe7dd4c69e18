namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>Minimises a room's cost over its parameters by Levenberg-Marquardt, under fixed noise.</summary>
internal static class RoomRefiner
{
    /// <summary>Gains in nats that are not worth another round: during the search, and for the result.</summary>
    public const double Rough = 3, Fine = 0.1;

    private const int MostRounds = 12, MostTries = 4;

    /// <summary>The damping starts at this share of the diagonal, and is raised or lowered by this factor.</summary>
    private const double FirstDamping = 1e-3, DampingFactor = 10;

    /// <summary>One round of alternating optimisation: the parameters, then the variances, then the masks.</summary>
    public static RoomFit Settle(RoomFit fit) => MaskFit.Update(PortFit.WithVariancesLearnt(Refine(fit)));

    /// <summary>Refines the paths alone, from gains that may be anything.</summary>
    public static RoomFit RefinePaths(RoomFit fit, int rounds = MostRounds) => Refine(WithGainsFitted(fit), Rough / 4, rounds, Parts.Paths);

    /// <summary>The fit with the gains of least squares.</summary>
    public static RoomFit WithGainsFitted(RoomFit fit)
    {
        var equations = new RoomEquations(fit, Parts.Paths);
        Gaussian gains = equations.OfGains();
        return fit.With(fit.Room with { Paths = [.. fit.Room.Indices.Select(l => equations.WithGain(l, gains))] });
    }

    /// <summary>The fit with one path replaced, refined alone and with its mask found anew, if that gains more than a margin.</summary>
    public static RoomFit TryInstead(RoomFit fit, int index, RoomPath path, double margin = Rough)
    {
        RoomFit alone = fit.Only([index]), trial = RefinePaths(alone.With(alone.Room.With(0, path)));
        trial = MaskFit.Update(trial) is var masked && masked != trial ? MaskFit.Update(RefinePaths(masked)) : trial;
        return trial.Cost < alone.Cost - margin ? fit.With(fit.Room.With(index, trial.Paths[0])) : fit;
    }

    /// <summary>The cost that one step of Gauss-Newton expects to reach.</summary>
    public static double ExpectedCost(RoomFit fit)
    {
        var equations = new RoomEquations(fit, fit.Problem.Free);
        return fit.Cost - equations.ExpectedGain(new Cholesky(equations.Information, equations.Size, FirstDamping).Solve(equations.Score));
    }

    public static RoomFit Refine(RoomFit fit, double tolerance = Rough, int rounds = MostRounds, Parts? free = null)
    {
        double damping = FirstDamping;
        for (int round = 0; round < rounds; round++)
        {
            var equations = new RoomEquations(fit, free ?? fit.Problem.Free);
            RoomFit before = fit;
            for (int attempt = 0; attempt < MostTries && fit == before; attempt++)
            {
                double[] step = new Cholesky(equations.Information, equations.Size, damping).Solve(equations.Score);
                if (!(equations.ExpectedGain(step) > tolerance))
                {
                    break;
                }

                RoomFit moved = fit.With(equations.After(step));
                (fit, damping) = moved.Cost < fit.Cost
                    ? (moved, damping / DampingFactor)
                    : (fit, Math.Max(damping, FirstDamping) * DampingFactor);
            }

            if (before.Cost - fit.Cost < tolerance)
            {
                break;
            }
        }

        return fit;
    }
}
