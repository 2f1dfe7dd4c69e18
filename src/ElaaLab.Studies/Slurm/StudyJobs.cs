using ElaaLab.Studies.Design;
using ElaaLab.Studies.Trials;

namespace ElaaLab.Studies.Slurm;

/// <summary>Spreads a study's trials over a job array.</summary>
internal static class StudyJobs
{
    /// <summary>Submits the shards that lack a trial, and the merge that writes the tables and figures.</summary>
    public static async Task<Submission> SubmitAsync(
        Study study, StudyFolder folder, bool force, SlurmOptions options, CancellationToken cancellation)
    {
        var jobs = new JobArray(folder.Location, options);
        await jobs.CheckAsync(cancellation);
        folder.Claim(force);

        Dictionary<TrialKey, TrialResult> done = folder.Read();
        int[] shards =
            [.. study.Keys.Where(key => !done.ContainsKey(key)).Select(key => Shard.Of(study, key, options.Shards)).Distinct().Order()];
        string command =
            $"exec {Shell.Words([.. options.Tool, "study", Path.GetFullPath(study.Source), "--out", Path.GetFullPath(folder.Location)])}";
        string shard = FormattableString.Invariant(
            $"{command} --shard \"$SLURM_ARRAY_TASK_ID\" --shards {options.Shards} {Shell.Threads(options.Threads)}");
        return await jobs.SubmitAsync(shards, shard, $"{command} --merge", cancellation);
    }
}
