namespace ElaaLab.Studies.Slurm;

/// <summary>How work is handed to Slurm.</summary>
/// <param name="Tool">The words that start this program on a node.</param>
/// <param name="Sbatch">The user's own options for <c>sbatch</c>.</param>
/// <param name="Shards">The most tasks in the job array.</param>
/// <param name="Threads">The threads of each task, or null for the cores that it is granted.</param>
internal sealed record SlurmOptions(IReadOnlyList<string> Tool, IReadOnlyList<string> Sbatch, int Shards, int? Threads)
{
    public const int DefaultShards = 16;

    /// <summary>Slurm's own default limit on the size of an array.</summary>
    public const int MostShards = 1000;
}
