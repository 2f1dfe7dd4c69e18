namespace ElaaLab.Cli.Tests.Campaigns;

/// <summary>The exit status and the last words when the machine fails a run.</summary>
public sealed class MachineFaultTests : IDisposable
{
    private const string Campaign = """
        sweep: { start: 27 GHz, stop: 27.02 GHz, points: 3 }
        array: { elements: 4, spacing: 5 mm }
        estimate: off
        checks: off
        receiver: { plugin: simulated, scene: { user: { range: 2 m } } }
        selector: { plugin: simulated-switch }

        """;

    /// <summary>Fails one flush of a journal, as a disk does: the next one succeeds, though the data is lost.</summary>
    private const string FailingFlush = """
        #include <errno.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <string.h>
        #include <unistd.h>
        int fsync(int file) {
            static int flushes;
            char link[64], name[4096] = "";
            snprintf(link, sizeof link, "/proc/self/fd/%d", file);
            int length = readlink(link, name, sizeof name - 1);
            if (length < 8 || strcmp(name + length - 8, ".journal") != 0 || ++flushes != atoi(getenv("FAIL_AT"))) return 0;
            errno = EIO;
            return -1;
        }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(4)]
    public async Task A_failed_flush_is_an_error_even_if_it_is_the_last(int failing)
    {
        Repository.Require(OperatingSystem.IsLinux(), "Linux");
        (await ChildProcess.RunAsync(
            Outside.Program("gcc"), "-shared", "-fPIC", folder.Write("flush.c", FailingFlush), "-o", folder["flush.so"])).Succeeded();
        using var run = Tool.Start(
            ["run", folder.Write("scan.yaml", Campaign), "--out", folder["out"]],
            environment: new Dictionary<string, string> { ["LD_PRELOAD"] = folder["flush.so"], ["FAIL_AT"] = $"{failing}" });

        ProcessResult result = await run.FinishAsync();

        Assert.Equal(1, result.Status);
        Assert.Contains("scan.journal could not be flushed", result.Error);
        Assert.Contains($"{failing - 1} of 4 sweeps are safe", result.Error);
    }

    [SkippableTheory]
    [InlineData("mount --bind -o ro out out")]
    [InlineData("chmod a-w out out/*")]
    public async Task A_folder_that_cannot_be_written_is_a_failure_and_no_bad_input(string spoil)
    {
        string unshare = Outside.Program("unshare"), setpriv = Outside.Program("setpriv");
        Repository.Require((await ChildProcess.RunAsync(unshare, "-rm", "true")).Status == 0, "a mount namespace");
        (await Tool.RunAsync("run", folder.Write("scan.yaml", Campaign), "--out", folder["out"])).Succeeded();
        string script = $"""cd "$1" && {spoil} && {setpriv} --bounding-set -all dotnet "$2" run scan.yaml --out out --resume""";

        ProcessResult result = await ChildProcess.RunAsync(unshare, "-rm", "sh", "-c", script, "sh", folder.Path, Tool.Assembly);
        (await ChildProcess.RunAsync("chmod", "-R", "u+w", folder["out"])).Succeeded();

        Assert.Equal(1, result.Status);
        Assert.Matches("elaalab: .*(Read-only|denied)", result.Error);
    }
}
