namespace ElaaLab.Calibration;

/// <summary>
/// Short, open, load and thru. A reflection standard is one measurement for both analyser ports, or one for each in turn.
/// </summary>
internal sealed record StandardSet
{
    public IReadOnlyList<Measurement> ShortCircuit { get; init; } = [];

    public IReadOnlyList<Measurement> OpenCircuit { get; init; } = [];

    public IReadOnlyList<Measurement> Load { get; init; } = [];

    public Measurement? Thru { get; init; }

    /// <summary>The leakage between the ports, measured with both terminated.</summary>
    public Measurement? Isolation { get; init; }

    /// <summary>
    /// The forward and the reverse switch term, measured on the thru: S21 and S12 of one measurement, or one measurement each.
    /// </summary>
    public IReadOnlyList<Measurement> SwitchTerms { get; init; } = [];

    /// <summary>The shorts, opens, loads and the thru.</summary>
    public IEnumerable<Measurement> All => ShortCircuit.Concat(OpenCircuit).Concat(Load).Append(Thru).OfType<Measurement>();
}
