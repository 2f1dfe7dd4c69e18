using System.Numerics;
using ElaaLab.Estimation;

namespace ElaaLab.Priors.Tests;

public sealed class WalkTests
{
    private const int Elements = 64, Steps = 24;

    private static readonly ArrayGeometry Line = ArrayGeometry.Line(Elements, 0.01);

    [Fact]
    public void All_paths_and_snapshots_of_one_passage_are_one_scene_and_missing_sweeps_are_unknown()
    {
        var (channel, estimate) = Walk([10, 20, 10]);
        channel.Sweep(0, 5).Fill(Complex.NaN);

        Pattern[] patterns = TrackedWalk.PatternsOf(channel, estimate);

        Assert.All(patterns.Index().Where(p => p.Item.Visible.Contains(false)), p => Assert.Equal(p.Index / (3 * Steps), p.Item.Scene));
        Assert.Equal([true, false, false], patterns.Take(3).Select(pattern => pattern.LineOfSight));
        Assert.Equal((false, true), (patterns[0].IsObserved(5), patterns[3].IsObserved(5)));
        Assert.Equal(20, patterns.Max(pattern => pattern.Visible.Count(visible => !visible)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void The_intervals_cover_the_population_although_each_passage_shows_one_person_many_times(int passages)
    {
        const int Repeats = 10;
        var random = new Random(1);
        int[] People(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(3, 31))];
        IsingCouplings population = Fit(Walk([.. Enumerable.Range(3, 28)])).Prior.Couplings;

        PriorFit[] fits = [.. Enumerable.Range(0, Repeats).Select(_ => Fit(Walk(People(passages))))];

        int Covered(IEnumerable<PriorFit> some) =>
            some.Count(fit => fit.Couplings[0].Beta.Contains(population.Beta) && fit.Couplings[0].Gamma.Contains(population.Gamma));
        Assert.All(fits, fit => Assert.Equal(passages, fit.Scenes));
        Assert.InRange(Covered(fits.Select(WalkIntervals.Widened)), 9, Repeats);
        Assert.Equal(passages < 10, Covered(fits) < 9);
    }

    [Fact]
    public void Taking_snapshots_four_times_as_often_does_not_narrow_the_intervals()
    {
        var (channel, estimate) = Walk([20]);
        ChannelEstimate often =
            estimate with { Snapshots = [.. estimate.Snapshots.SelectMany(snapshot => Enumerable.Repeat(snapshot, 4))] };

        PriorFit few = WalkIntervals.Widened(Fit((channel, estimate))), many = WalkIntervals.Widened(Fit((Measured(4 * Steps), often)));

        static double Width(PriorFit fit) => fit.Couplings[0].Beta.High - fit.Couplings[0].Beta.Low;
        Assert.Equal(1, Width(many) / Width(few), 0.02);
        Assert.Contains(many.Warnings, warning => warning.Contains("1 passage of", StringComparison.Ordinal));
    }

    [Fact]
    public void A_single_snapshot_or_a_reference_is_no_walk()
    {
        var options = new PriorFitOptions { Track = true };

        Assert.Contains("one snapshot", Assert.Throws<InputException>(() => PriorFitter.Fit([Measured(1)], options: options)).Message);
        Assert.Contains("walks alone", Assert.Throws<InputException>(() => PriorFitter.Fit([Measured(2)], Measured(2), options)).Message);
    }

    private static ChannelData Measured(int snapshots)
    {
        var channel = new ChannelData(Line, [28e9], snapshots);
        channel.Samples.Fill(1);
        return channel;
    }

    /// <summary>People whose shadows are so many elements wide cross three paths in turn, at 8 elements a snapshot.</summary>
    private static (ChannelData Channel, ChannelEstimate Estimate) Walk(int[] widths)
    {
        double[] Visibility(int width, int step, int path) =>
            [.. Enumerable.Range(0, Elements).Select(n => n + 16 + (27 * path) - (8 * step) is <= 0 and var at && at > -width ? 0.0 : 1)];
        return (Measured(widths.Length * Steps), new()
        {
            Method = "truth",
            NoiseVariance = 0,
            Explained = 1,
            Paths = [.. Enumerable.Range(0, 3)
                .Select(path => new PathEstimate { LineOfSight = path == 0, Angle = 0, Gain = 1, Visibility = [] })],
            Snapshots = [.. widths.SelectMany(_ => Enumerable.Range(0, Steps), (width, step) =>
                new SnapshotEstimate([.. Enumerable.Range(0, 3).Select(path => Visibility(width, step, path))], []))],
        });
    }

    private static PriorFit Fit((ChannelData Channel, ChannelEstimate Estimate) walk) =>
        new FitProcedure(new()).Fit([new Given(TrackedWalk.PatternsOf(walk.Channel, walk.Estimate))]);

    private sealed record Given(Pattern[] Patterns) : IPatternSource
    {
        public string Name => "walk";

        public double? Spacing => 0.01;

        public bool UsesEstimator => false;

        public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation) =>
            (Patterns, []);
    }
}
