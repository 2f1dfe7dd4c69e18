namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>The lines of <c>plugin: serial-switch</c>.</summary>
internal sealed record SerialSwitchOptions : SwitchOptions
{
    [Description("The command that selects a channel, such as \"SEL {channel}\". Formats: {channel:D2}, :X2, :B4 and :byte.")]
    public required string Select { get; init; }

    [Description("The line that the controller answers with, such as OK or \"OK {channel}\". By default none is awaited.")]
    [MayChangeOnResume]
    public string? Reply { get; init; }

    [Description("The command that asks which channel is selected. It is sent before and after each sweep.")]
    [MayChangeOnResume]
    public string? Query { get; init; }

    [Description("The line that must answer 'query'.")]
    [MayChangeOnResume]
    public string State { get; init; } = "{channel}";

    [Description("A command to send on every exit, such as one that opens all paths.")]
    [MayChangeOnResume]
    public string? Off { get; init; }

    [Description("What ends each command.")]
    [MayChangeOnResume]
    public LineEnd LineEnd { get; init; }

    [Description("The wait after opening the port, in which an Arduino restarts. Text sent in that time is ignored.")]
    [MayChangeOnResume]
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(2);

    public override string? Warning => Reply is null && Query is null
        ? $"{Resource}: with neither 'reply' nor 'query', nothing confirms that the switch has switched."
        : null;

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
    [
        .. base.Validate(validationContext),
        .. Select.Contains("{channel", StringComparison.Ordinal)
            ? Array.Empty<ValidationResult>()
            : [new("'select' must hold {channel}, or every element would get the same command.", [nameof(Select)])],
    ];

    public override string? Objection(string channel)
    {
        try
        {
            string all = string.Concat(
                new[] { Select, Reply, Query, State }.OfType<string>().Select(template => CommandTemplate.Fill(template, channel)));
            return channel.Any(char.IsControl) ? "holds a control character, which could end the command. Remove it"
                : all.Any(c => c > byte.MaxValue) ? "or a template holds a character that is not one byte. Use ASCII, or \\x escapes"
                : null;
        }
        catch (FormatException misfit)
        {
            return misfit.Message;
        }
    }

    public override async Task<ISwitch> OpenAsync(int ports, Connections connections, CancellationToken cancellation)
    {
        SerialController controller = await connections.ShareAsync(this, () => Instrument.OpenAsync(
            this, instrument => SerialController.StartAsync(instrument, BootTime, connections.Log, cancellation), cancellation));
        return new SerialSwitch(controller, this);
    }
}
