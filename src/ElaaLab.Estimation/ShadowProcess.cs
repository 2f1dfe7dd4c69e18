namespace ElaaLab.Estimation;

/// <summary>Uniform couplings on a long line, seen as the two-state Markov chain that they amount to.</summary>
/// <param name="Entering">The probability that the element after a visible one is blocked.</param>
/// <param name="Leaving">The probability that the element after a blocked one is visible.</param>
internal readonly record struct ShadowProcess(double Entering, double Leaving)
{
    /// <summary>Keeps logarithms finite where one state is all but certain.</summary>
    private const double Least = 1e-40;

    public double BlockedShare => Entering / (Entering + Leaving);

    /// <summary>The mean number of elements in a shadow.</summary>
    public double ShadowLength => 1 / Leaving;

    public static ShadowProcess Of(double beta, double gamma)
    {
        // The transfer matrix's leading eigenvalue, over exp(-beta), is cosh(gamma) + root. The rarer change is written so that nothing
        // cancels.
        double wall = Math.Exp(4 * beta), tilt = Math.Abs(Math.Sinh(gamma)), root = Math.Sqrt((tilt * tilt) + wall);
        double common = (root + tilt) / (Math.Cosh(gamma) + root), rare = wall / (root + tilt) / (Math.Cosh(gamma) + root);
        return gamma < 0 ? new(rare, common) : new(common, rare);
    }

    /// <summary>The same shadows sampled at <paramref name="ratio"/> times the spacing: the transition matrix to that power.</summary>
    public ShadowProcess Resampled(double ratio)
    {
        double change = Math.Min(1, Entering + Leaving);
        double resampled = change < 1e-9 ? change * ratio : 1 - Math.Pow(1 - change, ratio);
        return new(Entering * resampled / change, Leaving * resampled / change);
    }

    public IsingCouplings ToCouplings()
    {
        double staysVisible = Math.Log(Math.Max(Least, 1 - Entering)), staysBlocked = Math.Log(Math.Max(Least, 1 - Leaving));
        return new((Math.Log(Entering) + Math.Log(Leaving) - staysVisible - staysBlocked) / 4, (staysBlocked - staysVisible) / 2);
    }
}
