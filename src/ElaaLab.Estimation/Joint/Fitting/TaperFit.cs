using System.Numerics;
using System.Numerics.Tensors;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Gives a path a smooth envelope over the array: the exponential of a polynomial in position. Without one, the weak ends
/// of a horn's beam would be called blocked, so the envelope and the shadow are fitted by turns, from two starts.
/// </summary>
internal sealed class TaperFit(Problem problem)
{
    private const int Steps = 8;

    private readonly Observation data = problem.Data;
    private Polynomials? basis;

    private int HighestDegree => data.Frame.Rank == 1 ? 6 : 4;

    private Polynomials Basis =>
        basis ??= new Polynomials([.. data.Frame.Axes.Take(data.Frame.Rank).Select(PlacesAlong)], HighestDegree);

    /// <summary>The fit with one path's taper, gain and shadow measured afresh, not yet refined; null if that promises nothing.</summary>
    public Fit? Propose(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool looksUniform = path.Wave.Taper.IsUniform && path.Shadow.BlockedShare(data) < 0.1;
        if (data.Measured.Length < 4 * HighestDegree || (looksUniform && !Slopes(fit, index)))
        {
            return null;
        }

        var profile = new AmplitudeProfile(fit, index);
        double present = profile.Cost(profile.Present, path.Shadow) + problem.TaperCost(path.Wave.Taper.Parameters);
        (double Cost, Envelope? Envelope) best = (present - Refiner.Roughly, null);
        foreach (Shadow start in new[] { path.Shadow, Shadow.None(path.Shadow.Prior, data.BlockCount) })
        {
            var envelope = new Envelope([], [], start);
            for (int degree = 0; degree <= HighestDegree; degree += 2)
            {
                envelope = Refit(profile, envelope, Basis.CountUpTo(degree));
                double cost = profile.Cost(envelope.Values, envelope.Shadow) + problem.TaperCost(envelope.Coefficients.Length - 1);
                bool isNew = degree > 0 || !path.Wave.Taper.IsUniform;
                best = isNew && cost < best.Cost ? (cost, envelope) : best;
            }
        }

        return best.Envelope is { } chosen ? fit.With(index, Tapered(path, chosen)) : null;
    }

    private double[] PlacesAlong(Point3 axis) => Array.ConvertAll(data.Offsets, offset => offset.Dot(axis));

    /// <summary>A quick test: whether a tilt and a bow of the envelope together would gain enough to matter.</summary>
    private bool Slopes(Fit fit, int index)
    {
        Span<double> pull = stackalloc double[Basis.CountUpTo(2)];
        Lanes[] pulls = new Lanes[data.BlockCount];
        Lanes information = Lanes.Zero;
        for (int block = 0; block < pulls.Length; block++)
        {
            ComplexLanes mean = fit.Paths[index].Mean(block);
            pulls[block] = mean.Dot(fit.Evidence.Pull[index][block]);
            information += mean.Power * fit.Evidence.Precision[index][block];
        }

        for (int p = 1; p < pull.Length; p++)
        {
            pull[p] = Cholesky.Dot(Basis.Values[p], pulls.ByElement());
        }

        return Cholesky.Dot(pull, pull) * data.Elements > 0.5 * problem.TaperCost(pull.Length - 1) * Vector.Sum(information);
    }

    /// <summary>Fits so many polynomials to the visible elements, starting from an envelope with fewer.</summary>
    private Envelope Refit(AmplitudeProfile profile, Envelope start, int count)
    {
        double[] coefficients = [.. start.Coefficients, .. new double[count - start.Coefficients.Length]];
        (double[] values, Shadow shadow) = (Evaluate(coefficients), start.Shadow);
        for (int step = 0; step < Steps; step++)
        {
            TensorPrimitives.Add(coefficients, Step(profile, shadow, values, count), coefficients);
            values = Evaluate(coefficients);
            if (count > 1 && step % 4 == 3)
            {
                shadow = profile.ShadowUnder(values, shadow);
            }
        }

        return new(coefficients, values, shadow);
    }

    private double[] Evaluate(double[] coefficients)
    {
        var values = new double[data.Elements];
        for (int p = 0; p < coefficients.Length; p++)
        {
            TensorPrimitives.MultiplyAdd(Basis.Values[p], coefficients[p], values, values);
        }

        // Beyond the visible elements a polynomial runs away, so it is held in.
        return Array.ConvertAll(values, log => Math.Exp(Math.Clamp(log, -9, 2.5)));
    }

    /// <summary>One Gauss-Newton step, damped so that the envelope stays put where nothing is visible.</summary>
    private double[] Step(AmplitudeProfile profile, Shadow shadow, double[] values, int count)
    {
        double[] matrix = new double[count * count], descent = new double[count], row = new double[count];
        double total = 1e-30;
        foreach (int n in data.Measured)
        {
            double weight = profile.Weights[n] * shadow.Visible.ByElement()[n] * values[n];
            total += weight * values[n];
            for (int p = 0; p < count; p++)
            {
                row[p] = Basis.Values[p][n];
                descent[p] += weight * row[p] * Math.Min(profile.Values[n].Real - values[n], 2 * values[n]);
                for (int q = 0; q <= p; q++)
                {
                    matrix[(p * count) + q] += weight * values[n] * row[p] * row[q];
                }
            }
        }

        for (int p = 0; p < count; p++)
        {
            matrix[(p * count) + p] += 1e-3 * total / data.Elements;
        }

        return new Cholesky(matrix, count).Solve(descent);
    }

    private FittedPath Tapered(FittedPath path, Envelope envelope)
    {
        double centre = envelope.Values[data.Measured.MinBy(n => data.Offsets[n].Length)];
        Lanes[] values = Blocks.Filled(data.BlockCount, 1);
        TensorPrimitives.Multiply(envelope.Values, 1 / centre, values.ByElement());
        Taper taper = envelope.Coefficients.Length == 1 ? Taper.None : new Taper(values, envelope.Coefficients.Length - 1);
        double scale = AmplitudeProfile.Unit(path, data) * centre;
        return path with
        {
            Wave = new Wave(problem, path.Source, taper, path.Wave.Spectrum),
            Gain = path.Gain * scale,
            Leakage = path.Leakage * scale * scale,
            Shadow = envelope.Shadow,
        };
    }

    private sealed record Envelope(double[] Coefficients, double[] Values, Shadow Shadow);
}
