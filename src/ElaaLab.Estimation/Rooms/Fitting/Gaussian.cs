namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>A Gaussian distribution of some parameters, which learns from linear observations as a Kalman filter does.</summary>
internal sealed record Gaussian(double[] Mean, double[][] Covariance)
{
    /// <summary>The distribution with this information matrix, row by row, and this score at 0.</summary>
    public static Gaussian From(double[] information, double[] score)
    {
        var factor = new Cholesky(information, score.Length);
        return new(factor.Solve(score), factor.Inverse());
    }

    /// <summary>The variance of a weighted sum of the parameters.</summary>
    public double VarianceOf(IReadOnlyList<(int Index, double Weight)> sum) => CovarianceOf(sum, sum);

    public double CovarianceOf(IReadOnlyList<(int Index, double Weight)> first, IReadOnlyList<(int Index, double Weight)> second) =>
        first.Sum(a => second.Sum(b => a.Weight * b.Weight * Covariance[a.Index][b.Index]));

    /// <summary>The distribution once a weighted sum is seen to lie <paramref name="surprise"/> above its mean, give or take.</summary>
    public Gaussian Given(IReadOnlyList<(int Index, double Weight)> sum, double surprise, double variance = 0)
    {
        double[] links = Array.ConvertAll(Covariance, row => sum.Sum(term => row[term.Index] * term.Weight));
        double scale = 1 / (VarianceOf(sum) + variance + 1e-300);
        double[] Plus(double[] values, double factor)
        {
            var result = new double[values.Length];
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(links, factor * scale, values, result);
            return result;
        }

        return new(Plus(Mean, surprise), [.. Covariance.Select((row, i) => Plus(row, -links[i]))]);
    }

    /// <summary>The distribution once a parameter is known.</summary>
    public Gaussian Given(int index, double value) => Given([(index, 1)], value - Mean[index]);

    /// <summary>The log-likelihood that is lost if the complex number at an index and the next is set to a real value.</summary>
    public double Wald(int index, double value)
    {
        (double x, double y) = (Mean[index] - value, Mean[index + 1]);
        (double xx, double xy, double yy) = (Covariance[index][index], Covariance[index][index + 1], Covariance[index + 1][index + 1]);
        return ((yy * x * x) - (2 * xy * x * y) + (xx * y * y)) / (2 * ((xx * yy) - (xy * xy)));
    }
}
