namespace ElaaLab.Campaigns;

/// <summary>How a campaign is run.</summary>
public sealed record RunOptions
{
    /// <summary>Goes on with the run that is in the folder. If there is none, a new one starts, with a warning.</summary>
    public bool Resume { get; init; }

    /// <summary>Replaces the run that is in the folder, as <c>--force</c> does.</summary>
    public bool Overwrite { get; init; }

    /// <summary>What happens when a point or a device has an instruction for the operator.</summary>
    public PromptHandling Prompts { get; init; }

    /// <summary>Elements to measure again in a resumed run.</summary>
    public IReadOnlyList<ElementRange> Again { get; init; } = [];

    /// <summary>The point at which to measure them again. A campaign with one point need not name it.</summary>
    public string? AgainAt { get; init; }

    internal RunOptions Checked() => this switch
    {
        { Resume: true, Overwrite: true } => throw new InputException("--resume keeps the run and --force replaces it. Give one of them."),
        { Again.Count: > 0, Resume: false } => throw new InputException("--again measures part of an existing run, so it needs --resume."),
        { AgainAt: not null, Again.Count: 0 } => throw new InputException("--point says where --again applies, so it needs --again."),
        _ => this,
    };
}

/// <summary>What a run does with an instruction for the operator.</summary>
public enum PromptHandling
{
    /// <summary>It ends with an error, since nobody is known to be there.</summary>
    Refuse,

    /// <summary>It raises <see cref="PromptRaised"/>, and waits for <see cref="RunControl.Confirm"/>.</summary>
    Wait,

    /// <summary>It goes on at once, as with <c>--yes</c>.</summary>
    Confirm,
}
