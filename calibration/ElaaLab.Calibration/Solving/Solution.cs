namespace ElaaLab.Calibration.Solving;

/// <summary>What a method finds from one set of standards.</summary>
/// <param name="Points">The model's terms, indexed [frequency][term].</param>
/// <param name="Doubts">Each reason to doubt them.</param>
internal sealed record Solution(Complex[][] Points, IReadOnlyList<string> Doubts)
{
    /// <summary>What it learnt of a standard that was not defined, by the standard's name, for the operator to check.</summary>
    public Dictionary<string, string> Findings { get; init; } = [];
}
