namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>The lines of <c>plugin: grbl</c>. Readings are work coordinates, as a G-code sender shows them.</summary>
internal sealed record GrblOptions : StageOptions
{
    [Description("The speed of moves along rails."), Unit("m/s"), Range(1e-6, 10.0)]
    [MayChangeOnResume]
    public double Speed { get; init; } = 0.01;

    [Description("The speed of a turntable."), Unit("rad/s"), Range(1e-6, 100.0)]
    [MayChangeOnResume]
    public double TurnSpeed { get; init; } = double.DegreesToRadians(10);

    [Description("How long to wait for the banner after opening the port, before asking for it with a soft reset.")]
    [MayChangeOnResume]
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(2.5);

    [Description("With 'home: false': the stage is at its zero when a new run starts, so that --yes may confirm it.")]
    [MayChangeOnResume]
    public bool StartsAtZero { get; init; }

    [Description("The commands that home, in order. $H homes Z, X and Y; a single rail needs $HX, or a GRBL that was built for it.")]
    [MayChangeOnResume]
    public IReadOnlyList<string> HomeCommand { get; init; } = ["$H"];

    [Description("The inputs that are not wired and read as pressed, by their letters after Pn: in a status report.")]
    [RegularExpression("[A-Za-z]*", ErrorMessage = "'ignore_pins' must be letters, such as XD.")]
    [MayChangeOnResume]
    public string IgnorePins { get; init; } = "";

    public bool Heeds(char pin) => !IgnorePins.Contains(pin, StringComparison.OrdinalIgnoreCase);

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
    [
        .. base.Validate(validationContext),
        .. HomeCommand.Count > 0 && HomeCommand.All(command => command is ['$', 'H', .. var axes] && axes.All("XYZABC".Contains))
            ? Array.Empty<ValidationResult>()
            : [new("'home_command' must be $H, or commands for single axes such as [$HZ, $HX].", [nameof(HomeCommand)])],
    ];
}

[Plugin("grbl", "A rail, plane or turntable with a GRBL 1.1 controller.")]
internal sealed class GrblPlugin : ISelectorPlugin<GrblOptions>
{
    public DevicePlan Plan(GrblOptions options, Bench bench)
    {
        GrblAxis[] axes = GrblAxis.Of(options, bench.Array);
        double seconds = axes.Sum(axis => axis.Targets.Zip(axis.Targets.Skip(1), (from, to) => Math.Abs(to - from)).Sum() / axis.Feed * 60);
        return new()
        {
            TimePerStep = options.SettleTime + TimeSpan.FromSeconds(seconds / bench.Array.Count),
            Warnings = options.Home ? [] : [HandZeroing.Warning],
        };
    }

    public async Task<IElementSelector> OpenAsync(GrblOptions options, DeviceContext context, CancellationToken cancellation)
    {
        GrblAxis[] axes = GrblAxis.Of(options, context.Bench.Array);
        if (!options.Home)
        {
            await HandZeroing.ConfirmAsync(options, options.StartsAtZero, context, cancellation);
        }

        return await Stage.OpenAsync(options, context, instrument => new GrblStage(instrument, options, context, axes), cancellation);
    }
}
