using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>Which elements a path reaches (b).</summary>
internal sealed class Shadow
{
    private readonly Lanes[]? fringes;

    /// <param name="prior">The prior under which the pattern was chosen.</param>
    /// <param name="visible">1 where the path is taken to be visible, else 0.</param>
    /// <param name="probability">Each element's probability of seeing the path.</param>
    /// <param name="softness">The width of its edges in elements, or 0 if they are hard.</param>
    public Shadow(ShadowPrior prior, Lanes[] visible, Lanes[] probability, double softness = 0)
    {
        (Prior, Visible, Probability, Softness) = (prior, visible, probability, softness);
        fringes = softness > 0 ? Fringes.Around(prior.Edges, visible, softness) : null;
        Cost = prior.Model.Energy(visible.ByElement()) - prior.LeastEnergy;
    }

    public ShadowPrior Prior { get; }

    public Lanes[] Visible { get; }

    public Lanes[] Probability { get; }

    public double Softness { get; }

    /// <summary>The screen that casts the shadow, if one was fitted. It then decides the pattern.</summary>
    public Screen? Screen { get; init; }

    /// <summary>The field behind <see cref="Screen"/>, relative to the unblocked wave.</summary>
    public ComplexLanes[]? Diffracted { get; init; }

    /// <summary>Whether the shadow shows diffraction.</summary>
    public bool IsSoft => Softness > 0 || Screen is not null;

    /// <summary>How much less probable the pattern is than the prior's favourite, in nats.</summary>
    public double Cost { get; }

    /// <summary>Whether the shadow is in several parts.</summary>
    public bool IsRagged => Visible.ByElement()[..Elements].IndexOf(0.0) is var first and >= 0 && !PartAround(first).Matches(this);

    private int Elements => Prior.Elements;

    public static Shadow None(ShadowPrior prior, int blocks) => new(prior, Blocks.Filled(blocks, 1), Blocks.Filled(blocks, 1));

    /// <summary>The shadow that follows from each element's log-likelihood ratio of visible to blocked.</summary>
    public static Shadow Inferred(ShadowPrior prior, Lanes[] logRatios)
    {
        int blocks = logRatios.Length;
        Lanes[] ratios = new Lanes[blocks], visible = new Lanes[blocks], probability = Blocks.Filled(blocks, 1);
        for (int block = 0; block < ratios.Length; block++)
        {
            ratios[block] = Blocks.Exp(Vector.ClampNative(logRatios[block], new Lanes(-40), new Lanes(40)));
        }

        prior.Model.CavityOdds(ratios.ByElement(), probability.ByElement());
        for (int block = 0; block < ratios.Length; block++)
        {
            Lanes odds = probability[block] * ratios[block];
            visible[block] = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(odds, Lanes.One), Lanes.One, Lanes.Zero);
            probability[block] = odds / (Lanes.One + odds);
        }

        return new(prior, visible, probability);
    }

    /// <summary>The same shadow, costed by another prior.</summary>
    public Shadow Under(ShadowPrior prior) => new(prior, Visible, Probability, Softness) { Screen = Screen, Diffracted = Diffracted };

    /// <summary>The unbroken part of the shadow that holds a blocked element, with hard edges.</summary>
    public Shadow PartAround(int element)
    {
        Lanes[] part = Blocks.Filled(Visible.Length, 1);
        Span<double> kept = part.ByElement(), whole = Visible.ByElement();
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

    /// <summary>The mean of the amplitude (alpha) at a block of elements.</summary>
    public ComplexLanes Transmission(int block) => Diffracted?[block] ?? new ComplexLanes(Visible[block], Lanes.Zero);

    /// <summary>The variance that diffraction adds at a block of elements, relative to the path's power there.</summary>
    public Lanes Fringe(int block) => fringes?[block] ?? Lanes.Zero;

    public bool Matches(Shadow other) => Visible.ByElement()[..Elements].SequenceEqual(other.Visible.ByElement()[..Elements]);

    /// <summary>The share of the measured elements that are blocked.</summary>
    public double BlockedShare(Observation data)
    {
        Lanes blocked = Lanes.Zero;
        for (int block = 0; block < Visible.Length; block++)
        {
            blocked += data.Present(block) * (Lanes.One - Visible[block]);
        }

        return Vector.Sum(blocked) / data.Measured.Length;
    }
}
