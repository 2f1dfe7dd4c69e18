using System.Numerics;
using ElaaLab.Analysis;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns.Tests.Running;

public sealed class UntilTests
{
    private const string Drift = "  chain: { drift: 50 deg }\ndrift: { element: 2, every: 5 }\n";

    /// <summary>Four passes of 12 elements.</summary>
    private static readonly string Short = Lab.Small.Replace("elements: 12", "elements: 48").Replace("points: 101", "points: 3")
        .Replace("name: small", "name: small\nchecks: off\norder: passes\nuntil: { position_sigma: 10 mm }");

    [Theory]
    [InlineData("")]
    [InlineData(Drift)]
    public async Task A_scan_goes_to_the_wanted_elements_and_ends_in_the_same_place_however_often_it_is_stopped(string more)
    {
        using Lab lab = With(new Judge());
        await lab.RunAsync(Short + more, "unbroken");
        int[] order = [.. lab.Events.OfType<SweepStored>().Where(sweep => sweep.Snapshot == 0).Select(sweep => sweep.Element)];
        foreach (int total in new[] { 47, 48, 49, 2 * order.Length })
        {
            lab.During = (run, happening) =>
                (happening is SweepStored && run.Status.Done == total ? run.Control.Stop : default(Action))?.Invoke();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.ResumeAsync(Short + more));
        }

        lab.During = (_, _) => { };
        await lab.ResumeAsync(Short + more);

