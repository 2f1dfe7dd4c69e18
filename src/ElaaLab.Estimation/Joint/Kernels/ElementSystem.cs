using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// The likelihood of a block of elements with every amplitude (alpha) integrated out. An element's sweep is then Gaussian,
/// with a covariance of noise plus one rank-one term for each path. This holds inner products under the inverse of that
/// covariance, among the residual and some columns: each path's signature and, if asked, its derivative by the delay.
/// </summary>
internal sealed class ElementSystem
{
    private readonly Fit fit;
    private readonly int paths;
    private readonly int columns;
    private readonly Overlap[] overlaps;
    private readonly ComplexLanes[] products;
    private readonly ComplexLanes[] pivot;

    /// <param name="fit">The fit to examine.</param>
    /// <param name="withSlopes">Whether to add the derivatives, as columns after all the signatures.</param>
    public ElementSystem(Fit fit, bool withSlopes)
    {
        this.fit = fit;
        paths = fit.Paths.Length;
        columns = withSlopes ? 2 * paths : paths;
        products = new ComplexLanes[Row(columns)];
        pivot = new ComplexLanes[columns];
        Score = new ComplexLanes[columns];
        Means = new ComplexLanes[paths];
        Variances = new Lanes[paths];
        overlaps = new Overlap[Row(paths)];
        for (int l = 0; l < paths; l++)
        {
            for (int m = 0; m <= l; m++)
            {
                overlaps[Row(l) + m] = fit.Data.Band.OverlapOf(fit.Paths[l].Wave.Spectrum, fit.Paths[m].Wave.Spectrum);
            }
        }
    }

    /// <summary>Each column's inner product with the residual.</summary>
    public ComplexLanes[] Score { get; }

    /// <summary>The prior mean of each path's amplitude.</summary>
    public ComplexLanes[] Means { get; }

    /// <summary>The prior variance of each path's amplitude.</summary>
    public Lanes[] Variances { get; }

    /// <summary>The residual's inner product with itself.</summary>
    public Lanes Misfit { get; private set; }

    /// <summary>The log of the factor by which the paths' variances enlarge the covariance's determinant.</summary>
    public Lanes LogDeterminant { get; private set; }

    /// <summary>The inner product of column <paramref name="i"/> with column <paramref name="j"/>.</summary>
    public ComplexLanes this[int i, int j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => i >= j ? products[Row(i) + j] : products[Row(j) + i].Conjugate;
    }

    /// <summary>Roughly the vector operations of one <see cref="Load"/>.</summary>
    public static double Cost(int paths, bool withSlopes) => paths * paths * (80.0 + (paths * (withSlopes ? 12 : 3)));

    /// <summary>Fills in a likelihood's vectors for a range of blocks, and returns that range's share of its two sums.</summary>
    public static (double Misfit, double LogDeterminant) Evaluate(Fit fit, Likelihood result, RealVector[] learnt, int first, int end)
    {
        var system = new ElementSystem(fit, withSlopes: false);
        Lanes misfit = Lanes.Zero, logDeterminant = Lanes.Zero;
        for (int block = first; block < end; block++)
        {
            system.Load(block);
            misfit += system.Misfit;
            logDeterminant += system.LogDeterminant;
            for (int l = 0; l < learnt.Length; l++)
            {
                Lanes information = Lanes.Zero;
                for (int m = 0; m < learnt.Length; m++)
                {
                    information += system[l, m].Power * learnt[m].Blocks[block];
                }

                result.Score[l].Blocks[block] = system.Score[l];
                result.Precision[l].Blocks[block] = system[l, l].Real;
                result.VarianceInformation[l].Blocks[block] = information;
            }
        }

        return (Vector.Sum(misfit), Vector.Sum(logDeterminant));
    }

    public void Load(int block)
    {
        Lanes precision = fit.Data.Looks.Blocks[block] / fit.Noise;
        LoadProducts(block, precision);
        SubtractMeans(block, precision);
        Lanes volume = Lanes.One;
        for (int l = 0; l < paths; l++)
        {
            if (Variances[l] != Lanes.Zero)
            {
                volume = Vector.MinNative(volume * IntegrateOut(l), new Lanes(1e280));
            }
        }

        LogDeterminant = volume == Lanes.One ? Lanes.Zero : RealVector.Log(volume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int i) => i * (i + 1) / 2;

    private void LoadProducts(int block, Lanes precision)
    {
        for (int l = 0; l < paths; l++)
        {
            Lanes delay = fit.Paths[l].Wave.Delay.Blocks[block];
            for (int m = 0; m <= l; m++)
            {
                Lanes lag = delay - fit.Paths[m].Wave.Delay.Blocks[block];
                if (columns == paths)
                {
                    products[Row(l) + m] = overlaps[Row(l) + m].At(lag) * precision;
                    continue;
                }

                (ComplexLanes value, ComplexLanes slope, ComplexLanes bend) = overlaps[Row(l) + m].WithSlopes(lag);
                products[Row(l) + m] = value * precision;
                products[Row(paths + m) + l] = slope.Conjugate * -precision;
                products[Row(paths + l) + m] = slope * precision;
                products[Row(paths + l) + paths + m] = bend * -precision;
            }
        }
    }

    private void SubtractMeans(int block, Lanes precision)
    {
        for (int l = 0; l < paths; l++)
        {
            Means[l] = fit.Paths[l].Mean.Blocks[block];
            Variances[l] = fit.Paths[l].Variance.Blocks[block];
        }

        Lanes misfit = fit.Data.Energy.Blocks[block] * precision;
        for (int i = 0; i < columns; i++)
        {
            ComplexLanes match = (i < paths ? fit.Paths[i].Wave.Match : fit.Paths[i - paths].Wave.MatchSlope).Blocks[block] * precision;
            ComplexLanes score = match;
            for (int m = 0; m < paths; m++)
            {
                score -= this[i, m] * Means[m];
            }

            Score[i] = score;
            if (i < paths)
            {
                misfit -= Means[i].Dot(match + score);
            }
        }

        Misfit = misfit;
    }

    /// <summary>Adds one path's variance to the covariance (Sherman-Morrison), and returns the growth of its determinant.</summary>
    private Lanes IntegrateOut(int path)
    {
        Lanes growth = Lanes.One + (Variances[path] * Vector.MaxNative(products[Row(path) + path].Real, Lanes.Zero));
        Lanes share = Variances[path] / growth;
        ComplexLanes score = Score[path];
        Misfit -= score.Power * share;
        for (int i = 0; i < columns; i++)
        {
            pivot[i] = this[i, path];
        }

        for (int i = 0; i < columns; i++)
        {
            ComplexLanes scaled = pivot[i] * share;
            Score[i] -= scaled * score;
            Span<ComplexLanes> row = products.AsSpan(Row(i), i + 1), column = pivot.AsSpan(0, i + 1);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] -= column[j].InnerProduct(scaled);
            }
        }

        return growth;
    }
}
