namespace ElaaLab.Campaigns.Tests.Running;

/// <summary>Which edits of a campaign a resume takes.</summary>
public sealed class EditTests : IDisposable
{
    private readonly Lab lab = new();
    private readonly string campaign;

    public EditTests() => campaign = Script.Campaign(new(), new())
        .Replace("receiver: { plugin: scripted,", "receiver: { plugin: scripted, resource: COM3, gain: { min: 1, timeout: 1 s },")
        + "points: [a, b, c]\n";

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("27 GHz", "27000 MHz")]
    [InlineData("spacing: 5 mm", "Spacing: 0.5 cm, shape: line")]
    [InlineData("points: 3", "points: 3, averages: 1")]
    [InlineData("snapshots: 2", "snapshots: 2\norder: element\nretries: 9\ndevice_timeout: 2 h")]
    [InlineData("timeout: 1 s", "timeout: 1000 ms, margin: 4")]
    [InlineData("resource: COM3", "resource: COM4, patience: 7")]
    [InlineData("checks: off", "checks: { min_snr: 10 dB }")]
    [InlineData("estimate: off", "estimate: { live: off, paths: 1 }")]
    [InlineData("[a, b, c]", "[first, a, b, c, last]")]
    [InlineData("[a, b, c]", "[{ name: a, prompt: Step out }, b]")]
    public async Task An_edit_that_changes_no_sweep_is_taken(string before, string after)
    {
        await lab.RunPartlyAsync(campaign, 30);
        Assert.Contains(before, campaign);

        await lab.ResumeAsync(campaign.Replace(before, after));

        var stored = lab.Events.OfType<SweepStored>().Select(sweep => (sweep.Point.Name, sweep.Snapshot, sweep.Element)).ToList();
        Assert.Equal(lab.Current!.Status.Total, stored.Count);
        Assert.Distinct(stored);
    }

    [Theory]
    [InlineData("27.02 GHz", "27.020001 GHz", "'sweep.stop'")]
    [InlineData("points: 3", "points: 3, power: 0 dBm", "'sweep.power'")]
    [InlineData("5 mm", "5.001 mm", "'array'")]
    [InlineData("snapshots: 2", "snapshots: 2\norder: snapshot", "'order'")]
    [InlineData("snapshots: 2", "snapshots: 2\ndrift: {}", "'drift'")]
    [InlineData("min: 1", "min: 2", "'receiver.gain.min'")]
    [InlineData("timeout: 1 s", "timeout: 2 s", "'receiver.gain.timeout'")]
    [InlineData("gain:", "travel:", "'receiver.gain'")]
    [InlineData("[a, b, c]", "[a, bee, c]", "its point 'b'")]
    [InlineData("name: small", "name: tuesday", "named 'small'")]
    public async Task Any_other_is_refused_by_its_key(string before, string after, string key)
    {
        await lab.RunPartlyAsync(campaign, 30);

        var error = await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(campaign.Replace(before, after)));

        Assert.Contains(key, error.Message);
        await lab.ResumeAsync(campaign);
    }

    [Fact]
    public async Task A_file_of_positions_is_compared_by_its_positions()
    {
        string fromFile = campaign.Replace("elements: 12, spacing: 5 mm", "file: a.csv");
        lab.Folder.Write("a.csv", "x_mm,y_mm,z_mm\n0,0,0\n0,5,0\n0,10,0\n");
        await lab.RunPartlyAsync(fromFile, 2);

        lab.Folder.Write("a.csv", "x_mm,y_mm,z_mm\n0,0,0\n0,5,0\n0,11,0\n");
        lab.Folder.Write("b.csv", "x_m,y_m,z_m\n0,0,0\n0,0.005,0\n0,0.01,0\n");

        Assert.Contains("'array'", (await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(fromFile))).Message);
        await lab.ResumeAsync(fromFile.Replace("a.csv", "b.csv"));
    }

    [Fact]
    public async Task A_simulated_point_is_not_finished_with_other_blockage()
    {
        string drawn = Lab.Small.Replace("scene: {", "scene: { blocked_share: 0.3,");
        await lab.RunPartlyAsync(drawn + "points: [a]", 3);

        var error = await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(drawn + "points: [first, a]"));

        Assert.Contains("Add points at its end", error.Message);
    }

    [Fact]
    public void Drift_is_refused_for_a_receiver_that_replays()
    {
        var error = Assert.Throws<InputException>(() => lab.Load(campaign.Replace("COM3", "captures") + "drift: { every: 3 }"));

        Assert.Contains("line 10: The receiver 'scripted' replays captures", error.Message);
    }
}
