namespace ElaaLab.Estimation.Joint.Search;

/// <summary>How a search ended.</summary>
internal sealed record Outcome
{
    /// <summary>The best fit.</summary>
    public required Fit Fit { get; init; }

    /// <summary>The fit that the restarts ended with, then other minima, each with how much more it costs.</summary>
    public required List<(Fit Fit, double Excess)> Rivals { get; init; }

    /// <summary>The delay profiles of the last residual searched.</summary>
    public required DelayProfiles Profiles { get; init; }

    /// <summary>Whether the search chose the number of paths.</summary>
    public required bool CountWasFree { get; init; }

    /// <summary>Whether it stopped at its limit while the residual seemed to hold another path.</summary>
    public required bool StoppedShort { get; init; }
}
