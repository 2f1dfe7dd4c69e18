namespace ElaaLab.Studies;

/// <summary>The jobs that Slurm accepted.</summary>
public sealed class SlurmSubmission
{
    internal SlurmSubmission(string? array, int shards, string merge, string logs, string results) =>
        (ArrayJob, Shards, MergeJob, Logs, Results) = (array, shards, merge, logs, results);

    /// <summary>The job array's number, or null if only the merge was left to do.</summary>
    public string? ArrayJob { get; }

    /// <summary>The number of tasks in the job array.</summary>
    public int Shards { get; }

    /// <summary>The number of the job that waits for the array and joins its results.</summary>
    public string MergeJob { get; }

    /// <summary>The folder of the scripts and their logs.</summary>
    public string Logs { get; }

    /// <summary>The file or folder that will hold the results.</summary>
    public string Results { get; }
}
