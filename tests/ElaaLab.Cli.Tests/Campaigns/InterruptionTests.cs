using System.Numerics;
using System.Text.RegularExpressions;
using ElaaLab.Campaigns;

namespace ElaaLab.Cli.Tests.Campaigns;

public sealed partial class InterruptionTests : IDisposable
{
    private readonly TempFolder folder = new();

    private long JournalSize => new FileInfo(folder["out/rail.journal"]) is { Exists: true } journal ? journal.Length : 0;

    public void Dispose() => folder.Dispose();

    /// <summary>The sample without its estimate, and if asked without its pacing. Neither changes a sweep.</summary>
    internal static string Rail(bool paced)
    {
        string text = File.ReadAllText(Repository.PathTo("samples/rail.yaml")) + "estimate: off\n";
        return paced ? text : Pacing().Replace(text, "");
    }

    [SkippableFact]
    public async Task The_rail_killed_terminated_and_resumed_gives_the_channel_of_an_unbroken_run()
    {
        Repository.Require(!OperatingSystem.IsWindows(), "POSIX signals");
        string campaign = folder.Write("rail.yaml", Rail(paced: true));
        foreach (var (signal, status) in new[] { ("KILL", 137), ("TERM", 130), ("KILL", 137) })
        {
            long before = JournalSize;
            using var run = Tool.Start(["run", campaign, "--out", folder["out"], "--resume"]);
            await run.UntilAsync(() => JournalSize > before + 50_000);
            await run.SignalAsync(signal);
            Assert.Equal(status, (await run.FinishAsync()).Status);
        }

        (await Tool.RunAsync("recover", folder["out"], "--out", folder["part.h5"])).Succeeded();
        (await Tool.RunAsync("run", campaign, "--out", folder["out"], "--resume")).Succeeded();

        Complex[] unbroken = await UnbrokenAsync(), part = Samples("part.h5");
        Assert.Equal(unbroken, Samples("out/rail.h5"));
        Assert.InRange(part.Count(Complex.IsFinite), 30 * 201, 255 * 201);
        Assert.Equal(unbroken.Where((_, index) => Complex.IsFinite(part[index])), part.Where(Complex.IsFinite));
    }

    [SkippableTheory]
    [InlineData("400k", "rail.journal")]
    [InlineData("1400k", "rail.h5")]
    public async Task A_full_disk_loses_no_sweep(string size, string failing)
    {
        string unshare = Outside.Program("unshare"), campaign = folder.Write("rail.yaml", Rail(paced: false));
        Repository.Require((await ChildProcess.RunAsync(unshare, "-rm", "true")).Status == 0, "a mount namespace for a small disk");
        const string OnSmallDisk = """mkdir "$1/disk" && mount -t tmpfs -o size=$2 none "$1/disk" && dotnet "$3" run "$4" --out "$1/disk/out"; s=$?; cp -r "$1/disk/out" "$1"; exit $s""";

        ProcessResult full =
            await ChildProcess.RunAsync(unshare, "-rm", "sh", "-c", OnSmallDisk, "sh", folder.Path, size, Tool.Assembly, campaign);
        int kept = Samples("out/rail.journal").Count(Complex.IsFinite) / 201;
        (await Tool.RunAsync("run", campaign, "--out", folder["out"], "--resume")).Succeeded();

        Assert.Equal(1, full.Status);
        Assert.Contains($"{kept} of 256 sweeps are safe", full.Error);
        Assert.Contains(failing, full.Error);
        Assert.Equal(await UnbrokenAsync(), Samples("out/rail.h5"));
    }

    [Fact]
    public async Task A_second_process_is_kept_out_while_the_first_is_paused_and_then_stopped_from_the_terminal()
    {
        string campaign = folder.Write("rail.yaml", Rail(paced: true));
        using var first = Tool.Start(["run", campaign, "--out", folder["out"]]);
        await first.Input.WriteLineAsync("pause");
        await first.UntilAsync(() => first.Error.Contains("paused", StringComparison.Ordinal));

        ProcessResult second = await Tool.RunAsync("run", campaign, "--out", folder["out"], "--resume");
        await first.Input.WriteLineAsync("stop");

        Assert.Equal(2, second.Status);
        Assert.Contains("in use by another run", second.Error);
        Assert.Equal(130, (await first.FinishAsync()).Status);
    }

    [GeneratedRegex(@"  sweep_time: .*|, speed: [^}]*")]
    private static partial Regex Pacing();

    private async Task<Complex[]> UnbrokenAsync()
    {
        await BuiltIn.Runner.RunAsync(Campaign.Parse(Rail(paced: false)), folder["unbroken"]);
        return Samples("unbroken/rail.h5");
    }

    private Complex[] Samples(string file)
    {
        using var data = MeasuredData.Open(folder[file]);
        return data.Content.ReadChannel().Samples.ToArray();
    }
}
