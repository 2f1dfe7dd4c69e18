namespace ElaaLab.Estimation.Joint.Model;

/// <summary>An Ising model with the energy of its most probable pattern, from which the cost of others is counted.</summary>
internal sealed class ShadowPrior
{
    public ShadowPrior(NeighbourGraph graph, IsingCouplings couplings)
    {
        (Model, Edges, Elements) = (couplings.On(graph), [.. graph.Edges], graph.Order.Count);
        double[] ones = [.. Enumerable.Repeat(1.0, Elements)];
        bool favoursClear = couplings is { Beta: <= 0, Gamma: <= 0, EdgeBeta: null, ElementGamma: null };
        LeastEnergy = Model.Energy(favoursClear ? ones : Array.ConvertAll(Model.MostLikely(ones), visible => visible ? 1.0 : 0));
    }

    public IsingModel Model { get; }

    /// <summary>The pairs of neighbours.</summary>
    public (int First, int Second)[] Edges { get; }

    public int Elements { get; }

    public double LeastEnergy { get; }

    /// <summary>The shadow that blocks no element.</summary>
    public Shadow Clear => field ??= new(this, RealVector.Filled(Elements, 1), RealVector.Filled(Elements, 1));
}
