using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Vna;

/// <summary>The lines of <c>plugin: vna</c>.</summary>
internal sealed partial record VnaOptions : InstrumentOptions
{
    [Description("The S-parameter that is the channel. By default the first of 'parameters', or S21.")]
    public string? Parameter { get; init; }

    [Description("The S-parameters to record in each sweep, such as [S21, S11, S12, S22].")]
    public IReadOnlyList<string> Parameters { get; init; } = [];

    [Description("Also record the switch terms, as GammaF (a2/b2) and GammaR (a1/b1). PNA and R&S only.")]
    public bool SwitchTerms { get; init; }

    [Description("The family of commands. By default it follows from *IDN?, and a serial port is a NanoVNA."), MayChangeOnResume]
    public VnaFamily? Dialect { get; init; }

    [Description("Transfer traces as text instead of 64-bit binary."), MayChangeOnResume]
    public bool Ascii { get; init; }

    [Description("The longest wait for one sweep with its averages. By default it follows from the sweep time."), MayChangeOnResume]
    public TimeSpan? SweepTimeout { get; init; }

    [Description("Further commands, sent after the sweep's settings, such as a receiver attenuation.")]
    public IReadOnlyList<string> Setup { get; init; } = [];

    [Description("Further settings to store with the recording, as name: query."), MayChangeOnResume]
    public IReadOnlyDictionary<string, string> ReadBack { get; init; } = new Dictionary<string, string>();

    /// <summary>The S-parameters, with the channel first.</summary>
    public string[] SParameters =>
        Parameters.Prepend(Parameter).OfType<string>().DefaultIfEmpty("S21")
            .Select(name => name.Trim().ToUpperInvariant()).Distinct().ToArray();

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (ValidationResult problem in base.Validate(validationContext))
        {
            yield return problem;
        }

        foreach (string name in SParameters.Where(name => !SParameter().IsMatch(name)))
        {
            string key = name.Equals(Parameter?.Trim(), StringComparison.OrdinalIgnoreCase) ? nameof(Parameter) : nameof(Parameters);
            yield return new($"{Instrument.Quote(name)} is not an S-parameter. Write S and two port numbers, as in S21.", [key]);
        }

        if (SweepTimeout <= TimeSpan.Zero || SweepTimeout > TimeSpan.FromDays(1))
        {
            yield return new("'sweep_timeout' must be above zero and at most 24 h.", [nameof(SweepTimeout)]);
        }

        if (Setup.FirstOrDefault(command => command.Contains('?', StringComparison.Ordinal)) is { } query)
        {
            yield return new($"{Instrument.Quote(query)} is a query. Put it under 'read_back'.", [nameof(Setup)]);
        }
    }

    [GeneratedRegex("^S[1-9][1-9]$")]
    private static partial Regex SParameter();
}

/// <summary>The families of network analysers.</summary>
internal enum VnaFamily
{
    /// <summary>Keysight PNA, and the E5080, Streamline and PXI models that run its firmware.</summary>
    Pna,

    /// <summary>Keysight ENA, E506x and E507x.</summary>
    Ena,

    /// <summary>R&amp;S ZNA, ZNB, ZVA, ZVL and their kin.</summary>
    RohdeSchwarz,

    /// <summary>Copper Mountain Technologies.</summary>
    CopperMountain,

    /// <summary>Anritsu ShockLine and VectorStar.</summary>
    Anritsu,

    /// <summary>LibreVNA, through its GUI's server.</summary>
    Librevna,

    /// <summary>NanoVNA, -H and -H4.</summary>
    Nanovna,
}
