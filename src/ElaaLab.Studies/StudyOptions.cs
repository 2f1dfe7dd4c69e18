namespace ElaaLab.Studies;

/// <summary>How a study is run on this computer.</summary>
public sealed record StudyOptions
{
    /// <summary>The most trials at a time. By default, one on each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether to discard the folder's trials and replace its tables and figures. By default its trials are kept.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Is told once what the folder has already, and then of each trial that ends.</summary>
    public IProgress<StudyProgress>? Progress { get; init; }
}
