namespace ElaaLab.Estimation.Joint;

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
