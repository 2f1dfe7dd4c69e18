namespace ElaaLab.Cli.Tests.Studies;

public class StudyCommandTests
{
    [Fact]
    public async Task One_thread_two_threads_and_a_killed_run_give_the_same_tables()
    {
        using var study = new SmallStudy(trials: 10);
        ProcessResult one = await study.RunAsync("--out", "one", "--threads", "1");

        // More trials than it can finish, so that the kill always lands in mid-run. Their number is no part of a study's identity.
        study.Write(trials: 100_000);
        using (ChildProcess doomed = study.Start("--out", "two", "--threads", "2"))
        {
            await doomed.UntilAsync(() => study.TrialFiles("two").Any(file => new FileInfo(file).Length > 0));
        }

        study.Write(trials: 10);
        ProcessResult resumed = await study.RunAsync("--out", "two", "--threads", "2");

        Assert.Contains("20 of 20 trials", one.Error, StringComparison.Ordinal);
        Assert.Contains("of 20 trials already", resumed.Error, StringComparison.Ordinal);
        Assert.Matches(@"SNR +joint +paper +no-sns +random-sns +polar-omp +known-sns +bound\n +15 dB +0\.0", resumed.Succeeded());
        Assert.Equal(study.Accuracy("one"), study.Accuracy("two"));
        Assert.DoesNotContain("warning", one.Error, StringComparison.Ordinal);
        Assert.Equal((5, 5), (Directory.GetFiles(study["one"], "*.png").Length, Directory.GetFiles(study["one"], "*.svg").Length));
    }

    [Fact]
    public async Task Without_sbatch_the_user_is_told_where_to_run()
    {
        using var study = new SmallStudy();
        string dotnet = Outside.Program(OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        Dictionary<string, string> noTools = new() { ["PATH"] = study.Folder };
        using var tool =
            new ChildProcess(dotnet, [Tool.Assembly, "study", SmallStudy.File, "--out", "out", "--slurm"], study.Folder, noTools);

        ProcessResult result = await tool.FinishAsync();

        Assert.Equal(2, result.Status);
        Assert.Contains("login node", result.Error, StringComparison.Ordinal);
    }
}
