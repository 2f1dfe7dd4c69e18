using ElaaLab.Recordings;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class HookTests : IDisposable
{
    /// <summary>Notes its argument and the details, in the folder that it is started in.</summary>
    private const string Note = "[sh, -c, 'echo \"$0|$ELAALAB_EVENT|$ELAALAB_POINT|$ELAALAB_DONE/$ELAALAB_TOTAL|"
        + "$ELAALAB_RECORDING|$ELAALAB_MESSAGE\" >> notes', '$HOME; x']";

    private static readonly string Tiny = Lab.Small.Replace("points: 101", "points: 3");

    private readonly Lab lab = new();

    private string[] Notes => [.. File.ReadAllLines(lab.Folder["notes"]).Order(StringComparer.Ordinal)];

    public void Dispose() => lab.Dispose();

    [SkippableFact]
    public async Task Each_point_is_told_of_once_and_the_end_of_the_run_but_not_a_stop()
    {
        Outside.Program("sh");
        string campaign = Tiny + $"points: [a, '$(b)']\nhooks: {{ point: {Note}, finished: {Note}, failed: {Note} }}";

        await lab.RunPartlyAsync(campaign, 30);
        await lab.ResumeAsync(campaign);

        Assert.Equal(
            [
                "$HOME; x|finished|$(b)|48/48||The run is finished.",
                $"$HOME; x|point|$(b)|48/48|{lab.Folder["out/$(b).h5"]}|The point '$(b)' is saved.",
                $"$HOME; x|point|a|24/48|{lab.Folder["out/a.h5"]}|The point 'a' is saved.",
            ],
            Notes);
    }

    [SkippableFact]
    public async Task A_stall_and_a_failure_are_told_of_with_their_causes()
    {
        Outside.Program("sh");
        lab.During = (run, happening) =>
            run.Monitor.Warn(null, happening is SweepStored { Element: 1, Snapshot: 0 } ? [new(WarningCodes.Stalled, "Stuck.")] : []);

        await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(
            Tiny + $"  faults: {{ kind: failure, after: 5 }}\nhooks: {{ stalled: {Note}, finished: {Note}, failed: {Note} }}"));

        Assert.Equal(["$HOME; x|failed|small|5/24||The simulated receiver has failed.", "$HOME; x|stalled|small|3/24||Stuck."], Notes);
    }

    [SkippableFact]
    public async Task A_hook_that_hangs_floods_fails_or_is_missing_earns_a_warning_and_no_more()
    {
        Outside.Program("sh");
        await lab.RunAsync(Tiny + "points: [a, b]\n"
            + "hooks: { point: [yes], finished: [sh, -c, 'echo Why >&2; cat; exit 3'], stalled: absent, timeout: 2 s }");

        Assert.Equal(RunState.Done, lab.Current!.Status.State);
        Assert.Collection(
            lab.Warnings("hook").Select(warning => warning.Text).Order(StringComparer.Ordinal),
            text => Assert.StartsWith("The hook 'finished' ended with status 3", text),
            text => Assert.StartsWith("The hook 'point' had not finished", text),
            text => Assert.StartsWith("The hook 'stalled' names 'absent'", text));
        Assert.InRange(new FileInfo(lab.Folder["out/run.log"]).Length, 0, 10_000);
        Assert.Contains("wrote: Why", File.ReadAllText(lab.Folder["out/run.log"]));
        Assert.IsType<RunEnded>(lab.Events.Last());
    }
}
