namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>A query that a number answers.</summary>
[DefaultProperty("query")]
internal sealed record PositionQuery : IValidatableObject
{
    [Description("The command.")]
    public required string Query { get; init; }

    [Description("The line that answers, such as \"{axis}={position}\".")]
    public string Reply { get; init; } = "{position}";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Reply.Contains("{position}", StringComparison.Ordinal) ? [] : [new("'reply' must hold {position}.", [nameof(Reply)])];
}

/// <summary>A query for whether an axis moves.</summary>
internal sealed record StatusQuery
{
    [Description("The command.")]
    public required string Query { get; init; }

    [Description("The line that answers at rest.")]
    public required string Idle { get; init; }

    [Description("The line that answers in motion. One that is neither stops the run.")]
    public required string Moving { get; init; }
}

/// <summary>A query for whether an axis has been homed.</summary>
internal sealed record ReferenceQuery
{
    [Description("The command.")]
    public required string Query { get; init; }

    [Description("The line that answers once the axis has been homed.")]
    public required string Yes { get; init; }

    [Description("The line that answers after a restart.")]
    public required string No { get; init; }
}

/// <summary>A query whose reply shows that nothing is amiss.</summary>
internal sealed record StageCheck
{
    [Description("The command.")]
    public required string Query { get; init; }

    [Description("The line that must answer. The text at {steady} must be the same each time.")]
    public required string Reply { get; init; }

    [Description("What another reply means, for the message, such as \"a limit switch is pressed\".")]
    public string Means { get; init; } = "the controller reports a fault";

    [Description("When to ask: always, only at_rest, or only at rest once the stage has homed.")]
    public CheckTime When { get; init; }
}

/// <summary>A check is made at its own time, and at those listed after it.</summary>
internal enum CheckTime
{
    Always,
    AtRest,
    Homed,
}
