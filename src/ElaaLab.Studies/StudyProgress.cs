namespace ElaaLab.Studies;

/// <summary>How far a study, or a shard of it, has come.</summary>
public sealed record StudyProgress
{
    /// <summary>The trials that are stored, with those of earlier runs.</summary>
    public int Done { get; init; }

    /// <summary>The trials in all.</summary>
    public int Total { get; init; }
}
