namespace ElaaLab.Priors.Patterns;

/// <summary>What was observed of one path's blockage across an array.</summary>
/// <param name="Graph">The array's neighbours.</param>
/// <param name="Visible">Which elements see the path: known, or drawn where the observation leaves doubt.</param>
internal abstract record Pattern(NeighbourGraph Graph, bool[] Visible)
{
    /// <summary>Patterns with the same number come from one scene, so they are resampled and held out together.</summary>
    public int Scene { get; init; }

    public bool LineOfSight { get; init; } = true;

    /// <summary>The number of elements at which something was observed.</summary>
    public int Observed => Enumerable.Range(0, Visible.Length).Count(IsObserved);

    public abstract bool IsObserved(int element);

    /// <summary>Fills in each element's likelihood ratio of visible to blocked, and sums the logs of the larger likelihoods.</summary>
    public abstract double Weigh(IsingPrior prior, Span<double> evidence);

    /// <summary>The derivatives of the log-likelihood by the logarithms of the two variances.</summary>
    public virtual (double Blocked, double Visible) VarianceSlopes(IsingPrior prior, ReadOnlySpan<double> visibility) => (0, 0);

    public IsingCouplings CouplingsIn(IsingPrior prior) => LineOfSight ? prior.LineOfSight ?? prior.Couplings : prior.Couplings;

    /// <summary>The pattern with its doubtful states drawn afresh.</summary>
    public Pattern Redrawn(IsingPrior prior, Random random)
    {
        var evidence = new double[Visible.Length];
        Weigh(prior, evidence);
        return evidence.All(ratio => ratio is 0 or double.PositiveInfinity)
            ? this with { Visible = [.. evidence.Select(ratio => ratio > 0)] }
            : this with { Visible = CouplingsIn(prior).On(Graph).Draw(evidence, random.NextDouble, Visible) };
    }
}
