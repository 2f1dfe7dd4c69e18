namespace ElaaLab.Campaigns;

/// <summary>Where a run stands. Sweeps are counted over all points, and the total falls by those that <c>until</c> leaves out.</summary>
public sealed record RunStatus(RunState State, CampaignPoint? Point, long Done, long Total)
{
    /// <summary>The measuring time that is left, or null while it is unknown.</summary>
    public TimeSpan? Remaining { get; init; }

    /// <summary>When a sweep was last stored, or null before the first since the run was started or resumed.</summary>
    public DateTimeOffset? LastSweep { get; init; }

    /// <summary>Whether nothing has been stored for well over the time of a step.</summary>
    public bool Stalled { get; init; }

    /// <summary>The instruction that awaits the operator, if any.</summary>
    public OperatorPrompt? Prompt { get; init; }

    /// <summary>While the run waits for its <c>start</c> or for a timed repeat, when the point will begin. Otherwise null.</summary>
    public DateTimeOffset? BeginsAt { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Error { get; init; }
}

/// <summary>What a run is doing. Those from <see cref="Finishing"/> on take no more sweeps.</summary>
public enum RunState
{
    /// <summary>The devices are being opened.</summary>
    Connecting,

    /// <summary>A point is being scanned.</summary>
    Measuring,

    /// <summary>It is held, or will be once the sweep under way is stored.</summary>
    Paused,

    /// <summary>A prompt awaits the operator, or the next point is not due yet.</summary>
    Waiting,

    /// <summary>Every sweep is taken, and the last recording and the observers' files are being written.</summary>
    Finishing,

    /// <summary>The run was stopped or has failed, and its devices are being closed.</summary>
    Stopping,

    /// <summary>It is over, and everything was written.</summary>
    Done,

    /// <summary>It was stopped, and can be resumed.</summary>
    Stopped,

    /// <summary>It ended with an error, and can be resumed.</summary>
    Failed,
}

/// <summary>An instruction for the operator. Its number keeps a late answer from confirming the next one.</summary>
public sealed record OperatorPrompt(int Number, string Instruction);
