namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>The lines of <c>plugin: cascade</c>.</summary>
internal sealed record CascadeOptions
{
    [Description("The levels of switches, from the receiver to the elements."), Length(1, 16)]
    public required IReadOnlyList<CascadeLevel> Levels { get; init; }
}

/// <summary>One level of a cascade: a switch for each branch of the level above, or a single one if they all switch together.</summary>
internal sealed record CascadeLevel : IValidatableObject
{
    [Description("How many ports of each switch of this level are in use."), Range(1, ArrayGeometry.MaxElements)]
    public required int Ports { get; init; }

    [Description("The level's switches, each with the options of scpi-switch.")]
    public IReadOnlyList<ScpiSwitchOptions> ScpiSwitch { get; init; } = [];

    [Description("The level's switches, each with the options of mini-circuits.")]
    public IReadOnlyList<MiniCircuitsOptions> MiniCircuits { get; init; } = [];

    [Description("The level's switches, each with the options of serial-switch.")]
    public IReadOnlyList<SerialSwitchOptions> SerialSwitch { get; init; } = [];

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (new[] { ScpiSwitch.Count, MiniCircuits.Count, SerialSwitch.Count }.Count(count => count > 0) != 1)
        {
            yield return new("A level lists its switches under exactly one of 'scpi_switch', 'mini_circuits' and 'serial_switch'.");
        }
    }
}

[Plugin("cascade", "Switches behind switches: scpi-switch, mini-circuits or serial-switch at each level.")]
internal sealed class CascadePlugin : ISelectorPlugin<CascadeOptions>
{
    public DevicePlan Plan(CascadeOptions options, Bench bench) => Tree(options).Plan(bench);

    public Task<IElementSelector> OpenAsync(CascadeOptions options, DeviceContext context, CancellationToken cancellation) =>
        Tree(options).OpenAsync(context, cancellation);

    private static SwitchTree Tree(CascadeOptions options) =>
        new([.. options.Levels.Select(
            level => new SwitchLevel(level.Ports, [.. level.ScpiSwitch, .. level.MiniCircuits, .. level.SerialSwitch]))]);
}
