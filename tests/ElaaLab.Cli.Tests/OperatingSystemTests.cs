using ElaaLab.Campaigns.Running;
using ElaaLab.Files;

namespace ElaaLab.Cli.Tests;

/// <summary>What depends on the system, as far as Linux can show it. <c>.ci/windows</c> tries the rest under Wine.</summary>
public class OperatingSystemTests
{
    private const int SharingViolation = unchecked((int)0x80070020), DiskFull = unchecked((int)0x80070070);

    [Fact]
    public void A_change_is_tried_until_the_other_program_lets_go()
    {
        var refusals = new Queue<Exception>([new IOException("", SharingViolation), new UnauthorizedAccessException()]);
        int changes = 0;
        PatientFiles.Retry("a.h5", () => changes += refusals.TryDequeue(out Exception? refusal) ? throw refusal : 1, TimeSpan.FromHours(1));
        Assert.Equal(1, changes);
    }

    [Fact]
    public void A_file_that_stays_open_is_named_and_other_failures_are_not_waited_for()
    {
        static string Failure(int code, TimeSpan patience) =>
            Assert.Throws<IOException>(() => PatientFiles.Retry("a.h5", () => throw new IOException("Cause.", code), patience)).Message;

        Assert.StartsWith("a.h5 cannot be replaced or deleted. Close the program", Failure(SharingViolation, TimeSpan.FromSeconds(0.1)));
        Assert.Equal("Cause.", Failure(DiskFull, TimeSpan.FromHours(1)));
    }

    [SkippableFact]
    public async Task The_program_that_keeps_the_system_awake_runs_until_the_request_ends()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs a shell.");
        using var folder = new TempFolder();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        async Task UntilAsync(string file)
        {
            while (!File.Exists(folder[file]))
            {
                await Task.Delay(20, patience.Token);
            }
        }

        using (StayAwake.Through("sh", "-c", "cd \"$0\"; : >held; \"$1\"; : >released", folder.Path))
        {
            await UntilAsync("held");
            GC.Collect();
            await Task.Delay(200);
            Assert.False(File.Exists(folder["released"]));
        }

        await UntilAsync("released");
        Assert.Null(StayAwake.Through(folder["absent"]));
    }

    [Fact]
    public async Task Output_is_UTF_8_in_a_locale_that_is_not()
    {
        using var folder = new TempFolder();
        using ChildProcess tool = Tool.Start(["init", "Göteborg 测.yaml"], folder.Path, new Dictionary<string, string>
        {
            ["LC_ALL"] = "sv_SE.ISO-8859-1",
        });
        Assert.Contains("Göteborg 测.yaml", (await tool.FinishAsync()).Succeeded());
    }
}
