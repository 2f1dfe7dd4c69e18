using MathNet.Numerics.Statistics;

namespace ElaaLab.Studies;

/// <summary>How one method did over all trials at one value. NaN stands for a figure that has nothing to rest on.</summary>
public sealed class MethodScore
{
    /// <summary>An error of more than this many times the bound's root is an outlier.</summary>
    private const double OutlierFactor = 5;

    internal MethodScore(IReadOnlyList<TrialResult> trials, int method, int elements)
    {
        PathError[][] errors = [.. trials.Select(trial => trial.Paths.Zip(trial.Methods[method].Paths, PathError.Between).ToArray())];
        ScoreInterval RootMean(Func<PathError, double?> square) =>
            ScoreInterval.OfMean(errors.Select(paths => (paths.Sum(square) ?? 0, paths.Count(path => square(path) is not null)))).Root();
        ScoreInterval Share(Func<PathError, int> events, Func<PathError, int> chances) =>
            ScoreInterval.OfShare([.. errors.Select(paths => (paths.Sum(events), paths.Sum(chances)))]);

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
    public ScoreInterval Position { get; }

    /// <summary>The RMSE of the gains' magnitudes.</summary>
    public ScoreInterval Gain { get; }

    /// <summary>The root of the mean Cramer-Rao bound on the positions, in metres.</summary>
    public double PositionBound { get; }

    /// <summary>The root of the mean Cramer-Rao bound on the gains' magnitudes.</summary>
    public double GainBound { get; }

    /// <summary>The root mean of each path's squared position error over its own bound.</summary>
    public double OverBound { get; }

    /// <summary>The median position error in metres, in which a lost path counts as infinitely wrong.</summary>
    public double MedianError { get; }

    /// <summary>The share of positions whose error is more than five times the root of their bound.</summary>
    public double Outliers { get; }

    /// <summary>The share of paths that were not reported, or were given no position.</summary>
    public double Lost { get; }

    /// <summary>The share of blocked elements that were not called blocked.</summary>
    public ScoreInterval Missed { get; }

    /// <summary>The share of clear elements that were called blocked.</summary>
    public ScoreInterval FalseAlarms { get; }

    /// <summary>The share of trials in which the number of paths was right.</summary>
    public double CountRight { get; }

    /// <summary>The median time of one estimate, in seconds.</summary>
    public double Seconds { get; }
}
