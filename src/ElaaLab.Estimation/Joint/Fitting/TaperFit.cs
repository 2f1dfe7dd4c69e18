using System.Numerics.Tensors;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Gives a path a smooth envelope over the array: the exponential of a polynomial in position. Without one, the weak ends
/// of a horn's beam would be called blocked, so the envelope and the shadow are fitted by turns, from two starts.
/// </summary>
internal sealed class TaperFit(Problem problem)
{
    /// <summary>Each degree takes so many Gauss-Newton steps, with the shadow found again after every fourth.</summary>
    private const int Steps = 8, StepsPerShadow = 4;

    /// <summary>A shadow over this share of the array may be the weak end of a taper.</summary>
    private const double SuspectShadow = 0.1;

    /// <summary>A polynomial runs away beyond the visible elements, so the envelope is held between -78 and +22 dB.</summary>
    private const double LeastLog = -9, MostLog = 2.5;

    /// <summary>The damping, as a share of the mean weight, that keeps the envelope in place where nothing is visible.</summary>
    private const double Damping = 1e-3;

    private readonly Observation data = problem.Data;

    private int HighestDegree => DegreeOn(data);

    private Polynomials Basis => field ??= new Polynomials(data.Coordinates, HighestDegree);

    /// <summary>The highest degree of a taper. With several coordinates each degree brings more unknowns.</summary>
    public static int DegreeOn(Observation data) => data.Frame.Rank == 1 ? 6 : 4;

    /// <summary>The fit with one path's taper, gain and shadow measured afresh, not yet refined; null if that promises nothing.</summary>
    public Fit? Propose(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        bool looksUniform = path.Wave.Taper.IsUniform && path.Shadow.BlockedShare(data) < SuspectShadow;
        if (data.Measured.Length < 4 * HighestDegree || (looksUniform && !HasSlope(fit, index)))
        {
            return null;
        }

        var profile = new AmplitudeProfile(fit, index);
        double present = profile.Cost(profile.Present, path.Shadow) + problem.TaperCost(path.Wave.Taper.Parameters);
        (double Cost, Envelope? Envelope) best = (present - Refiner.CoarseTolerance, null);
        foreach (Shadow start in new[] { path.Shadow, path.Shadow.Prior.Clear })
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

        return best.Envelope is { } chosen ? fit.With(index, Tapered(fit, path, chosen)) : null;
    }

    /// <summary>A quick test: whether a tilt and a bow of the envelope together would gain enough to matter.</summary>
    private bool HasSlope(Fit fit, int index)
    {
        RealVector scores = fit.Paths[index].Mean.ConjugateTimes(fit.Likelihood.Score[index]).Real();
        int count = Basis.CountUpTo(2);
        double gain = Enumerable.Range(1, count - 1).Sum(p => Math.Pow(Cholesky.Dot(Basis.Values[p], scores.Values), 2));
        return gain * data.Elements > problem.TaperCost(count - 1) / 2 * fit.GainInformation(index);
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
            if (count > 1 && (step + 1) % StepsPerShadow == 0)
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

        return Array.ConvertAll(values, log => Math.Exp(Math.Clamp(log, LeastLog, MostLog)));
    }

    /// <summary>One Gauss-Newton step on sum(weight |value - envelope|^2) over the visible elements.</summary>
    private double[] Step(AmplitudeProfile profile, Shadow shadow, double[] values, int count)
    {
        double[] matrix = new double[count * count], descent = new double[count], row = new double[count];
        double total = 1e-30;
        foreach (int n in data.Measured)
        {
            double weight = profile.Weights[n] * shadow.Visible[n] * values[n];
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
            matrix[(p * count) + p] += Damping * total / data.Elements;
        }

        return new Cholesky(matrix, count).Solve(descent);
    }

    private FittedPath Tapered(Fit fit, FittedPath path, Envelope envelope)
    {
        double centre = envelope.Values[data.Measured.MinBy(n => data.Offsets[n].Length)];
        RealVector values = RealVector.Of(envelope.Values, padding: centre) * (1 / centre);
        Taper taper = envelope.Coefficients.Length == 1 ? Taper.None : new Taper(values, envelope.Coefficients.Length - 1);
        double scale = AmplitudeProfile.Unit(path, data) * centre;
        return path with
        {
            Wave = new Wave(fit.Problem, path.Source, taper, path.Wave.Spectrum),
            Gain = path.Gain * scale,
            Leakage = path.Leakage * scale * scale,
            Shadow = envelope.Shadow,
        };
    }

    private sealed record Envelope(double[] Coefficients, double[] Values, Shadow Shadow);
}
