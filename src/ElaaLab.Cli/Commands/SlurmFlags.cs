using System.CommandLine.Parsing;
using ElaaLab.Studies;

namespace ElaaLab.Cli.Commands;

/// <summary>The options with which a command hands its work to Slurm.</summary>
internal sealed class SlurmFlags
{
    private static readonly SlurmOptions Defaults = new();

    public Option<bool> Slurm { get; } = new("--slurm") { Description = "Run on a Slurm cluster, as a job array and a job that merges." };

    public Option<string[]> Sbatch { get; } = new("--sbatch")
    {
        Description = "Options for sbatch, such as \"--partition=short --time=30\". May be repeated.",
        HelpName = "OPTIONS",
        DefaultValueFactory = _ => [],
    };

    public Option<int?> Shards { get; } =
        Flag.Count("--shards", $"The most tasks in the job array. By default, {Defaults.Shards}.", SlurmOptions.MaxShards);

    /// <summary>What the user asked of Slurm, or null if the work is to be done here.</summary>
    public SlurmOptions? Read(ParseResult parsed, int? threads)
    {
        string[] sbatch = [.. parsed.GetRequiredValue(Sbatch).SelectMany(CommandLineParser.SplitCommandLine)];
        if (parsed.GetValue(Slurm))
        {
            return new() { Tool = ThisProgram(), Sbatch = sbatch, Shards = parsed.GetValue(Shards) ?? Defaults.Shards, Threads = threads };
        }

        return sbatch.Length == 0 && parsed.GetValue(Shards) is null
            ? null
            : throw new InputException("--sbatch and --shards need --slurm. Add it.");
    }

    public static void Print(SlurmSubmission jobs)
    {
        Console.WriteLine(jobs.ArrayJob is null
            ? $"No shard is missing. Submitted the merge as job {jobs.MergeJob}."
            : $"Submitted {Wording.Count(jobs.Shards, "shard")} as job {jobs.ArrayJob}, and the merge as job {jobs.MergeJob}.");
        Console.WriteLine(Messages.Plain($"The results will be in {jobs.Results}, and the logs in {jobs.Logs}."));
    }

    /// <summary>Full paths, since a node's PATH may differ from the login node's.</summary>
    private static string[] ThisProgram() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, typeof(SlurmFlags).Assembly.Location]
        : [Environment.ProcessPath!];
}
