namespace ElaaLab.Calibration;

/// <summary>
/// Short, open, load and thru. A reflection standard is one measurement for both analyser ports, or one for each in turn.
/// </summary>
public sealed record StandardSet
{
    /// <summary>The short.</summary>
    public IReadOnlyList<StandardData> ShortCircuit { get; init; } = [];

    /// <summary>The open.</summary>
    public IReadOnlyList<StandardData> OpenCircuit { get; init; } = [];

    /// <summary>The load.</summary>
    public IReadOnlyList<StandardData> Load { get; init; } = [];

    /// <summary>The thru, with its four parameters.</summary>
    public StandardData? Thru { get; init; }

    /// <summary>The leakage between the ports, measured with both terminated.</summary>
    public StandardData? Isolation { get; init; }

    /// <summary>
    /// The forward and the reverse switch term, measured on the thru: S21 and S12 of one measurement, or one measurement each.
    /// </summary>
    public IReadOnlyList<StandardData> SwitchTerms { get; init; } = [];

    /// <summary>The shorts, opens, loads and the thru.</summary>
    internal IEnumerable<StandardData> All => ShortCircuit.Concat(OpenCircuit).Concat(Load).Append(Thru).OfType<StandardData>();
}
