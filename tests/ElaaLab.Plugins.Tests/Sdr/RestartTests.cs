using System.Numerics;
using ElaaLab.Campaigns;
using ElaaLab.Recordings;
using static ElaaLab.Plugins.Tests.Rig;

namespace ElaaLab.Plugins.Tests.Sdr;

/// <summary>No point may hold sweeps from two starts of a radio whose channels turn at each start.</summary>
public class RestartTests
{
    private const string Two = "channels: [1, 2], reference_channel: 4", One = "reference_channel: 4";
    private const int Snapshots = 150;

    private static readonly RunOptions Resume = new() { Resume = true };

    [Fact]
    public async Task A_run_that_was_cut_off_within_a_point_goes_on_only_once_its_journal_is_moved_away()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync("turns=1", Two, channels: 2);
        using var folder = new TempFolder();
        Campaign campaign = radio.Campaign.Campaign with { Snapshots = Snapshots };
        CampaignRun first = await CutOffAsync(radio, campaign, folder["run"]);
        string journal = Directory.GetFiles(folder["run"], "*.journal").Single();
        long kept = first.CountSafeSweeps();
        var refusal = await Assert.ThrowsAsync<DeviceException>(() => Runner.RunAsync(campaign, folder["run"], Resume, Never));
        Assert.Contains("move its .journal file", refusal.Message);
        Assert.Equal(kept, first.CountSafeSweeps());

        File.Move(journal, folder["earlier.journal"]);
        radio["ring_full"] = 0;
        await AssertResumesWithOnePhaseAsync(campaign, folder["run"]);
    }

    [Fact]
    public async Task A_drift_reference_takes_out_the_turn_of_a_single_channel()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync("turns=1", One);
        using var folder = new TempFolder();
        string text = radio.Campaign.Text.Replace("elements: 6", "elements: 1") + "\norder: snapshot\ndrift: { element: 1, every: 2 }";
        Campaign campaign = Campaign.Parse(text, folder["drift.yaml"]) with { Selector = null, Snapshots = Snapshots };
        await CutOffAsync(radio, campaign, folder["run"]);
        await AssertResumesWithOnePhaseAsync(campaign, folder["run"]);
    }

    [Theory]
    [InlineData(Two, 0, 0, false, true)]
    [InlineData(Two, 0, 1, false, false)]
    [InlineData(Two, 0, 1, true, true)]
    [InlineData(Two, 2, 0, true, false)]
    [InlineData(One, 2, 0, true, true)]
    [InlineData(One, 2, 0, false, false)]
    [InlineData(One + ", keeps_phase: true", 2, 0, false, true)]
    [InlineData("channel: 1", 2, 0, false, true)]
    public async Task A_resumed_run_begins_a_point_or_measures_the_shared_phase_again(
        string keys, int step, int channel, bool reference, bool goesOn)
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync(keys: keys, channels: keys == Two ? 2 : 1);
        await using IReceiver receiver = await radio.OpenAsync(resumed: true);
        await receiver.MeasureAsync(radio.Request(), Never);
        Task next = receiver.MeasureAsync(radio.Request(channel) with { Point = 1, Step = step, IsReference = reference }, Never);
        await (goesOn ? next : RefusedAsync(next, "another start"));
    }

    [Fact]
    public async Task A_calibration_is_not_resumed()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync();
        await using IReceiver receiver = await radio.OpenAsync(resumed: true);
        await RefusedAsync(receiver.MeasureAsync(radio.Request() with { Connection = new(ConnectionKind.BackToBack) }, Never), "--force");
    }

    [Fact]
    public async Task An_overflow_of_an_X310_earns_a_warning_between_points_and_stops_the_run_within_one()
    {
        using LoopbackRadio radio = await LoopbackRadio.StartAsync();
        radio["x310"] = 1;
        await using IReceiver receiver = await radio.OpenAsync();
        async Task AfterOverflowAsync(int point)
        {
            radio["drops"] = 1;
            await LoopbackRadio.UntilAsync(() => radio["drops"] == 0);
            await receiver.MeasureAsync(radio.Request() with { Point = point }, Never);
        }

        await AfterOverflowAsync(point: 0);
        Assert.Empty(radio.Warnings);
        await AfterOverflowAsync(point: 1);
        Assert.Contains("started again", Assert.Single(radio.Warnings));
        await RefusedAsync(AfterOverflowAsync(point: 1), "samples were lost");
    }

    private static async Task<CampaignRun> CutOffAsync(LoopbackRadio radio, Campaign campaign, string folder)
    {
        CampaignRun run = Runner.Start(campaign, folder, cancellation: Never);
        await LoopbackRadio.UntilAsync(() => run.Status.Done > 4);
        radio["rx_fails"] = 1;
        await Assert.ThrowsAsync<DeviceException>(() => run.Completion);
        (radio["rx_fails"], radio["ring_full"]) = (0, 0);
        return run;
    }

    private static async Task AssertResumesWithOnePhaseAsync(Campaign campaign, string folder)
    {
        using Recording recording = Recording.Open((await Runner.RunAsync(campaign, folder, Resume, Never)).Recordings.Single());
        ChannelData channel = recording.ReadChannel();
        Complex[] firstTone = [.. Enumerable.Range(0, Snapshots).Select(snapshot => channel.Sweep(snapshot, 0)[0])];
        Assert.All(firstTone, value => Assert.InRange(((value / firstTone[0]) - 1).Magnitude, 0, 1e-3));
    }

    private static async Task RefusedAsync(Task sweep, string expected)
    {
        var refusal = await Assert.ThrowsAsync<DeviceException>(() => sweep);
        Assert.Contains(expected, refusal.Message);
        Assert.False(refusal.IsTransient);
    }
}
