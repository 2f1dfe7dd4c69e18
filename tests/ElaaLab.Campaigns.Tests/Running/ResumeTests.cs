using System.Numerics;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class ResumeTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("order: snapshot")]
    [InlineData("  chain: { drift: 50 deg }\ndrift: { element: 2, every: 3 }")]
    [InlineData("order: passes")]
    [InlineData("  chain: { drift: 50 deg }\ndrift: { element: 2, every: 5 }\norder: passes")]
    [InlineData("  channels: 2\nchannels: blocks\norder: snapshot")]
    [InlineData("  channels: 2\n  chain: { drift: 50 deg }\nchannels: interleaved\ndrift: { element: 2, every: 3 }\norder: passes")]
    public async Task A_run_stopped_again_and_again_gives_the_same_channel_as_an_unbroken_one(string more)
    {
        await lab.RunAsync(Lab.Small + more, "unbroken");
        foreach (int sweeps in new[] { 1, 8, 7 })
        {
            lab.StopAfter(sweeps);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.ResumeAsync(Lab.Small + more));
        }

        await lab.ResumeAsync(Lab.Small + more);

        Assert.Equal(lab.Samples("unbroken/small.h5"), lab.Samples("out/small.h5"));
        Assert.False(File.Exists(lab.Folder["out/small.journal"]));
    }

    [Fact]
    public async Task After_a_device_fault_each_sweep_is_measured_exactly_once()
    {
        string failing = Lab.Small + "  faults: { kind: failure, after: 15 }";
        await Assert.ThrowsAsync<DeviceException>(() => lab.RunAsync(failing));
        Assert.Equal(15 * 101, lab.Samples("out/small.journal").Count(Complex.IsFinite));
        Assert.Contains(lab.Header("out/small.journal").Warnings, warning => warning.Contains("15 of 24", StringComparison.Ordinal));

        await lab.ResumeAsync(failing);

        var stored = lab.Events.OfType<SweepStored>().Select(sweep => (sweep.Snapshot, sweep.Element)).ToList();
        Assert.Equal(24, stored.Count);
        Assert.Distinct(stored);
    }

    [Fact]
    public async Task Transient_faults_are_repeated_and_noted()
    {
        await lab.RunAsync(Lab.Small, "clean");
        await lab.RunAsync(Lab.Small + "  faults: { kind: timeout, rate: 15% }");

        Assert.Equal(lab.Samples("clean/small.h5"), lab.Samples("out/small.h5"));
        Assert.Contains(lab.Header("out/small.h5").Events, text => text.Contains("timed out", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Retries_are_bounded()
    {
        var error = await Assert.ThrowsAsync<DeviceException>(() =>
            lab.RunAsync(Lab.Small + "  faults: { kind: timeout, elements: 3 }\nretries: 2"));

        Assert.Contains("Gave up after 3 attempts. Raise the campaign's 'retries'", error.Message);
    }

    [Fact]
    public async Task A_changed_campaign_is_refused_but_a_new_comment_or_more_retries_are_not()
    {
        lab.StopAfter(3);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.RunAsync(Lab.Small));

        var error = await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(Lab.Small.Replace("5 mm", "4 mm")));
        await lab.ResumeAsync("# tonight's scan\nretries: 9\n" + Lab.Small);

        Assert.Contains("has changed", error.Message);
        Assert.Contains("'array'", error.Message);
        Assert.All(lab.Samples("out/small.h5"), sample => Assert.True(Complex.IsFinite(sample)));
    }

    [Fact]
    public async Task A_campaign_named_after_its_file_is_not_resumed_under_another_name()
    {
        string nameless = Lab.Small.Replace("name: small", "");
        await lab.RunAsync(nameless);
        Campaign renamed = Campaign.Load(lab.Folder.Write("other.yaml", nameless));

        var error = Assert.Throws<InputException>(() => lab.Runner.Start(renamed, lab.Folder["out"], new() { Resume = true }));

        Assert.Contains("named 'campaign'", error.Message);
    }

    [Fact]
    public async Task A_request_to_measure_again_outlasts_a_stop()
    {
        lab.During = (run, happening) =>
            (happening is SweepStored { Element: 5, Snapshot: 0 } ? run.Control.Pause : default(Action))?.Invoke();
        Task running = lab.RunAsync(Lab.Small);
        while (lab.Current!.Status.State != RunState.Paused && !running.IsCompleted)
        {
            await Task.Delay(5);
        }

        await Task.Delay(50);
        lab.Current.Control.MeasureAgain([new(2, 2)]);
        lab.Current.Control.Stop();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await lab.ResumeAsync(Lab.Small);

        Assert.Equal(4, lab.Events.OfType<SweepStored>().Count(sweep => sweep.Element == 1));
    }

    [Fact]
    public async Task A_run_is_replaced_only_by_force()
    {
        await lab.RunAsync(Lab.Small);

        Assert.Contains("--resume", (await Assert.ThrowsAsync<InputException>(() => lab.RunAsync(Lab.Small))).Message);
        await lab.RunAsync(Lab.Small.Replace("snapshots: 2", "snapshots: 1"), options: o => o with { Overwrite = true });

        Assert.Equal(1, lab.Header("out/small.h5").Snapshots);
    }

    [Fact]
    public async Task A_stranger_s_file_in_the_folder_is_not_overwritten_by_resuming()
    {
        lab.Folder.Write("out/small.h5", "mine");

        await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(Lab.Small));

        Assert.Equal("mine", File.ReadAllText(lab.Folder["out/small.h5"]));
    }

    [Fact]
    public async Task Two_runs_cannot_share_a_folder()
    {
        Task first = lab.RunAsync(Lab.Small + "points: [{ name: a, prompt: Wait }]");

        var error = await Assert.ThrowsAsync<InputException>(() => lab.RunAsync(Lab.Small, options: o => o with { Overwrite = true }));
        lab.Current!.Control.Stop();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);

        Assert.Contains("in use by another run", error.Message);
    }

    [Theory]
    [InlineData("Formats", 3)]
    [InlineData("Formats/passes", 12)]
    public async Task A_run_that_version_1_left_unfinished_is_resumed(string folder, int missing)
    {
        string stored = Repository.PathTo($"tests/ElaaLab.Campaigns.Tests/{folder}"),
            campaign = File.ReadAllText(Path.Join(stored, "v1.yaml"));
        Directory.CreateDirectory(lab.Folder["out"]);
        Array.ForEach(["run.state", "v1.journal"], name => File.Copy(Path.Join(stored, name), lab.Folder["out/" + name]));
        Complex[] before = lab.Samples("out/v1.journal");

        await lab.ResumeAsync(campaign);

        Complex[] after = lab.Samples("out/v1.h5");
        Assert.Equal(missing, lab.Events.OfType<SweepStored>().Count());
        Assert.All(after, sample => Assert.True(Complex.IsFinite(sample)));
        Assert.Equal(before.Where(Complex.IsFinite), after.Where((_, index) => Complex.IsFinite(before[index])));
    }
}
