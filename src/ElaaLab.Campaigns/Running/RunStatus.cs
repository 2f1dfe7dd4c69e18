namespace ElaaLab.Campaigns;

/// <summary>Where a run stands. Sweeps are counted over all points.</summary>
internal sealed record RunStatus(RunState State, CampaignPoint? Point, long Done, long Total)
{
    /// <summary>The measuring time that is left, or null while it is unknown.</summary>
    public TimeSpan? Remaining { get; init; }

    /// <summary>When a sweep was last stored, or null before the first since the run was started or resumed.</summary>
    public DateTimeOffset? LastSweep { get; init; }

    /// <summary>Whether nothing has been stored for well over the time of a step.</summary>
    public bool Stalled { get; init; }

    public OperatorPrompt? Prompt { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Error { get; init; }
}

internal enum RunState
{
    Connecting,
    Measuring,
    Paused,

    /// <summary>A prompt awaits the operator.</summary>
    Waiting,

    /// <summary>Every sweep is taken, and the recordings, estimates and report are being made.</summary>
    Finishing,

    /// <summary>The run was stopped or has failed, and its devices are being closed.</summary>
    Stopping,
    Done,
    Stopped,
    Failed,
}

/// <summary>An instruction for the operator. Its number keeps a late answer from confirming the next one.</summary>
internal sealed record OperatorPrompt(int Number, string Instruction);
