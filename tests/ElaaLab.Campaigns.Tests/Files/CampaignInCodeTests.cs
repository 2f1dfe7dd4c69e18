using CsCheck;
using ElaaLab.Simulation;

namespace ElaaLab.Campaigns.Tests.Files;

public sealed class CampaignInCodeTests : IDisposable
{
    private static readonly Campaign Made = new()
    {
        Name = "small",
        Sweep = new() { Start = 27e9, Stop = 28e9, Points = 101 },
        Array = new() { Elements = 12, Spacing = 0.005 },
        Snapshots = 2,
        Selector = new("simulated-rail"),
        Receiver = new("simulated", new
        {
            scene = new Scene
            {
                User = new() { Range = 2, Angle = 20 * (Math.PI / 180), Blocked = [new(4, 6)] },
                Scatterers = [new() { Range = 3, Angle = -30 * (Math.PI / 180), Gain = 0.5 }],
            },
        }),
    };

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_campaign_made_in_code_measures_what_its_file_does_and_leaves_a_text_that_resumes_it()
    {
        await lab.RunAsync(Lab.Small, "file");
        lab.StopAfter(5);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.Runner.RunAsync(Made, lab.Folder["out"]));

        await lab.ResumeAsync(lab.Header("out/small.journal").Provenance["campaign"]);

        Assert.Equal(48, lab.Events.OfType<SweepStored>().Count());
        Assert.Equal(lab.Samples("file/small.h5"), lab.Samples("out/small.h5"));
    }

    [Fact]
    public async Task A_changed_campaign_is_recorded_as_it_was_run_and_an_unchanged_one_to_the_letter()
    {
        var loaded = Campaign.Parse("# a comment\n" + Lab.Small);

        await lab.Runner.RunAsync(loaded with { Snapshots = 3, Receiver = loaded.Receiver.With("scene.snr", "5 dB") }, lab.Folder["out"]);

        string recorded = lab.Header("out/small.h5").Provenance["campaign"];
        Assert.Equal((3, 3), (lab.Header("out/small.h5").Snapshots, Campaign.Parse(recorded).Snapshots));
        Assert.Contains("snr: 5 dB", recorded);
        Assert.Equal("# a comment\n" + Lab.Small, (loaded with { Snapshots = 2 }).ToYaml());
    }

    [Fact]
    public void A_value_that_is_set_in_code_meets_the_rules_of_a_file_and_the_rest_keeps_its_lines()
    {
        string Refusal(Campaign campaign) => Assert.Throws<InputException>(() => lab.Runner.Plan(campaign)).Message;

        Assert.Equal("A value that was set in code: 'snapshots' must be between 1 and 1000000.", Refusal(Made with { Snapshots = 0 }));
        Assert.Contains("'stop' must be above 'start'", Refusal(Made with { Sweep = Made.Sweep with { Stop = 1e9 } }));
        Assert.StartsWith(
            "a.yaml, line 9: 'angel'", Refusal(Campaign.Parse(Lab.Small.Replace("angle", "angel"), "a.yaml") with { Retries = 1 }));
    }

    [Fact]
    public void Any_text_and_any_number_come_back_from_the_text_as_they_were() =>
        Gen.Select(Gen.Char[" \n\t:,-[]{}'\"#&*!|>?%01e.~nulü"].Array[1, 8], Gen.Double[1e-9, 1e4], Gen.Int[1, 1_000_000]).Sample(
            (letters, spacing, milliseconds) =>
            {
                Campaign campaign = Made with
                {
                    Name = new(letters),
                    Array = new() { Elements = 3, Spacing = spacing },
                    DeviceTimeout = TimeSpan.FromMilliseconds(milliseconds),
                    Order = ScanOrder.Snapshot,
                };
                var read = Campaign.Parse(campaign.ToYaml());
                Assert.Equal(
                    (campaign.Name, campaign.Array, campaign.Sweep, campaign.Order), (read.Name, read.Array, read.Sweep, read.Order));
                Assert.Equal(milliseconds, read.DeviceTimeout!.Value.TotalMilliseconds, 1e-3);
            },
            seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);
}
