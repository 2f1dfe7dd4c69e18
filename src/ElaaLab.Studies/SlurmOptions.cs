namespace ElaaLab.Studies;

/// <summary>How work is handed to Slurm.</summary>
public sealed record SlurmOptions
{
    /// <summary>The limit of <see cref="Shards"/>, which is Slurm's own default limit on the size of an array.</summary>
    public static int MaxShards => 1000;

    /// <summary>The words that start the ElaaLab tool on a node. By default it is looked for on the node's PATH.</summary>
    public IReadOnlyList<string> Tool { get; init; } = ["elaalab"];

    /// <summary>Further options for <c>sbatch</c>, one in each item, such as <c>--partition=short</c>.</summary>
    public IReadOnlyList<string> Sbatch { get; init; } = [];

    /// <summary>The most tasks in the job array.</summary>
    public int Shards { get; init; } = 16;

    /// <summary>The threads of each task. By default, the cores that it is granted.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether to replace the results that the folder has. A study's trials are discarded too.</summary>
    public bool Overwrite { get; init; }
}
