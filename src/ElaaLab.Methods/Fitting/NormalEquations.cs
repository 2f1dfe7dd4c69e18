using MathNet.Numerics.LinearAlgebra;

namespace ElaaLab.Methods.Fitting;

/// <summary>A sum of squares, linearised in the unknowns of all waves.</summary>
internal sealed class NormalEquations(int paths)
{
    /// <summary>The real part of J^H J. Only the upper triangle is kept.</summary>
    public double[,] Curvature { get; } = new double[paths * Wave.Unknowns, paths * Wave.Unknowns];

    /// <summary>The real part of J^H r, which is minus half the gradient of the cost.</summary>
    public double[] Gradient { get; } = new double[paths * Wave.Unknowns];

    public double Cost { get; set; }

    /// <summary>
    /// Fills <paramref name="products"/> with one element's inner products over tones. Every derivative there is a mix of two
    /// vectors for each path: its response (row 2l), and its response times the wavenumber's offset (row 2l + 1).
    /// </summary>
    public static void ResponseProducts(WaveModel model, IReadOnlyList<FittedPath> paths, int element, HermitianMatrix products)
    {
        for (int l = 0; l < paths.Count; l++)
        {
            for (int m = l; m < paths.Count; m++)
            {
                var (zeroth, first, second) = Vectors.Moments(
                    paths[l].ResponseAt(element), paths[m].ResponseAt(element), model.WavenumberOffsets);
                products[2 * l, 2 * m] = zeroth;
                products[2 * l, (2 * m) + 1] = products[(2 * l) + 1, 2 * m] = first;
                products[(2 * l) + 1, (2 * m) + 1] = second;
            }
        }
    }

    /// <summary>Adds what one element contributes to the block of paths l and m, where l is not after m.</summary>
    public void AddBlock(int l, int m, Complex weight, HermitianMatrix products, Slope[][] slopes, int element)
    {
        Complex a = weight * products[2 * l, 2 * m], b = weight * products[2 * l, (2 * m) + 1];
        Complex c = weight * products[(2 * l) + 1, 2 * m], d = weight * products[(2 * l) + 1, (2 * m) + 1];
        ReadOnlySpan<Slope> left = slopes[l].AsSpan(element * Wave.Unknowns), right = slopes[m].AsSpan(element * Wave.Unknowns);
        for (int q = 0; q < Wave.Unknowns; q++)
        {
            Complex plain = (a * right[q].Constant) + (b * right[q].PerWavenumber);
            Complex tilted = (c * right[q].Constant) + (d * right[q].PerWavenumber);
            for (int p = 0; p < (l == m ? q + 1 : Wave.Unknowns); p++)
            {
                Curvature[(l * Wave.Unknowns) + p, (m * Wave.Unknowns) + q] += Along(left[p], plain, tilted);
            }
        }
    }

    /// <summary>Adds one sweep's share of a path's gradient, from the residual's inner products with the path's two vectors.</summary>
    public void AddGradient(int path, Complex plain, Complex tilted, Slope[] slopes, int element)
    {
        for (int p = 0; p < Wave.Unknowns; p++)
        {
            Gradient[(path * Wave.Unknowns) + p] += Along(slopes[(element * Wave.Unknowns) + p], plain, tilted);
        }
    }

    public Matrix<double> ToMatrix() =>
        Matrix<double>.Build.Dense(Gradient.Length, Gradient.Length, (i, j) => Curvature[Math.Min(i, j), Math.Max(i, j)]);

    /// <summary>The damped Gauss-Newton step. An unknown on which nothing depends stays where it is.</summary>
    public double[] Step(double damping)
    {
        double[] scale = [.. Gradient.Select((_, i) => Curvature[i, i] > 0 ? 1 / Math.Sqrt(Curvature[i, i]) : 0)];
        var system = new HermitianMatrix(Gradient.Length + 1);
        for (int i = 0; i < Gradient.Length; i++)
        {
            system[i, Gradient.Length] = Gradient[i] * scale[i];
            for (int j = i; j < Gradient.Length; j++)
            {
                system[i, j] = Curvature[i, j] * scale[i] * scale[j];
            }
        }

        system.SweepFirst(Gradient.Length, damping);
        return [.. scale.Select((size, i) => system[i, Gradient.Length].Real * size)];
    }

    private static double Along(Slope slope, Complex plain, Complex tilted) =>
        (slope.Constant.Real * plain.Real) + (slope.Constant.Imaginary * plain.Imaginary)
        + (slope.PerWavenumber.Real * tilted.Real) + (slope.PerWavenumber.Imaginary * tilted.Imaginary);
}
