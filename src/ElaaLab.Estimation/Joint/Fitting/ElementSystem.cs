using System.Numerics;
using System.Runtime.CompilerServices;

namespace ElaaLab.Estimation.Joint.Fitting;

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
        Pull = new ComplexLanes[columns];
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
    public ComplexLanes[] Pull { get; }

    /// <summary>The prior mean of each path's amplitude.</summary>
    public ComplexLanes[] Means { get; }

    /// <summary>The prior variance of each path's amplitude.</summary>
    public Lanes[] Variances { get; }

    /// <summary>The residual's inner product with itself.</summary>
    public Lanes Misfit { get; private set; }

    /// <summary>The log of the factor by which the paths' variances enlarge the covariance's determinant.</summary>
    public Lanes LogVolume { get; private set; }

    /// <summary>The inner product of column <paramref name="i"/> with column <paramref name="j"/>.</summary>
    public ComplexLanes this[int i, int j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => i >= j ? products[Row(i) + j] : products[Row(j) + i].Conjugate;
    }

    /// <summary>Roughly the vector operations of one <see cref="Load"/>.</summary>
    public static double Cost(int paths, bool withSlopes) => paths * paths * (80.0 + (paths * (withSlopes ? 12 : 3)));

    public void Load(int block)
    {
        Lanes precision = fit.Data.Looks[block] / fit.Noise;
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

        LogVolume = volume == Lanes.One ? Lanes.Zero : Blocks.Log(volume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int i) => i * (i + 1) / 2;

    private void LoadProducts(int block, Lanes precision)
    {
        for (int l = 0; l < paths; l++)
        {
            Lanes delay = fit.Paths[l].Wave[block].Delay;
            for (int m = 0; m <= l; m++)
            {
                Lanes lag = delay - fit.Paths[m].Wave[block].Delay;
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
            Means[l] = fit.Paths[l].Mean(block);
            Variances[l] = fit.Paths[l].Variance(block);
        }

        Lanes misfit = fit.Data.Energy[block] * precision;
        for (int i = 0; i < columns; i++)
        {
            ComplexLanes match = (i < paths ? fit.Paths[i].Wave[block].Match : fit.Paths[i - paths].Wave[block].MatchSlope) * precision;
            ComplexLanes pull = match;
            for (int m = 0; m < paths; m++)
            {
                pull -= this[i, m] * Means[m];
            }

            Pull[i] = pull;
            if (i < paths)
            {
                misfit -= Means[i].Dot(match + pull);
            }
        }

        Misfit = misfit;
    }

    /// <summary>Adds one path's variance to the covariance (Sherman-Morrison), and returns the growth of its determinant.</summary>
    private Lanes IntegrateOut(int path)
    {
        Lanes growth = Lanes.One + (Variances[path] * Vector.MaxNative(products[Row(path) + path].Real, Lanes.Zero));
        Lanes share = Variances[path] / growth;
        ComplexLanes pull = Pull[path];
        Misfit -= pull.Power * share;
        for (int i = 0; i < columns; i++)
        {
            pivot[i] = this[i, path];
        }

        for (int i = 0; i < columns; i++)
        {
            ComplexLanes scaled = pivot[i] * share;
            Pull[i] -= scaled * pull;
            Span<ComplexLanes> row = products.AsSpan(Row(i), i + 1), column = pivot.AsSpan(0, i + 1);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] -= column[j].Against(scaled);
            }
        }

        return growth;
    }
}
