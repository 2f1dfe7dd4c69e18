using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>Takes a fit to the nearest minimum of its cost, by turns of geometry, variances and shadows.</summary>
internal static class Refiner
{
    /// <summary>A gain in nats that is too small to matter when fits are compared.</summary>
    public const double Roughly = 1;

    /// <summary>A gain in nats that moves no parameter by more than a small share of its error.</summary>
    public const double Fully = 0.01;

    private const int MaxRounds = 25;
    private const int Overshoots = 2;

    /// <summary>Dropping a roughness that is not significant may raise the cost by about this much.</summary>
    private const double Slack = 10;

    /// <summary>Refines until a round gains less than <paramref name="tolerance"/>.</summary>
    public static Fit Settle(Fit fit, double tolerance, int rounds = MaxRounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            double before = fit.Cost;
            Fit moved = Step(fit, tolerance / 2), next = ShadowInference.Update(Variances.Learn(moved));

            // The variances can overshoot at first, and recover in the next round; any later rise is a runaway.
            fit = next.Cost < before + (round < Overshoots ? fit.Data.Size : Slack) ? next : moved;

            // While paths are missing, the shadows on a large array never stop flickering, and it does not matter.
            double enough = tolerance * (fit.Indices.Any(fit.IsRough) ? Math.Max(1, fit.Data.Measured.Length / 100.0) : 1);
            if (Math.Abs(before - fit.Cost) < Math.Max(enough, 0.2) && moved.Cost > before - enough)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>One damped Gauss-Newton step, unless it promises less than <paramref name="worthwhile"/>.</summary>
    public static Fit Step(Fit fit, double worthwhile)
    {
        if (fit.Paths.Length == 0)
        {
            return fit;
        }

        var equations = new NormalEquations(fit);
        equations.Restrain();
        for (double damping = 1e-7; damping < 100; damping = Math.Max(30 * damping, 1e-3))
        {
            double[] step = new Cholesky(equations.Matrix, equations.Size, damping).Solve(equations.Descent);
            if (!(Cholesky.Dot(step, equations.Descent) >= worthwhile))
            {
                break;
            }

            equations.DropNegligible(step, worthwhile / (4 * fit.Paths.Length));
            Fit moved = Moved(fit, step);
            if (moved.Evidence.Misfit < fit.Evidence.Misfit)
            {
                return moved;
            }
        }

        return fit;
    }

    /// <summary>
    /// The fit with the gains of the paths from <paramref name="first"/> on solved for in turn, which needs no good start.
    /// </summary>
    public static Fit Regained(Fit fit, int first)
    {
        int count = fit.Paths.Length - first;
        for (int turn = 3 * count; turn > 0; turn--)
        {
            int l = first + ((turn - 1) % count);
            ComplexLanes pull = default;
            Lanes precision = Lanes.Zero;
            for (int block = 0; block < fit.Data.BlockCount; block++)
            {
                ComplexLanes mean = fit.Paths[l].Mean(block);
                pull += mean.Against(fit.Evidence.Pull[l][block]);
                precision += mean.Power * fit.Evidence.Precision[l][block];
            }

            fit = fit.With(l, fit.Paths[l] with { Gain = fit.Paths[l].Gain * (1 + (pull.Sum() / (Vector.Sum(precision) + 1e-3))) });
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
                var wave = new Wave(fit.Problem, NormalEquations.Moved(fit.Data, path.Source, own), path.Wave.Taper, path.Wave.Spectrum);
                paths[l] = path with { Wave = wave, Gain = NormalEquations.Moved(path.Gain, own) };
            }
        }

        return fit.With(paths);
    }
}
