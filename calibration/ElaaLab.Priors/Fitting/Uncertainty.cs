using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace ElaaLab.Priors.Fitting;

/// <summary>Confidence intervals around a maximum of the likelihood.</summary>
internal sealed class Uncertainty
{
    /// <summary>From this many scenes on, the scatter between them can be measured.</summary>
    public const int EnoughScenes = 10;

    private const double Upper = 0.975;
    private static readonly double Quantile = Normal.InvCDF(0, 1, Upper);

    private readonly Likelihood likelihood;
    private readonly double[] best;
    private readonly double[] curvatureVariances, halfWidths;

    public Uncertainty(Likelihood likelihood, double[] best)
    {
        (this.likelihood, this.best) = (likelihood, best);
        Matrix<double> covariance = Curvature().Inverse();
        double[] widths = likelihood.Parameters.Widths();
        curvatureVariances = [.. covariance.Diagonal().Select((variance, i) => variance > 0 ? variance : widths[i] * widths[i])];
        double[] byCurvature = [.. curvatureVariances.Select(variance => Quantile * Math.Sqrt(variance))];

        // The curvature is right if the Ising model is. The scatter between scenes holds for any data, but takes many scenes.
        // With few, a pseudo-likelihood's variance is doubled, since it counts each edge from both ends.
        Vector<double>[] pulls = [.. likelihood.Patterns.GroupBy(pattern => pattern.Scene)
            .Select(scene => covariance * CreateVector.DenseOfArray((likelihood with { Patterns = [.. scene] }).At(best).Gradient))];
        bool pseudo = likelihood.Patterns[0].Graph.Topology == ArrayTopology.Mesh;
        halfWidths = pulls.Length < EnoughScenes
            ? [.. byCurvature.Select(width => pseudo ? width * Math.Sqrt(2) : width)]
            : [.. byCurvature.Select((width, i) => Math.Max(width, ByScatter(pulls, i)))];
    }

    public FittedValue OfCoupling(int index) => new(best[index], best[index] - halfWidths[index], best[index] + halfWidths[index]);

    /// <summary>
    /// A variance below the noise has a likelihood that is far from Gaussian, so its interval is where the likelihood itself
    /// has not fallen too far. It may reach down to 0.
    /// </summary>
    public FittedValue OfVariance(int index)
    {
        const double Least = -20, Most = 2;
        double fall = halfWidths[index] * halfWidths[index] / curvatureVariances[index] / 2, top = likelihood.At(best).Value;

        double Margin(double logVariance) =>
            likelihood.At([.. best.Select((value, i) => i == index ? logVariance : value)]).Value - (top - fall);

        double? Edge(double far) =>
            Margin(far) < 0
                && Bisection.TryFindRoot(Margin, Math.Min(far, best[index]), Math.Max(far, best[index]), 0.01, 40, out double root)
                ? root
                : null;

        double value = Math.Exp(Math.Max(Least, best[index]));
        return new(value, Edge(Least) is { } low ? Math.Exp(low) : 0, Math.Exp(Edge(Most) ?? Math.Max(Most, best[index])));
    }

    private static double ByScatter(Vector<double>[] pulls, int index) =>
        StudentT.InvCDF(0, 1, pulls.Length - 1, Upper)
        * Math.Sqrt(pulls.Sum(pull => pull[index] * pull[index]) * pulls.Length / (pulls.Length - 1));

    /// <summary>Minus the second derivatives, by central differences of the exact gradient.</summary>
    private Matrix<double> Curvature()
    {
        const double Step = 1e-4;
        Vector<double> Gradient(int index, double shift) =>
            CreateVector.DenseOfArray(likelihood.Penalised([.. best.Select((value, i) => i == index ? value + shift : value)]).Gradient);

        Matrix<double> columns = CreateMatrix.DenseOfColumnVectors(
            best.Select((_, i) => (Gradient(i, -Step) - Gradient(i, Step)) / (2 * Step)));
        return (columns + columns.Transpose()) / 2;
    }
}
