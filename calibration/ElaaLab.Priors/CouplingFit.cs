namespace ElaaLab.Priors;

/// <summary>The fit for one kind of path.</summary>
public sealed class CouplingFit
{
    internal CouplingFit(string paths, RunLengths measured, RunLengths modelled) =>
        (Paths, Measured, Modelled) = (paths, measured, modelled);

    /// <summary>The kind: <c>all</c>, <c>line_of_sight</c> or <c>scattered</c>.</summary>
    public string Paths { get; }

    /// <summary>How many patterns it rests on.</summary>
    public int Patterns { get; internal init; }

    /// <summary>The common coupling.</summary>
    public FittedValue Beta { get; internal init; }

    /// <summary>The common bias.</summary>
    public FittedValue Gamma { get; internal init; }

    /// <summary>The shadows in the data.</summary>
    public RunLengths Measured { get; }

    /// <summary>The shadows that the prior draws on the same arrays.</summary>
    public RunLengths Modelled { get; }
}
