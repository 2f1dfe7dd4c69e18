using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>Which elements a path reaches (b).</summary>
internal sealed class Shadow
{
    /// <param name="prior">The prior under which the pattern was chosen.</param>
    /// <param name="visible">1 where the path is taken to be visible, else 0.</param>
    /// <param name="probability">Each element's probability of seeing the path.</param>
    public Shadow(ShadowPrior prior, Lanes[] visible, Lanes[] probability)
    {
        (Prior, Visible, Probability) = (prior, visible, probability);
        Cost = prior.Model.Energy(visible.ByElement()) - prior.LeastEnergy;
    }

    public ShadowPrior Prior { get; }

    public Lanes[] Visible { get; }

    public Lanes[] Probability { get; }

    /// <summary>How much less probable the pattern is than the prior's favourite, in nats.</summary>
    public double Cost { get; }

    public static Shadow None(ShadowPrior prior, int blocks) => new(prior, Blocks.Filled(blocks, 1), Blocks.Filled(blocks, 1));

    /// <summary>The shadow that follows from each element's log-likelihood ratio of visible to blocked.</summary>
    public static Shadow Inferred(ShadowPrior prior, Lanes[] logRatios)
    {
        Lanes[] ratios = new Lanes[logRatios.Length], visible = new Lanes[logRatios.Length], probability = Blocks.Filled(logRatios.Length, 1);
        for (int block = 0; block < ratios.Length; block++)
        {
            ratios[block] = Blocks.Exp(Vector.ClampNative(logRatios[block], new Lanes(-40), new Lanes(40)));
        }

        prior.Model.Context(ratios.ByElement(), probability.ByElement());
        for (int block = 0; block < ratios.Length; block++)
        {
            Lanes odds = probability[block] * ratios[block];
            visible[block] = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(odds, Lanes.One), Lanes.One, Lanes.Zero);
            probability[block] = odds / (Lanes.One + odds);
        }

        return new(prior, visible, probability);
    }

    public bool Matches(Shadow other) => Visible.ByElement().SequenceEqual(other.Visible.ByElement());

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

/// <summary>An Ising model with the energy of its most probable pattern, from which the cost of others is counted.</summary>
internal sealed class ShadowPrior
{
    public ShadowPrior(NeighbourGraph graph, IsingCouplings couplings)
    {
        Model = new IsingModel(graph, couplings);
        var favourite = new double[graph.Order.Count];
        bool favoursClear = couplings is { Beta: <= 0, Gamma: <= 0, EdgeBeta: null, ElementGamma: null };
        bool[]? pattern = favoursClear ? null : Model.MostLikely(favourite);
        for (int n = 0; n < favourite.Length; n++)
        {
            favourite[n] = pattern?[n] == false ? 0 : 1;
        }

        LeastEnergy = Model.Energy(favourite);
    }

    public IsingModel Model { get; }

    public double LeastEnergy { get; }
}
