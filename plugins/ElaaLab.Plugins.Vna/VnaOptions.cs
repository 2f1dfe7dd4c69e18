using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Plugins.Vna;

/// <summary>The lines of <c>plugin: vna</c>.</summary>
internal sealed record VnaOptions : InstrumentOptions
{
    public const string NoCommands = "a LiteVNA or NanoVNA V2 takes no text commands. Remove 'setup' and 'read_back'.";

    [Description("The S-parameter or receiver ratio that is the channel, such as B/R1. By default the first of 'parameters', or S21.")]
    public string? Parameter { get; init; }

    [Description("The S-parameters and ratios to record in each sweep, such as [S21, S11, S12, S22].")]
    public IReadOnlyList<string> Parameters { get; init; } = [];

    [Description("An S-parameter or ratio for each element that one trigger measures, such as [S21, S31, S41].")]
    [MaxLength(99)]
    public IReadOnlyList<string> Channels { get; init; } = [];

    [Description("Also record the switch terms, as GammaF (a2/b2) and GammaR (a1/b1). PNA, R&S and Anritsu only.")]
    public bool SwitchTerms { get; init; }

    [Description("By default the analyser is asked. One of pna, ena, fieldfox, rohde-schwarz, copper-mountain, anritsu, librevna, "
        + "nanovna, nanovna-v2 and litevna.")]
    [MayChangeOnResume]
    public VnaFamily? Dialect { get; init; }

    [Description("Transfer traces as text instead of 64-bit binary."), MayChangeOnResume]
    public bool Ascii { get; init; }

    [Description("The longest wait for one sweep with its averages. By default it follows from the sweep time."), MayChangeOnResume]
    public TimeSpan? SweepTimeout { get; init; }

    [Description("Further commands, sent after the sweep's settings, such as a receiver attenuation.")]
    public IReadOnlyList<string> Setup { get; init; } = [];

    [Description("Further settings to store with the recording, as name: query."), MayChangeOnResume]
    public IReadOnlyDictionary<string, string> ReadBack { get; init; } = new Dictionary<string, string>();

    /// <summary>What each trigger measures: the channels, or the parameters with the channel first.</summary>
    public Measurement[] Measurements =>
    [
        .. Named.Select(one => Measurement.Parse(one.Text)!).DefaultIfEmpty(Measurement.Parse("S21")!).DistinctBy(one => one.Name),
        .. SwitchTerms ? Measurement.SwitchTerms : [],
    ];

    private IEnumerable<(string Key, string Text)> Named =>
    [
        .. Channels.Select(text => (nameof(Channels), text)),
        .. Parameter is null ? [] : new[] { (nameof(Parameter), Parameter) },
        .. Parameters.Select(text => (nameof(Parameters), text)),
    ];

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (ValidationResult problem in base.Validate(validationContext))
        {
            yield return problem;
        }

        if (MeasurementProblem() is { } wrong)
        {
            yield return wrong;
        }

        if (Dialect?.HasRegisters() == true && Setup.Count + ReadBack.Count > 0)
        {
            yield return new(NoCommands, [Setup.Count > 0 ? nameof(Setup) : nameof(ReadBack)]);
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

    private ValidationResult? MeasurementProblem()
    {
        foreach (var (key, text) in Named)
        {
            string? problem = Measurement.Parse(text) is { } measurement
                ? Dialect?.Refusal([measurement])
                : $"{Instrument.Quote(text)} is not an S-parameter, such as S21 or S10_1, or a ratio of two receivers, such as B/R1 or "
                    + "b2/a1. A ratio with its source port needs quotes: 'b2/b3,1'.";
            if (problem is not null)
            {
                return new(problem, [key]);
            }
        }

        Measurement[] channels = [.. Channels.Select(text => Measurement.Parse(text)!)];
        if (channels.Where((one, n) => channels.Take(n).Any(one.Repeats)).FirstOrDefault() is { } twice)
        {
            return new($"{twice.Name} repeats an earlier channel. Each element needs its own.", [nameof(Channels)]);
        }

        return Channels.Count > 0 && (SwitchTerms || Named.Count() > Channels.Count)
            ? new("Each of the 'channels' records one trace. Leave out 'parameter', 'parameters' and 'switch_terms'.", [nameof(Channels)])
            : SwitchTerms && Dialect?.Refusal(Measurement.SwitchTerms) is { } refusal ? new(refusal, [nameof(SwitchTerms)])
            : null;
    }
}
