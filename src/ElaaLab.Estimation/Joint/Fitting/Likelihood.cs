namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// -log p(y | geometry, gains, b) with every amplitude alpha integrated out, and what each element says about each amplitude.
/// An element's sweep is Gaussian with covariance C = noise I + sum of v_l s_l s_l^H, for each path's variance v and signature s.
/// Below, r is the sweep less the paths' means.
/// </summary>
internal sealed class Likelihood
{
    /// <summary>A variance found as a difference is kept above this share of the larger term, which rounding could take away.</summary>
    private const double Rounding = 1e-9;

    private readonly FittedPath[] paths;

    public Likelihood(Fit fit)
    {
        paths = fit.Paths;
        int elements = fit.Data.Elements;
        Score = Array.ConvertAll(paths, _ => ComplexVector.Zeros(elements));
        Precision = Array.ConvertAll(paths, _ => RealVector.Zeros(elements));
        VarianceInformation = Array.ConvertAll(paths, _ => RealVector.Zeros(elements));
        RealVector[] learnt = Array.ConvertAll(paths, path => path.LeakageVariance + VarianceFit.RippleScale(path));
        foreach ((double misfit, double logDeterminant) in fit.Problem.Workers.Map(
            fit.Data.BlockCount,
            ElementSystem.Cost(paths.Length, withSlopes: false),
            (first, end) => ElementSystem.Evaluate(fit, this, learnt, first, end)))
        {
            (Misfit, LogDeterminant) = (Misfit + misfit, LogDeterminant + logDeterminant);
        }

        // Huge coinciding paths in noise-free data cancel until only rounding is left, and such a fit must never win.
        if (!(Misfit > -1 && double.IsFinite(Misfit + LogDeterminant)))
        {
            (Misfit, LogDeterminant) = (double.PositiveInfinity, 0);
        }
    }

    /// <summary>The sum of r^H C^-1 r.</summary>
    public double Misfit { get; }

    /// <summary>The sum of log det C, less that of the noise alone.</summary>
    public double LogDeterminant { get; }

    /// <summary>For each path, s^H C^-1 r.</summary>
    public ComplexVector[] Score { get; }

    /// <summary>For each path, s^H C^-1 s: the variance that <see cref="Score"/> has if the fit is right.</summary>
    public RealVector[] Precision { get; }

    /// <summary>For each path l, the sum over m of |s_l^H C^-1 s_m|^2 v_m: the Fisher information on the variances, times them.</summary>
    public RealVector[] VarianceInformation { get; }

    /// <summary>The posterior mean of a path's amplitude: the paper's LMMSE estimate of g alpha h.</summary>
    public ComplexVector Expected(int path) => Score[path].ScaleAdd(paths[path].Variance, paths[path].Mean);

    /// <summary>A path's amplitude as measured with the other paths removed. It owes nothing to the path's own prior or shadow.</summary>
    public ComplexVector Measured(int path) => Score[path].ScaleAdd(TotalVariance(path), paths[path].Mean);

    /// <summary>The variance of <see cref="Measured"/> about the true amplitude: noise, and the other paths' uncertainty.</summary>
    public RealVector MeasuredVariance(int path)
    {
        RealVector total = TotalVariance(path);
        return (total - paths[path].Variance).Max(total * Rounding);
    }

    /// <summary>The variance of <see cref="Measured"/> about the path's mean; huge where nothing was measured.</summary>
    private RealVector TotalVariance(int path) => 1 / Precision[path].Max(1e-30);
}
