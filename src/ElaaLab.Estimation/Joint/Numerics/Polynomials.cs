using System.Numerics.Tensors;

namespace ElaaLab.Estimation.Joint.Numerics;

/// <summary>Polynomials that are orthonormal over a set of points, in order of degree.</summary>
internal sealed class Polynomials
{
    private readonly List<int> countUpTo = [1];

    /// <param name="coordinates">For each variable, its value at every point.</param>
    /// <param name="degree">The highest total degree.</param>
    /// <param name="weights">A factor at each point by which all the polynomials are multiplied before they are made orthonormal.</param>
    public Polynomials(double[][] coordinates, int degree, double[]? weights = null)
    {
        int points = coordinates[0].Length;
        Values = [new double[points]];
        weights ??= [.. Enumerable.Repeat(1.0, points)];
        TensorPrimitives.Multiply(weights, 1 / Math.Sqrt(TensorPrimitives.Dot<double>(weights, weights)), Values[0]);
        for (int d = 1; d <= degree; d++)
        {
            for (int lower = d == 1 ? 0 : countUpTo[d - 2]; lower < countUpTo[d - 1]; lower++)
            {
                foreach (double[] coordinate in coordinates)
                {
                    var product = new double[points];
                    TensorPrimitives.Multiply(Values[lower], coordinate, product);
                    AddIfNew(product);
                }
            }

            countUpTo.Add(Values.Count);
        }
    }

    /// <summary>Each polynomial's value at every point.</summary>
    public List<double[]> Values { get; }

    /// <summary>The number of polynomials of at most this degree.</summary>
    public int CountUpTo(int degree) => countUpTo[degree];

    /// <summary>Gram-Schmidt. On a ring, or with few points, some products are nothing new.</summary>
    private void AddIfNew(double[] values)
    {
        double before = TensorPrimitives.Dot<double>(values, values);
        foreach (double[] known in Values)
        {
            TensorPrimitives.MultiplyAdd(known, -TensorPrimitives.Dot<double>(known, values), values, values);
        }

        double after = TensorPrimitives.Dot<double>(values, values);
        if (after > 1e-6 * before)
        {
            TensorPrimitives.Multiply(values, 1 / Math.Sqrt(after), values);
            Values.Add(values);
        }
    }
}
