namespace ElaaLab.Estimation.Joint.Model;

/// <summary>Which elements a path reaches (b).</summary>
internal sealed class Shadow
{
    /// <summary>A log-likelihood ratio beyond this is certainty.</summary>
    private const double Certain = 40;

    /// <param name="prior">The prior under which the pattern was chosen.</param>
    /// <param name="visible">1 where the path is taken to be visible, else 0.</param>
    /// <param name="probability">Each element's probability of seeing the path.</param>
    /// <param name="edgeWidth">The width of its edges in elements, or 0 if they are hard.</param>
    public Shadow(ShadowPrior prior, RealVector visible, RealVector probability, double edgeWidth = 0)
    {
        (Prior, Visible, Blocked, Probability, EdgeWidth) = (prior, visible, 1 - visible, probability, edgeWidth);
        FringeVariance = edgeWidth > 0 ? Fringes.Around(prior.Edges, visible, edgeWidth) : null;
        Cost = prior.Model.Energy(visible.Values) - prior.LeastEnergy;
    }

    public ShadowPrior Prior { get; }

    public RealVector Visible { get; }

    public RealVector Blocked { get; }

    public RealVector Probability { get; }

    public double EdgeWidth { get; }

    /// <summary>The variance that diffraction adds, relative to the path's power at each element; null if the edges are hard.</summary>
    public RealVector? FringeVariance { get; }

    /// <summary>The screen that casts the shadow, if one was fitted.</summary>
    public Screen? Screen { get; init; }

    /// <summary>The field behind a screen or a partly transparent blocker, over the unblocked wave. It fixes the pattern.</summary>
    public ComplexVector? Transmission { get; init; }

    /// <summary>Whether the shadow shows diffraction, or lets part of the wave through.</summary>
    public bool IsSoft => EdgeWidth > 0 || Transmission is not null;

    /// <summary>How much less probable the pattern is than the most probable one, in nats (the paper's f3).</summary>
    public double Cost { get; init; }

    /// <summary>Whether the shadow is in several parts.</summary>
    public bool IsFragmented => Visible.Values[..Elements].IndexOf(0.0) is var first and >= 0 && !PartAround(first).Matches(this);

    private int Elements => Prior.Elements;

    /// <summary>The shadow that follows from each element's log-likelihood ratio of visible to blocked.</summary>
    public static Shadow Inferred(ShadowPrior prior, RealVector logRatios)
    {
        RealVector evidence = logRatios.Max(-Certain).Min(Certain).Exp(), cavity = RealVector.Filled(prior.Elements, 1);
        prior.Model.CavityOdds(evidence.Values, cavity.Values);
        RealVector odds = cavity * evidence;
        return new(prior, odds.AtLeast(1), odds / (odds + 1));
    }

    /// <summary>The same shadow, costed by another prior.</summary>
    public Shadow Under(ShadowPrior prior) =>
        new(prior, Visible, Probability, EdgeWidth) { Screen = Screen, Transmission = Transmission };

    /// <summary>The unbroken part of the shadow that holds a blocked element, with hard edges.</summary>
    public Shadow PartAround(int element)
    {
        RealVector part = RealVector.Filled(Elements, 1);
        Span<double> kept = part.Values, whole = Visible.Values;
        (int First, int Second)[] edges = Prior.Edges;
        kept[element] = 0;
        for (bool grew = true; grew;)
        {
            grew = false;
            for (int i = 1 - edges.Length; i < edges.Length; i++)
            {
                (int a, int b) = edges[Math.Abs(i)];
                if (kept[a] != kept[b] && whole[a] + whole[b] == 0)
                {
                    (kept[a], kept[b], grew) = (0, 0, true);
                }
            }
        }

        return new(Prior, part, part);
    }

    public bool Matches(Shadow other) => Visible.Values[..Elements].SequenceEqual(other.Visible.Values[..Elements]);

    /// <summary>The share of the measured elements that are blocked.</summary>
    public double BlockedShare(Observation data) => Blocked.Dot(data.Present) / data.Measured.Length;
}
