using ElaaLab.Campaigns;
using ElaaLab.Emulators;

namespace ElaaLab.Plugins.Tests;

/// <summary>The other files that a campaign's points name.</summary>
public class RehearsalTests
{
    private const string Bench = $"sweep: {Rig.Sweep}\narray: {Rig.Line}\nreceiver: {Rig.Vna}\nselector: {Rig.Switch}\n";

    [Theory]
    [InlineData("[a-1, { name: a-2, calibration: high.cal }]")]
    [InlineData("{ name: a, over: { calibration: [low.cal, high.cal] } }")]
    public async Task A_points_calibration_need_not_exist_yet(string points)
    {
        using var folder = new TempFolder();
        await using Rehearsal rehearsal = await StartAsync(folder, points);
        Assert.Equal(["a-1", "a-2"], Rig.Runner.Plan(rehearsal.Campaign).Bench.Points);
        Assert.Contains(rehearsal.Notes, note => note.Contains("calibration is left out"));
    }

    [Theory]
    [InlineData("[{ name: a, estimate: { prior: room.json } }]")]
    [InlineData("[{ name: a, over: { estimate.prior: [room.json] } }]")]
    public async Task A_points_prior_is_found_from_the_copys_folder(string points)
    {
        using var folder = new TempFolder();
        string prior = folder.Write("room.json", "{}");
        await using Rehearsal rehearsal = await StartAsync(folder, points);
        CampaignPlan plan = Rig.Runner.Plan(rehearsal.Campaign);
        Assert.Contains(prior, plan.PointPlans[0].Entry.Changes);
    }

    private static Task<Rehearsal> StartAsync(TempFolder folder, string points) =>
        Rehearsal.StartAsync(Rig.Runner, Campaign.Load(folder.Write("campaign.yaml", $"{Bench}points: {points}")), folder["copy"]);
}
