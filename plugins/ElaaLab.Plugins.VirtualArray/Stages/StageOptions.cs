namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>What every kind of stage has: which of its axes moves the antenna along which of the array's coordinates.</summary>
internal record StageOptions : InstrumentOptions
{
    [Description("The axis that moves the antenna along the array's x, the way it faces.")]
    public LinearAxis? X { get; init; }

    [Description("The axis that moves the antenna along the array's y, as on a line array.")]
    public LinearAxis? Y { get; init; }

    [Description("The axis that moves the antenna along the array's z, from row to row of a grid.")]
    public LinearAxis? Z { get; init; }

    [Description("The axis that turns the antenna about the array's z, as on a circle.")]
    public RotaryAxis? Turntable { get; init; }

    [Description("Home at the start of a run, and when it is resumed.")]
    public bool Home { get; init; } = true;

    [Description("Home and go on when the controller restarts with no alarm. Leave it off if a stop button cuts the controller's power.")]
    [MayChangeOnResume]
    public bool HomeAfterRestart { get; init; }

    [Description("The longest wait for homing, and for a move whose speed is not known.")]
    [MayChangeOnResume]
    public TimeSpan TravelTimeout { get; init; } = TimeSpan.FromMinutes(3);

    [Description("The wait after each move, for the antenna to stop swaying.")]
    public TimeSpan SettleTime { get; init; } = TimeSpan.FromMilliseconds(200);

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (ValidationResult problem in base.Validate(validationContext))
        {
            yield return problem;
        }

        if ((X ?? Y ?? Z ?? (StageAxis?)Turntable) is null)
        {
            yield return new("Say which axis moves the antenna, under 'x', 'y', 'z' or 'turntable'. A line array lies along y.");
        }

        if (HomeAfterRestart && !Home)
        {
            yield return new("'home_after_restart' needs 'home: true'.", [nameof(HomeAfterRestart)]);
        }

        if (Turntable is not null && (X ?? Y) is not null)
        {
            yield return new("A 'turntable' can be combined with 'z', but not with 'x' or 'y'.", [nameof(Turntable)]);
        }
    }
}

/// <summary>One motor of a stage.</summary>
internal abstract record StageAxis
{
    [Description("The controller's name for it: a letter for GRBL (X by default), and otherwise 1 by default.")]
    public string? Axis { get; init; }

    [Description("Zaber only: the device's address on the chain."), Range(1, 99)]
    public int Device { get; init; } = 1;

    [Description("The axis counts down where the array's coordinate rises.")]
    public bool Reversed { get; init; }
}

/// <summary>A rail.</summary>
internal sealed record LinearAxis : StageAxis
{
    [Description("What the axis reads at element 1."), Unit("m")]
    public double First { get; init; }

    [Description("The lowest reading that is safe. Optional only for a Zaber."), Unit("m")]
    [MayChangeOnResume]
    public double? Min { get; init; }

    [Description("The highest reading that is safe. Optional only for a Zaber."), Unit("m")]
    [MayChangeOnResume]
    public double? Max { get; init; }

    [Description("The length of one unit of the controller, such as a microstep. For GRBL it is 1 mm."), Unit("m"), Range(1e-12, 1.0)]
    public double? Step { get; init; }
}

/// <summary>A turntable.</summary>
internal sealed record RotaryAxis : StageAxis
{
    [Description("The angle that the axis reads at element 1."), Unit("rad")]
    public double First { get; init; }

    [Description("The lowest angle that the cable allows. Optional only for a Zaber."), Unit("rad")]
    [MayChangeOnResume]
    public double? Min { get; init; }

    [Description("The highest angle that the cable allows. Optional only for a Zaber."), Unit("rad")]
    [MayChangeOnResume]
    public double? Max { get; init; }

    [Description("The angle of one unit of the controller, such as a microstep. For GRBL it is 1 deg."), Unit("rad"), Range(1e-12, 7.0)]
    public double? Step { get; init; }
}
