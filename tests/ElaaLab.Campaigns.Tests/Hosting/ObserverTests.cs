using System.Collections.Concurrent;

namespace ElaaLab.Campaigns.Tests.Hosting;

public sealed class ObserverTests
{
    private static readonly TimeSpan Guard = TimeSpan.FromMinutes(2);

    [Fact]
    public async Task An_observer_gets_every_event_in_order_with_its_run()
    {
        var observer = new Observer();
        using var lab = new Lab(more => more.AddObserver(observer));

        RunResult result = await lab.Runner.RunAsync(Campaign.Parse(Lab.Small + "points: [a, b]"), lab.Folder["out"]);

        string[] point = [nameof(PointStarted), .. Enumerable.Repeat(nameof(SweepStored), 24), nameof(PointSaved)];
        Assert.Equal(
            [nameof(RunStarted), .. point, .. point, nameof(ScanFinished), nameof(RunEnded)],
            observer.Seen.Select(happening => happening.GetType().Name));
        Assert.All(observer.Seen, happening => Assert.Same(lab.Runner.Latest, happening.Run));
        Assert.Equal([Path.Join(lab.Folder["out"], "a.h5"), Path.Join(lab.Folder["out"], "b.h5")], result.Recordings);
        Assert.Equal(lab.Samples("out/a.h5")[..101], observer.Seen.OfType<SweepStored>().First().Trace.ToArray());
    }

    [Fact]
    public async Task A_failing_observer_costs_one_warning_and_nothing_else()
    {
        var other = new Observer();
        using var lab = new Lab(more => more.AddObserver(new Observer(_ => throw new FormatException("Broken."))).AddObserver(other));

        RunResult result = await lab.Runner.RunAsync(Campaign.Parse(Lab.Small), lab.Folder["out"]);

        Assert.Equal("Observer failed, and the sweeps are unaffected. Broken.", Assert.Single(result.Warnings).Text);
        Assert.Equal(24, other.Seen.OfType<SweepStored>().Count());
    }

    [Fact]
    public async Task Observers_that_block_hold_up_no_sweep_and_are_told_if_they_fall_too_far_behind()
    {
        var scanned = new TaskCompletionSource();
        Observer[] blocked = [.. Enumerable.Range(0, 8).Select(_ => new Observer(_ => scanned.Task.Wait()))];
        using var lab = new Lab(more => Array.ForEach(blocked, observer => more.AddObserver(observer)));
        lab.During = (_, happening) => (happening is ScanFinished ? scanned.SetResult : default(Action))?.Invoke();

        await lab.RunAsync(Script.Campaign(new(), new()).Replace("points: 3", "points: 200000")).WaitAsync(Guard);

        Assert.Equal(24, lab.Events.OfType<SweepStored>().Count());
        Assert.All(blocked, observer => Assert.Equal(21, observer.Seen.OfType<SweepStored>().Count()));
        Assert.Equal(8, lab.Warnings("observer").Count(warning => warning.Text.Contains("misses sweeps", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_stop_does_not_wait_for_an_observer_that_hangs()
    {
        var released = new TaskCompletionSource();
        using var lab = new Lab(more => more.AddObserver(new Observer(_ => released.Task.Wait())));
        lab.StopAfter(3);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.RunAsync(Lab.Small).WaitAsync(Guard));
        released.SetResult();

        Assert.Contains("no longer waited for", Assert.Single(lab.Warnings("observer")).Text);
    }

    [Fact]
    public async Task A_writer_s_file_belongs_to_the_run_and_its_failure_fails_the_run_until_it_is_resumed()
    {
        var writer = new SummaryWriter { Fails = true };
        using var lab = new Lab(more => more.AddObserver(writer));

        var error = await Assert.ThrowsAsync<IOException>(() => lab.RunAsync(Lab.Small));
        writer.Fails = false;
        await lab.ResumeAsync(Lab.Small);
        string written = File.ReadAllText(lab.Folder["out/small.txt"]);
        await lab.RunAsync(Lab.Small.Replace("small", "other"), options: options => options with { Overwrite = true });

        Assert.StartsWith("No ink. The recordings are whole.", error.Message);
        Assert.Equal("small", written);
        Assert.Equal(["other.h5", "other.txt", "run.lock", "run.log", "run.state"], lab.FilesIn("out"));
    }

    [Fact]
    public async Task A_prompt_is_an_error_unless_somebody_is_said_to_be_there()
    {
        var campaign = Campaign.Parse(Lab.Small + "points: [{ name: a, prompt: Step in }]");
        using var lab = new Lab(more => more.AddObserver(new Observer(happening =>
            _ = happening is PromptRaised(var prompt) && happening.Run.Control.Confirm(prompt.Number))));

        var error = await Assert.ThrowsAsync<InputException>(() => lab.Runner.RunAsync(campaign, lab.Folder["alone"]));
        RunResult result = await lab.Runner.RunAsync(campaign, lab.Folder["out"], new() { Prompts = PromptHandling.Wait }).WaitAsync(Guard);

        Assert.StartsWith("Nobody is there to confirm 'Step in'", error.Message);
        Assert.Single(result.Recordings);
    }

    private sealed class Observer(Action<RunEvent>? act = null) : IRunObserver
    {
        public ConcurrentQueue<RunEvent> Seen { get; } = new();

        public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
        {
            act?.Invoke(happening);
            Seen.Enqueue(happening);
            return Task.CompletedTask;
        }
    }

    private sealed class SummaryWriter : IOutputWriter
    {
        public bool Fails { get; set; }

        public IEnumerable<string> Outputs(CampaignPlan plan) => plan.Points.Select(point => point.FileName + ".txt");

        public Task ObserveAsync(RunEvent happening, CancellationToken cancellation) => happening switch
        {
            PointSaved when Fails => throw new IOException("No ink."),
            PointSaved(var point, _) => File.WriteAllTextAsync(happening.Run.Reserve(point.FileName + ".txt"), point.Name, cancellation),
            _ => Task.CompletedTask,
        };
    }
}
