namespace ElaaLab.Simulation;

/// <summary>What a blocked element receives from one snapshot to the next.</summary>
public enum LeakageKind
{
    /// <summary>The same, as behind a blocker that stands still.</summary>
    Static,

    /// <summary>A new draw, as in the paper.</summary>
    Fresh,
}
