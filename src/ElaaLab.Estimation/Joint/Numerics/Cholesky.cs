namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>
/// Solves small symmetric systems that may be singular, as normal equations are when the data says nothing about a
/// parameter. Such a parameter gets no step and a huge variance, where a library's factorisation would throw.
/// </summary>
internal sealed class Cholesky
{
    private const double SmallestPivot = 1e-13;
    private const double NoInformation = 1e-40;

    private readonly int size;
    private readonly double[] factor;

    /// <param name="matrix">Row by row; only the lower triangle is read.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="damping">The share by which to enlarge the diagonal.</param>
    public Cholesky(double[] matrix, int size, double damping = 0)
    {
        this.size = size;
        factor = (double[])matrix.Clone();
        for (int i = 0; i < size; i++)
        {
            Span<double> row = factor.AsSpan(i * size, i + 1);
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Dot(row[..j], factor.AsSpan(j * size, j))) / factor[(j * size) + j];
            }

            double pivot = (row[i] * (1 + damping)) - Dot(row[..i], row[..i]);
            row[i] = Math.Sqrt(Math.Max(pivot, Math.Max(SmallestPivot * row[i], NoInformation)));
        }
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>The matrix, row by row, of the inner products of some vectors with others.</summary>
    public static double[] Products(double[][] rows, double[][] columns) =>
        [.. rows.SelectMany(row => columns.Select(column => Dot(row, column)))];

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int i = 0; i < size; i++)
        {
            x[i] = (x[i] - Dot(factor.AsSpan(i * size, i), x)) / factor[(i * size) + i];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            x[i] /= factor[(i * size) + i];
            for (int j = 0; j < i; j++)
            {
                x[j] -= factor[(i * size) + j] * x[i];
            }
        }

        return x;
    }

    /// <summary>The rows of the inverse.</summary>
    public double[][] Inverse()
    {
        var rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            var unit = new double[size];
            unit[i] = 1;
            rows[i] = Solve(unit);
        }

        return rows;
    }
}
