using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>
/// The covariance C over the tones of whatever a room's model leaves: noise, diffuse multipath and errors of the model. It is an
/// autoregression, so its inverse L^H L is banded, and it needs no assumed shape of the power delay profile. On an uneven grid it is white.
/// </summary>
internal sealed class NoiseModel
{
    /// <summary>The order is at most one for so many tones, within these limits. That resolves about five delay resolutions.</summary>
    private const int TonesPerOrder = 5, FewestOrder = 16, MostOrder = 96;

    /// <summary>The whitening is tabulated at so many delays for each tone, and at least at so many.</summary>
    private const int NodesPerTone = 4, FewestNodes = 512;

    private readonly Observation data;
    private readonly int order;
    private readonly Complex[][] inverse;

    // The sums along each diagonal of L, and of C^-1 times 1, x and x squared.
    private readonly Complex[] ofFilter, ofOne, ofX, ofSquare;
    private readonly Whitening?[] nodes;
    private readonly double nodesPerMetre;

    /// <summary>The model that suits a residual, or the white one that does.</summary>
    public NoiseModel(Observation data, SweepMatrix residual, bool isWhite = false)
    {
        int tones = data.Band.Count;
        int most = isWhite || data.Band.Step is null ? 0 : Math.Clamp(tones / TonesPerOrder, FewestOrder, MostOrder);
        (double variance, Complex[] reflections) = Burg.Fit(residual, data, most);
        (this.data, order, Variance) = (data, reflections.Length, variance);
        Complex[][] filters = Levinson(variance, reflections);
        LogDeterminant = -2 * data.Measured.Length * Enumerable.Range(0, tones).Sum(k => Math.Log(filters[Math.Min(k, order)][0].Real));
        inverse = new Complex[tones][];
        (ofFilter, ofOne, ofX, ofSquare) = (Diagonals(), Diagonals(), Diagonals(), Diagonals());
        for (int k = 0; k < tones; k++)
        {
            // Away from the band's edges all rows are alike.
            Complex[] row = inverse[k] = k > 2 * order && k < tones - order ? inverse[k - 1] : Row(filters, k);
            Complex[] filter = filters[Math.Min(k, order)];
            for (int d = Math.Max(-order, -k); d <= Math.Min(order, tones - 1 - k); d++)
            {
                double x = data.Band.Offsets[k] / data.Band.Spread, other = data.Band.Offsets[k + d] / data.Band.Spread;
                ofFilter[order + d] += d <= 0 ? filter[-d] : 0;
                ofOne[order + d] += row[order + d];
                ofX[order + d] += row[order + d].Times(other);
                ofSquare[order + d] += row[order + d].Times(x * other);
            }
        }

        nodes = new Whitening?[order == 0 ? 1 : BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestNodes, NodesPerTone * tones))];
        nodesPerMetre = nodes.Length * (data.Band.Step ?? 0) / (2 * Math.PI);
    }

    /// <summary>The variance of one sample.</summary>
    public double Variance { get; }

    /// <summary>log det C, summed over the elements.</summary>
    public double LogDeterminant { get; }

    /// <summary>The delay at which it is strongest, or null if it is white.</summary>
    public double? Peak =>
        order == 0 ? null : Enumerable.Range(0, nodes.Length).MinBy(node => At(node / nodesPerMetre).Level.Power()) / nodesPerMetre;

    /// <summary>C^-1 times each sweep.</summary>
    public SweepMatrix Weighted(SweepMatrix sweeps, Workers workers) => SweepAlgebra.Banded(data, inverse, order, sweeps, workers);

    /// <summary>What L does to a ray at a delay.</summary>
    public Whitening At(double delay)
    {
        long node = (long)Math.Round(delay * nodesPerMetre) & (nodes.Length - 1);

        // Threads may race to fill a node, but they fill it alike.
        return nodes[node] ??= Evaluate(2 * Math.PI * node / nodes.Length);
    }

    /// <summary>s^H C^-1 s at each element: one over the variance of an amplitude that is measured at that element's delay.</summary>
    public RealVector Precision(RealVector delay) =>
        RealVector.Of(Array.ConvertAll(delay.ToArray(data.Elements), d => At(d).Level.Power()));

    /// <summary>The prediction-error filters of each order, scaled to leave unit variance. They are the rows of L.</summary>
    private static Complex[][] Levinson(double variance, Complex[] reflections)
    {
        List<Complex[]> filters = [[1 / Math.Sqrt(variance)]];
        foreach (Complex reflection in reflections)
        {
            Complex[] last = [.. filters[^1], 0];
            double scale = 1 / Math.Sqrt(1 - reflection.Power());
            filters.Add([.. last.Select((tap, j) => (tap + (reflection * Complex.Conjugate(last[^(j + 1)]))).Times(scale))]);
        }

        return [.. filters];
    }

    private Complex[] Diagonals() => new Complex[(2 * order) + 1];

    /// <summary>Row k of L^H L, from column k - order on.</summary>
    private Complex[] Row(Complex[][] filters, int k)
    {
        Complex[] row = Diagonals();
        for (int i = k; i <= Math.Min(k + order, data.Band.Count - 1); i++)
        {
            Complex[] filter = filters[Math.Min(i, order)];
            for (int j = 0; j < filter.Length; j++)
            {
                row[order + i - j - k] += Complex.Conjugate(filter[i - k]) * filter[j];
            }
        }

        return row;
    }

    /// <summary>The Cholesky factor of the 2 by 2 Gram matrix of a ray's basis, in the phase of L, for a turn from tone to tone.</summary>
    private Whitening Evaluate(double turn)
    {
        Complex filter = 0, one = 0, x = 0, square = 0;
        Complex phasor = Complex.FromPolarCoordinates(1, order * turn), step = Complex.FromPolarCoordinates(1, -turn);
        for (int d = 0; d < ofOne.Length; d++, phasor *= step)
        {
            (filter, one) = (filter + (ofFilter[d] * phasor), one + (ofOne[d] * phasor));
            (x, square) = (x + (ofX[d] * phasor), square + (ofSquare[d] * phasor));
        }

        double level = Math.Sqrt(one.Real);
        Complex phase = Complex.FromPolarCoordinates(1, filter.Phase), cross = x / level;
        return new(phase * level, phase * cross, phase * Math.Sqrt(Math.Max(0, square.Real - cross.Power())));
    }

    /// <summary>A ray of level a and tilt b is whitened to one of level (Level a + Cross b) and tilt (Tilt b).</summary>
    public sealed record Whitening(Complex Level, Complex Cross, Complex Tilt);
}
