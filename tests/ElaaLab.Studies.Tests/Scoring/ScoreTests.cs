using ElaaLab.Estimation;
using ElaaLab.Simulation;
using ElaaLab.Studies.Scoring;
using ElaaLab.Studies.Trials;

namespace ElaaLab.Studies.Tests.Scoring;

public class ScoreTests
{
    [Fact]
    public void The_interval_of_an_RMSE_covers_the_true_one_in_19_of_20_studies()
    {
        var random = new KeyedRandom("coverage");
        ScoreInterval Study() =>
            ScoreInterval.OfMean(Enumerable.Range(0, 200).Select(_ => (Math.Pow(random.Gaussian(2).Real, 2), 1))).Root();

        Assert.InRange(Enumerable.Range(0, 1000).Select(_ => Study()).Count(rmse => rmse is { Low: <= 1, High: >= 1 }), 930, 970);
    }

    [Fact]
    public void A_lost_path_counts_as_lost_and_as_missed_and_not_in_the_RMSE()
    {
        TruePath truth = new([1, 0, 0], 1, [new(3, 6)], new(0.01, 0.0004));
        TrialResult Trial(FoundPath? found) => new(default, [truth], [new(found is null ? 0 : 1, 0, [found])]);

        var score =
            new MethodScore(
                [Trial(new([1.3, 0, 0], 0.9, [new(3, 7)])), Trial(new([1, 0.6, 0], 1.1, [new(4, 6)])), Trial(null)], 0, elements: 10);

        Assert.Equal(
            [Math.Sqrt(0.225), 0.1, 0.1, 0.02, Math.Sqrt(22.5), 0.6, 0.5, 1 / 3.0, 5 / 12.0, 1 / 18.0, 2 / 3.0],
            [
                score.Position.Value, score.Gain.Value, score.PositionBound, score.GainBound, score.OverBound, score.MedianError,
                score.Outliers, score.Lost, score.Missed.Value, score.FalseAlarms.Value, score.CountRight,
            ],
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Paths_in_one_direction_are_told_apart_by_range_and_none_is_used_twice()
    {
        static PathTruth True(double range, double angle) => new(Point3.FromPolar(range, angle), range, 1, false, []);
        static PathEstimate Found(double range) => new() { LineOfSight = false, Angle = 0.2, Range = range, Gain = 1, Visibility = [] };

        PathEstimate?[] matches = PathMatching.Match(
            [True(3, 1), True(2, 0.2), True(5, 0.2)], [Found(4.5), Found(2.1)], ArrayGeometry.Line(100, 0.005));

        Assert.Equal([null, 2.1, 4.5], matches.Select(path => path?.Range));
    }
}
