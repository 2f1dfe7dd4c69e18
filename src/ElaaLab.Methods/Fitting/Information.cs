using MathNet.Numerics.LinearAlgebra;

namespace ElaaLab.Methods.Fitting;

/// <summary>What disturbs a channel: white noise, and Gaussian leakage where a path is blocked.</summary>
/// <param name="Noise">The noise power of one sample.</param>
/// <param name="Leakage">The variance of a blocked amplitude.</param>
/// <param name="Fresh">Whether the leakage is drawn again in each snapshot.</param>
internal readonly record struct Disturbance(double Noise, double Leakage = 0, bool Fresh = true);

/// <summary>The Fisher information on the waves, for someone who is told which elements are blocked.</summary>
internal static class Information
{
    public static Matrix<double> Of(WaveModel model, IReadOnlyList<FittedPath> paths, Func<int, int> sweepsAt, Disturbance disturbance)
    {
        var equations = new NormalEquations(paths.Count);
        var products = new HermitianMatrix(2 * paths.Count);
        Slope[][] slopes = [.. paths.Select(path => model.Slopes(path.Wave))];
        for (int n = 0; n < model.Elements; n++)
        {
            int sweeps = sweepsAt(n);
            NormalEquations.ResponseProducts(model, paths, n, products);
            for (int l = 0; l < paths.Count; l++)
            {
                double leakage = disturbance.Leakage * Vectors.Power(paths[l].Wave.Gain) * (disturbance.Fresh ? 1 : sweeps);
                if (!paths[l].Visible[n] && leakage > 0)
                {
                    products.Sweep(2 * l, ridge: disturbance.Noise / leakage);
                }
            }

            for (int l = 0; l < paths.Count; l++)
            {
                for (int m = l; m < paths.Count; m++)
                {
                    if (paths[l].Visible[n] && paths[m].Visible[n])
                    {
                        equations.AddBlock(l, m, 2 * sweeps / disturbance.Noise, products, slopes, n);
                    }
                }
            }
        }

        return equations.ToMatrix();
    }

    /// <summary>The inverse. An unknown on which nothing depends has a variance of 0, and one that is confounded has a huge one.</summary>
    public static Matrix<double> Covariance(Matrix<double> information)
    {
        Matrix<double> scale = Matrix<double>.Build.DiagonalOfDiagonalVector(information.Diagonal().Map(d => d > 0 ? 1 / Math.Sqrt(d) : 0));
        Matrix<double> ridge = 1e-12 * Matrix<double>.Build.DenseIdentity(information.RowCount);
        return scale * ((scale * information * scale) + ridge).Inverse() * scale;
    }

    /// <summary>The 3 by 3 covariance of one path's position, from the covariance of all unknowns.</summary>
    public static Matrix<double> PositionCovariance(Matrix<double> covariance, PolarCoordinates frame, Wave wave, int path)
    {
        Matrix<double> slopes = Matrix<double>.Build.DenseOfColumnArrays(frame.PositionSlopes(wave).Select(p => new[] { p.X, p.Y, p.Z }));
        int first = path * Wave.Unknowns;
        return slopes * covariance.SubMatrix(first, Wave.PlaceUnknowns, first, Wave.PlaceUnknowns) * slopes.Transpose();
    }
}