        Assert.Equal([20, 21, 22, 23], order.Where(element => element is >= 20 and < 24).Order());
        Assert.All(order[24..], element => Assert.InRange(element, 20, 23));
        Assert.Equal(lab.Samples("unbroken/small.h5"), lab.Samples("out/small.h5"));
        MeasurementWarning why = Assert.Single(lab.Header("out/small.h5").WarningDetails, w => w.Code is "ended_early" or "unfinished");
        Assert.Contains("It is good. The other sweeps are NaN", why.Text);
        Assert.Equal(2 * order.Length, lab.Current!.CountSafeSweeps());
        Assert.Equal((2 * order.Length, 2 * order.Length), (lab.Current.Status.Done, lab.Current.Status.Total));
    }

    [Fact]
    public async Task Resuming_a_finished_run_fills_it_in_and_resuming_an_unfinished_one_does_not()
    {
        using Lab lab = With(new Judge());
        string two = Short + "points: [a, b]\n";
        await lab.RunAsync(two.Replace("until:", "#"), "whole");
        await lab.RunPartlyAsync(two, 60);
        await lab.ResumeAsync(two);
        Assert.Contains(lab.Samples("out/a.h5"), Complex.IsNaN);
        Assert.Equal(lab.Current!.CountSafeSweeps(), lab.Current.Status.Done);

        await lab.RunPartlyAsync(two, 5);
        await lab.ResumeAsync(two);

        Assert.Equal(lab.Samples("whole/a.h5"), lab.Samples("out/a.h5"));
        Assert.Equal(lab.Samples("whole/b.h5"), lab.Samples("out/b.h5"));
        Assert.DoesNotContain(lab.Header("out/b.h5").WarningDetails, warning => warning.Code is "ended_early" or "unfinished");
    }

    [Fact]
    public async Task Drift_is_still_corrected_after_elements_are_measured_again_and_the_rest_filled_in()
    {
        using Lab lab = With(new Judge());
        string clean = Short.Replace("scene: {", "scene: { snr: null,");
        await lab.RunAsync(clean.Replace("until:", "#"), "whole");
        await lab.RunAsync(clean + Drift);
        int measured = lab.Samples("out/small.h5").Count(Complex.IsFinite);

        await lab.RunAsync(clean + Drift, options: options => options with { Resume = true, Again = [new(21, 23)] });
        Assert.Equal(measured, lab.Samples("out/small.h5").Count(Complex.IsFinite));
        await lab.ResumeAsync(clean + Drift);

        Assert.All(lab.Samples("whole/small.h5").Zip(lab.Samples("out/small.h5")), pair =>
            Assert.InRange((pair.Second / pair.First).Phase, -0.02, 0.02));
    }

    [Fact]
    public async Task A_judge_that_fails_costs_one_warning_and_no_sweep()
    {
        using Lab lab = With(new Judge { Fails = true });

        await lab.RunAsync(Short);

        Assert.All(lab.Samples("out/small.h5"), sample => Assert.True(Complex.IsFinite(sample)));
        Assert.Single(lab.Warnings("analysis"));
    }

    [Theory]
    [InlineData(true, "order: passes", "order: passes", "line 4: 'until' needs the error bars")]
    [InlineData(true, "estimate: off", "estimate: { method: paper }", "line 4: 'until' needs the error bars")]
    [InlineData(true, "order: passes", "order: element", "line 4: 'until' needs 'order: passes'")]
    [InlineData(true, "10 mm", "0 mm", "line 4: 'position_sigma' must be between")]
    [InlineData(false, "estimate: off", "", "line 4: 'until' needs an estimate")]
    public void A_campaign_that_cannot_be_judged_is_refused(bool analysis, string old, string changed, string message)
    {
        using var lab = new Lab(host => _ = analysis ? host.AddAnalysis() : host);

        Assert.Contains(message, Assert.Throws<InputException>(() => lab.Load(Short.Replace(old, changed))).Message);
    }

    [Fact]
    public async Task The_analysis_ends_a_scan_with_both_edges_of_the_shadow_measured()
    {
        using var lab = new Lab(host => host.AddAnalysis());
        string campaign = Short.Replace("elements: 48", "elements: 192").Replace("points: 3", "points: 41").Replace("4-6", "71-100")
            .Replace("snapshots: 2", "").Replace("estimate: off", "estimate: { live: off }");
        lab.During = (run, happening) => (happening is PointSaved ? run.Control.Stop : default(Action))?.Invoke();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => lab.RunAsync(campaign));

        int[] measured = [.. lab.Events.OfType<SweepStored>().Select(sweep => sweep.Element + 1)];
        Assert.InRange(measured.Length, 36, 60);
        Assert.Superset(new HashSet<int> { 70, 71, 100, 101 }, measured.ToHashSet());
    }

    [Theory]
    [InlineData(0.001, 0.000, true)]
    [InlineData(0.001, 0.020, false)]
    [InlineData(0.011, 0.000, false)]
    public void An_estimate_counts_only_if_it_is_precise_and_the_halves_of_the_scan_agree(double sigma, double apart, bool enough)
    {
        var channel = new ChannelData(ArrayGeometry.Line(8, 0.005), [27e9], 1);
        channel.Samples.Fill(1);
        var content = RecordingContent.Of(channel) with { Stamp = (_, element) => new(default, element) };

        ScanVerdict verdict = EarlyEnd.Judge(new(new Confident(sigma, apart), new()), content, goal: 0.01, default);

        Assert.Equal(enough, verdict.Enough is not null);
    }

    private static Lab With(Judge judge) => new(host => host.AddObserver(judge));

    /// <summary>Wants elements 21 to 24, and is content once it has them.</summary>
    private sealed class Judge : IScanJudge
    {
        public bool Fails { get; init; }

        public Task ObserveAsync(RunEvent happening, CancellationToken cancellation) => Task.CompletedTask;

        ScanVerdict IScanJudge.Judge(CampaignPlan plan, CampaignPoint point, RecordingContent sweeps, CancellationToken cancellation)
        {
            int[] wanted = [.. Enumerable.Range(20, 4).Where(element => sweeps.Stamp!(0, element) is null)];
            return Fails
                ? throw new InvalidOperationException("No.")
                : new() { Wanted = wanted, Enough = wanted is [] ? "It is good." : null };
        }
    }

    /// <summary>Finds the user elsewhere when it lacks the first element.</summary>
    private sealed class Confident(double sigma, double apart) : Estimation.IEstimator
    {
        public string Name => "confident";

        public Estimation.ChannelEstimate Estimate(
            ChannelData channel, Estimation.EstimatorOptions? options = null, CancellationToken cancellation = default)
        {
            var user = new Estimation.PathEstimate
            {
                LineOfSight = true,
                Angle = 0,
                Gain = 1,
                Visibility = [.. Enumerable.Repeat(1.0, 8)],
                Position = new(Complex.IsNaN(channel.Sweep(0, 0)[0]) ? 2 + apart : 2, 0, 0),
                PositionCovariance = [sigma * sigma, 0, 0, 0, 0, 0, 0, 0, 0],
            };
            return new() { Method = Name, Paths = [user], NoiseVariance = 0, Explained = 1 };
        }
    }
}
