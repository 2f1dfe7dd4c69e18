using ElaaLab.Studies.Trials;
using MathNet.Numerics.Statistics;

namespace ElaaLab.Studies.Scoring;

/// <summary>How one method did over all trials at one value. NaN stands for a figure that has nothing to rest on.</summary>
internal sealed class Score
{
    /// <summary>An error of more than this many times the bound's root is an outlier.</summary>
    private const double OutlierFactor = 5;

    public Score(IReadOnlyList<TrialResult> trials, int method, int elements)
    {
        PathError[][] errors = [.. trials.Select(trial => trial.Paths.Zip(trial.Methods[method].Paths, PathError.Between).ToArray())];
        Interval RootMean(Func<PathError, double?> square) =>
            Interval.OfMean(errors.Select(paths => (paths.Sum(square) ?? 0, paths.Count(path => square(path) is not null)))).Root();
        Interval Share(Func<PathError, int> events, Func<PathError, int> chances) =>
            Interval.OfShare([.. errors.Select(paths => (paths.Sum(events), paths.Sum(chances)))]);

        PathError[] all = [.. errors.SelectMany(paths => paths)];
        Position = RootMean(path => path.Position);
        Gain = RootMean(path => path.Gain);
        PositionBound = RootMean(path => path.Bound?.Position).Value;
        GainBound = RootMean(path => path.Bound?.Gain).Value;
        OverBound = RootMean(path => path.OverBound).Value;
        MedianError = all.Select(path => Math.Sqrt(path.Position ?? double.PositiveInfinity)).Median();
        Outliers = Share(path => path.OverBound > OutlierFactor * OutlierFactor ? 1 : 0, path => path.OverBound is null ? 0 : 1).Value;
        Lost = Share(path => path.Position is null ? 1 : 0, _ => 1).Value;
        Missed = Share(path => path.Missed, path => path.Blocked);
        FalseAlarms = Share(path => path.FalseAlarms, path => elements - path.Blocked);
        CountRight = trials.Average(trial => trial.Methods[method].Count == trial.Paths.Count ? 1.0 : 0);
        Seconds = trials.Select(trial => trial.Methods[method].Seconds).Median();
    }

    /// <summary>The RMSE in metres of the paths that were given a position.</summary>
    public Interval Position { get; }

    /// <summary>The RMSE of the gains' magnitudes.</summary>
    public Interval Gain { get; }

    public double PositionBound { get; }

    public double GainBound { get; }

    /// <summary>The root mean of each path's squared position error over its own bound.</summary>
    public double OverBound { get; }

    /// <summary>The median position error in metres, in which a lost path counts as infinitely wrong.</summary>
    public double MedianError { get; }

    public double Outliers { get; }

    /// <summary>The share of paths that were not reported, or were given no position.</summary>
    public double Lost { get; }

    /// <summary>The share of blocked elements that were not called blocked.</summary>
    public Interval Missed { get; }

    /// <summary>The share of clear elements that were called blocked.</summary>
    public Interval FalseAlarms { get; }

    public double CountRight { get; }

    /// <summary>The median time of one estimate.</summary>
    public double Seconds { get; }
}
