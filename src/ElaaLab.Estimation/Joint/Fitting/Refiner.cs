using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Takes a fit to the nearest minimum of its cost by alternating optimisation, as the paper's Algorithm 1 does: gains and
/// geometry, then variances, then shadows.
/// </summary>
internal static class Refiner
{
    /// <summary>A gain in nats that is too small to matter when fits are compared.</summary>
    public const double CoarseTolerance = 1;

    /// <summary>A gain in nats that moves no parameter by more than a small share of its error.</summary>
    public const double FineTolerance = 0.01;

    public const int MostRounds = 25;

    /// <summary>For this many rounds the variances may overshoot, as they recover in the next. Any later rise is divergence.</summary>
    private const int OvershootRounds = 2;

    /// <summary>Dropping a ripple that is not significant may raise the cost by about this many nats.</summary>
    private const double HarmlessRise = 10;

    /// <summary>After an overshoot, the step is taken again with at least this share of each ripple kept.</summary>
    private const double KeptRipple = 0.2;

    /// <summary>The variances alone go on changing the cost by up to this many nats a round, without moving any source.</summary>
    private const double VarianceJitter = 0.2;

    /// <summary>While paths are missing, about one element in this many changes its state in each round, and it does not matter.</summary>
    private const double ElementsPerFlip = 100;

    /// <summary>The damping of Levenberg and Marquardt starts at next to none, and is then tried from a thousandth upwards.</summary>
    private const double FirstDamping = 1e-7, SecondDamping = 1e-3, DampingGrowth = 30, MostDamping = 100;

    /// <summary>Refines until a round gains less than <paramref name="tolerance"/>.</summary>
    public static Fit Refine(Fit fit, double tolerance = CoarseTolerance, int rounds = MostRounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            double before = fit.Cost;
            double most = before + (round < OvershootRounds ? fit.Data.Size : HarmlessRise);
            Fit moved = Step(fit, tolerance / 2), learnt = VarianceFit.Learn(moved), next = ShadowInference.Update(learnt);
            next = next.Cost < most ? next : ShadowInference.Update(Damped(moved, learnt));
            fit = next.Cost < most ? next : moved;
            double enough = tolerance * (fit.Indices.Any(fit.HasRipple) ? Math.Max(1, fit.Data.Measured.Length / ElementsPerFlip) : 1);
            if (Math.Abs(before - fit.Cost) < Math.Max(enough, VarianceJitter) && moved.Cost > before - enough)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>One Levenberg-Marquardt step in all gains and geometries, unless it promises less than so many nats.</summary>
    public static Fit Step(Fit fit, double worthwhile = CoarseTolerance / 4)
    {
        if (fit.Paths.Length == 0)
        {
            return fit;
        }

        var equations = new NormalEquations(fit);
        equations.AddTrustRegion();
        for (double damping = FirstDamping; damping < MostDamping; damping = Math.Max(DampingGrowth * damping, SecondDamping))
        {
            double[] step = new Cholesky(equations.Matrix, equations.Size, damping).Solve(equations.Gradient);
            if (!(Cholesky.Dot(step, equations.Gradient) >= worthwhile))
            {
                break;
            }

            equations.DropNegligible(step, worthwhile / (4 * fit.Paths.Length));
            if (equations.IsWithinReach(step) && Moved(fit, step) is var moved && moved.Likelihood.Misfit < fit.Likelihood.Misfit)
            {
                return moved;
            }
        }

        return fit;
    }

    /// <summary>
    /// The paper's g-step for the paths from <paramref name="first"/> on, by three Gauss-Seidel sweeps. It needs no good start.
    /// </summary>
    public static Fit WithLeastSquaresGains(Fit fit, int first = 0)
    {
        // This keeps the gain of a path that no element sees.
        const double Ridge = 1e-3;
        int count = fit.Paths.Length - first;
        for (int turn = 3 * count; turn > 0; turn--)
        {
            int l = first + ((turn - 1) % count);
            FittedPath path = fit.Paths[l];
            Complex score = path.Mean.ConjugateTimes(fit.Likelihood.Score[l]).Dot(fit.Data.Present);
            fit = fit.With(l, path with { Gain = path.Gain * (1 + (score / (fit.GainInformation(l) + Ridge))) });
        }

        return fit;
    }

    /// <summary>The fit after a step in all parameters.</summary>
    public static Fit Moved(Fit fit, double[] step)
    {
        int each = NormalEquations.ParametersOfPath(fit.Data);
        FittedPath[] paths = [.. fit.Paths];
        for (int l = 0; l < paths.Length; l++)
        {
            FittedPath path = fit.Paths[l];
            ReadOnlySpan<double> own = step.AsSpan(l * each, each);
            if (own.ContainsAnyExcept(0.0))
            {
                Wave wave = path.Wave.From(fit.Problem, NormalEquations.Moved(fit.Data, path, own));
                paths[l] = path with { Wave = wave, Gain = NormalEquations.Moved(path.Gain, own) };
            }
        }

        return fit.With(paths);
    }

    /// <summary>A step in the variances that overshot, with each ripple kept from falling all the way.</summary>
    private static Fit Damped(Fit before, Fit after) => after.With(
        [.. after.Paths.Zip(before.Paths, (path, old) => path with { Ripple = Math.Max(path.Ripple, KeptRipple * old.Ripple) })]);
}
