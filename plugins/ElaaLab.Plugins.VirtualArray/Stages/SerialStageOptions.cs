namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>The lines of <c>plugin: serial-stage</c>.</summary>
internal sealed record SerialStageOptions : StageOptions
{
    [Description("The command that moves an axis to an absolute position, such as \"{axis}PA{position:F4}\". F4 gives four decimals.")]
    public required string Move { get; init; }

    [Description("How to ask where an axis is.")]
    public required PositionQuery Position { get; init; }

    [Description("How to ask whether an axis moves."), MayChangeOnResume]
    public required StatusQuery Status { get; init; }

    [Description("The command that ends a move or a homing at once."), MayChangeOnResume]
    public required string Stop { get; init; }

    [Description("The commands that home an axis. Each is awaited.")]
    public IReadOnlyList<string> HomeCommand { get; init; } = [];

    [Description("What an axis reads after homing, in the controller's units. Without 'referenced' it is 0 by default.")]
    public double? HomeReading { get; init; }

    [Description("How to ask whether an axis has been homed since the controller started."), MayChangeOnResume]
    public ReferenceQuery? Referenced { get; init; }

    [Description("Queries for errors, stop buttons and limit switches. Any other reply stops the run."), MayChangeOnResume]
    public IReadOnlyList<StageCheck> Checks { get; init; } = [];

    [Description("How to ask for the lower end of the controller's own travel."), MayChangeOnResume]
    public PositionQuery? LowerLimit { get; init; }

    [Description("How to ask for the upper end of the controller's own travel."), MayChangeOnResume]
    public PositionQuery? UpperLimit { get; init; }

    [Description("Commands to send at the start, such as one that turns a motor on. They must move nothing.")]
    public IReadOnlyList<string> Setup { get; init; } = [];

    [Description("The command that asks for the controller's name, which is recorded."), MayChangeOnResume]
    public string? Identify { get; init; }

    [Description("The line that answers each command of 'setup', 'home_command' and 'move', such as OK. By default none is awaited.")]
    [MayChangeOnResume]
    public string? Reply { get; init; }

    [Description("Characters that the controller sends unasked, such as a prompt. They are dropped from the start of a reply.")]
    [MayChangeOnResume]
    public string Unasked { get; init; } = "";

    [Description("How far from an element a rail may come to rest."), Unit("m"), Range(1e-9, 0.1), MayChangeOnResume]
    public double Tolerance { get; init; } = 20e-6;

    [Description("How far from an element a turntable may come to rest."), Unit("rad"), Range(1e-9, 0.1), MayChangeOnResume]
    public double TurnTolerance { get; init; } = double.DegreesToRadians(0.02);

    [Description("What ends each command."), MayChangeOnResume]
    public LineEnd LineEnd { get; init; }

    [Description("The wait after opening the port, in which an Arduino restarts. Text sent in that time is ignored."), MayChangeOnResume]
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(2);

    [Description("With 'home: false': the stage is at its zero when a new run starts, so that --yes may confirm it."), MayChangeOnResume]
    public bool StartsAtZero { get; init; }

    /// <summary>Whether readings count from where the operator puts the stage.</summary>
    public bool IsZeroedByHand => !Home && Referenced is null;

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        base.Validate(validationContext).Concat(Mistakes().Select(one => new ValidationResult(one.Message, [one.Key])));

    private IEnumerable<(string Key, string Message)> Mistakes()
    {
        (string Key, StageAxis? Axis, double? Step)[] all =
            [("x", X, X?.Step), ("y", Y, Y?.Step), ("z", Z, Z?.Step), ("turntable", Turntable, Turntable?.Step)];
        var axes = all.Where(one => one.Axis is not null).ToArray();
        foreach (var (key, axis, step) in axes)
        {
            if (step is null)
            {
                yield return (key, $"The stage's axis '{key}' needs 'step', the size of the controller's unit, such as 1 mm.");
            }

            string name = AxisCommands.NameOf(axis!);
            if (axis!.Device != 1 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_'))
            {
                yield return (key, $"Name the stage's axis '{key}' by 'axis' alone, in letters and digits.");
            }

            if (axes.Count(other => AxisCommands.NameOf(other.Axis!).Equals(name, StringComparison.OrdinalIgnoreCase)) > 1)
            {
                yield return (key, "Two of the stage's axes have the same name. Give each its 'axis'.");
            }

            foreach (var misfit in Misfits(new(name), severalAxes: axes.Length > 1))
            {
                yield return misfit;
            }
        }

        if (Home && HomeCommand.Count == 0)
        {
            yield return (nameof(HomeCommand), "Give the 'home_command', or set 'home: false'.");
        }

        if (HomeAfterRestart && Referenced is null)
        {
            yield return (nameof(HomeAfterRestart), "'home_after_restart' needs 'referenced', to tell a restart from a stop.");
        }
    }

    private IEnumerable<(string Key, string Message)> Misfits(AxisCommands axis, bool severalAxes)
    {
        (string Key, string?[] Commands, string?[] Replies)[] templates =
        [
            ("move", [Move], []), ("stop", [Stop], []), ("home_command", [.. HomeCommand], []), ("setup", [.. Setup], []),
            ("identify", [Identify], []), ("reply", [], [Reply]), ("status", [Status.Query], [Status.Idle, Status.Moving]),
            ("position", [Position.Query], [Position.Reply]), ("referenced", [Referenced?.Query], [Referenced?.Yes, Referenced?.No]),
            ("lower_limit", [LowerLimit?.Query], [LowerLimit?.Reply]), ("upper_limit", [UpperLimit?.Query], [UpperLimit?.Reply]),
            ("checks", [.. Checks.Select(check => check.Query)], [.. Checks.Select(check => check.Reply)]),
        ];
        foreach (var (key, commands, replies) in templates)
        {
            bool Holds(string text) => commands.Concat(replies).Any(template => template?.Contains(text, StringComparison.Ordinal) == true);
            string? misfit = axis.Misfit(commands.OfType<string>(), replies.OfType<string>(), takesPosition: key is "move")
                ?? (key is "move" && !Holds("{position") ? "must hold {position}, or every element would get the same command" : null)
                ?? (key is "move" or "position" && severalAxes && !Holds("{axis") ? "must hold {axis}, as the stage has several" : null);
            if (misfit is not null)
            {
                yield return (key, $"'{key}' {misfit}.");
            }
        }
    }
}
