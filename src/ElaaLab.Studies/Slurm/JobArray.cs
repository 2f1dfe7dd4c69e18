using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ElaaLab.Studies.Slurm;

/// <summary>Submits a job array, and a merge that waits for it. The scripts and logs go to a folder <c>slurm</c> in the output.</summary>
internal sealed partial class JobArray(string output, string results, SlurmOptions options)
{
    private readonly string folder = Path.GetFullPath(Path.Join(output, "slurm"));

    private string JobsFile => Path.Join(folder, "jobs.txt");

    /// <summary>
    /// Refuses what would undo the array or lose its logs, and a second submission beside one that is still in the queue.
    /// </summary>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        if (options.Shards < 1 || options.Shards > SlurmOptions.MaxShards || options.Threads < 1)
        {
            throw new InputException($"Slurm takes between 1 and {SlurmOptions.MaxShards} shards, with one thread or more each.");
        }

        if (options.Sbatch.FirstOrDefault(Reserved().IsMatch) is { } reserved)
        {
            throw new InputException(
                $"--sbatch cannot pass on {reserved}, since ElaaLab writes the job array itself. Set its size with --shards.");
        }

        if (folder.Contains('\\', StringComparison.Ordinal) && !OperatingSystem.IsWindows())
        {
            throw new InputException(
                $"Slurm cannot write logs to {folder}, since it drops backslashes from their paths. Choose another --out.");
        }

        if (File.Exists(JobsFile))
        {
            // squeue fails on jobs that it has forgotten, and then prints none.
            string jobs = (await File.ReadAllTextAsync(JobsFile, cancellation)).Trim();
            if ((await RunAsync("squeue", ["--noheader", "--format=%i", $"--jobs={jobs}"], cancellation)).Output.Length > 0)
            {
                throw new InputException(
                    $"{output} has jobs in Slurm's queue. Wait for them, or end them with: scancel {jobs.Replace(',', ' ')}");
            }
        }
    }

    /// <summary>
    /// Submits <paramref name="shardScript"/> once for each of <paramref name="shards"/>, which it reads from SLURM_ARRAY_TASK_ID.
    /// </summary>
    public async Task<SlurmSubmission> SubmitAsync(
        IReadOnlyList<int> shards, string shardScript, string mergeScript, CancellationToken cancellation)
    {
        string? array = shards.Count == 0
            ? null
            : await SbatchAsync("shard", "%A-%a", shardScript, [$"--array={string.Join(',', shards)}"], cancellation);
        if (array is not null)
        {
            OutputFile.WriteText(JobsFile, array);
        }

        // With afterok, one failed shard would leave the merge pending for ever. This way it runs, and says what is missing.
        string merge = await SbatchAsync("merge", "%j", mergeScript, array is null ? [] : [$"--dependency=afterany:{array}"], cancellation);
        OutputFile.WriteText(JobsFile, array is null ? merge : $"{array},{merge}");
        return new(array, shards.Count, merge, Path.Join(output, "slurm"), results);
    }

    private async Task<string> SbatchAsync(string name, string number, string script, string[] ours, CancellationToken cancellation)
    {
        // The first command ends the part in which sbatch looks for directives, so no path can be taken for one.
        string path = Path.Join(folder, $"{name}.sh");
        OutputFile.WriteText(path, $"#!/bin/sh\nset -u\ncd {Shell.Quote(Environment.CurrentDirectory)} || exit 1\n{script}\n");

        // The later of two options holds, so the user may change the name and the log.
        string log = Path.Join(folder.Replace("%", "%%", StringComparison.Ordinal), $"{name}-{number}.log");
        var (status, printed, complaint) = await RunAsync(
            "sbatch", [$"--job-name=elaalab-{name}", $"--output={log}", .. options.Sbatch, "--parsable", .. ours, path], cancellation);
        Match job = JobNumber().Match(printed);
        return job.Success ? job.Value : throw new InputException(
            $"sbatch did not take {path} (status {status}): {complaint.ReplaceLineEndings(" ").TrimEnd('.')}. "
            + "Check the options given with --sbatch.");
    }

    private static async Task<(int Status, string Output, string Error)> RunAsync(
        string program, string[] arguments, CancellationToken cancellation)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(cancellation);
            Task<string> error = process.StandardError.ReadToEndAsync(cancellation);
            await process.WaitForExitAsync(cancellation);
            return (process.ExitCode, (await output).Trim(), (await error).Trim());
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"--slurm needs {program}, which is not on the PATH. Run this on the cluster's login node, or leave out --slurm.", error);
        }
    }

    [GeneratedRegex("^(-a|--array|--wrap)")]
    private static partial Regex Reserved();

    /// <summary>A site's own greeting may come before the number, and the cluster's name after it.</summary>
    [GeneratedRegex("^[0-9]+(?=;|$)", RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex JobNumber();
}
