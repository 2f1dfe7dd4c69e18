namespace ElaaLab.Calibration;

/// <summary>
/// The standards of a kit, as measured or as defined. A reflection standard is one sweep for both analyser ports, or one for each.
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

    /// <summary>TRL's reflect, as measured. A kit defines it as its short or its open.</summary>
    public IReadOnlyList<StandardData> Reflect { get; init; } = [];

    /// <summary>TRL's line, with its four parameters.</summary>
    public StandardData? Line { get; init; }

    /// <summary>The cutoff frequency of a waveguide kit, in Hz. It is 0 for a coaxial one.</summary>
    public double Cutoff { get; init; }

    /// <summary>The leakage between the ports, measured with both terminated.</summary>
    public StandardData? Isolation { get; init; }

    /// <summary>
    /// The forward and the reverse switch term, measured on the thru: S21 and S12 of one measurement, or one measurement each.
    /// </summary>
    public IReadOnlyList<StandardData> SwitchTerms { get; init; } = [];

    /// <summary>Every sweep but the isolation and the switch terms.</summary>
    internal IEnumerable<StandardData> All => Standard.All.SelectMany(standard => standard.In(this));

    /// <summary>Those of the first reflection standard, which become the calibration's.</summary>
    internal IReadOnlyList<double> Frequencies => All.First().Frequencies;

    /// <summary>The thru as defined, or else one without length.</summary>
    internal TwoPort[] ThruAt(IReadOnlyList<double> frequencies) =>
        Thru?.AsTwoPort(TwoPort.Names, frequencies) ?? [.. frequencies.Select(_ => new TwoPort(0, 1, 1, 0))];
}
