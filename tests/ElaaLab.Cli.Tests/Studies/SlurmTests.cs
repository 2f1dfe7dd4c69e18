using System.Text.RegularExpressions;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Cli.Tests.Studies;

public partial class SlurmTests
{
    [SkippableFact]
    public async Task A_study_on_Slurm_reruns_only_the_missing_shard_and_agrees_with_a_local_run()
    {
        await using SlurmCluster cluster = await SlurmCluster.StartAsync();
        using var study = new SmallStudy();
        const string Output = "on the \"cluster\"";
        string[] submit = ["study", SmallStudy.File, "--out", Output, "--slurm", "--shards", "2"];
        (await study.RunAsync("--out", "local")).Succeeded();

        // Held jobs stay in the queue, where their options can be read and the second shard and the merge can be lost.
        string held = (await cluster.ToolAsync(
            study.Folder, [.. submit, "--sbatch", "-p other --hold", "--sbatch=--comment=\"it's mine\""])).Succeeded();
        string queue =
            (await cluster.RunAsync(study.Folder, "squeue", "--noheader", "--array", "--sort=i", "--format=%i %P %k %E")).Succeeded();
        ProcessResult twice = await cluster.ToolAsync(study.Folder, submit);
        (await cluster.RunAsync(study.Folder, "sh", "-c", "scancel 1_2 && scontrol release 1,2")).Succeeded();
        await cluster.DrainAsync();
        string incomplete = File.ReadAllText(study[$"{Output}/slurm/merge-2.log"]);
        string again = (await cluster.ToolAsync(study.Folder, submit)).Succeeded();
        await cluster.DrainAsync();

        Assert.StartsWith("Submitted 2 shards as job 1, and the merge as job 2.", held, StringComparison.Ordinal);
        Assert.Matches("^1_1 other it's mine .*\n1_2 other it's mine .*\n2 other it's mine afterany:1_", queue);
        Assert.Contains("scancel 1 2", twice.Error, StringComparison.Ordinal);
        Assert.Contains("lacks 4 trials", incomplete, StringComparison.Ordinal);
        Assert.StartsWith("Submitted 1 shard as", again, StringComparison.Ordinal);
        Assert.Equal(study.Accuracy("local"), study.Accuracy(Output));
        Assert.True(File.Exists(study[$"{Output}/position-rmse.svg"]));
    }

    [SkippableFact]
    public async Task Estimates_on_Slurm_rerun_only_the_recording_that_failed_and_agree_with_local_ones()
    {
        await using SlurmCluster cluster = await SlurmCluster.StartAsync();
        using var place = new SmallStudy();
        string[] estimate = ["estimate", "*.h5", "--method", "paper", "--paths", "1"];
        Save(place["a \"first\" one.h5"], seed: 1);
        File.WriteAllText(place["it's $2.h5"], "damaged");

        ProcessResult refused = await cluster.ToolAsync(place.Folder, [.. estimate, "--slurm", "--sbatch", "--partition=absent"]);
        string first = (await cluster.ToolAsync(place.Folder, [.. estimate, "--slurm"])).Succeeded();
        await cluster.DrainAsync();
        string incomplete = File.ReadAllText(Directory.GetFiles(place["estimates/slurm"], "merge-*.log").Single());
        Save(place["it's $2.h5"], seed: 2);
        string second = (await cluster.ToolAsync(place.Folder, [.. estimate, "--slurm"])).Succeeded();
        await cluster.DrainAsync();
        string local = (await cluster.ToolAsync(place.Folder, [.. estimate, "--json"])).Succeeded();

        Assert.Contains("invalid partition", refused.Error, StringComparison.OrdinalIgnoreCase);
        Assert.StartsWith("Submitted 2 shards", first, StringComparison.Ordinal);
        Assert.StartsWith("it's $2.h5 has no estimate", incomplete, StringComparison.Ordinal);
        Assert.StartsWith("Submitted 1 shard ", second, StringComparison.Ordinal);
        Assert.Equal(Seconds().Replace(local, ""), Seconds().Replace(File.ReadAllText(place["estimates/estimates.jsonl"]), ""));
    }

    private static void Save(string path, int seed) => Recording.Save(
        path,
        new SimulatedBench(new() { Seed = seed, User = new() { Range = 1, Angle = 0.3 } }, ArrayGeometry.Line(32, 0.005))
            .Channel([30e9, 30.1e9]),
        overwrite: true);

    [GeneratedRegex("\"seconds\": ?[^,]+")]
    private static partial Regex Seconds();
}
