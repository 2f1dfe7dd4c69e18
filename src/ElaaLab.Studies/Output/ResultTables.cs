namespace ElaaLab.Studies.Output;

/// <summary>A study's results as CSV. Times have a table of their own, so that the other two repeat to the last digit.</summary>
internal static class ResultTables
{
    private static readonly (string Name, Func<MethodScore, double> Read)[] Columns =
    [
        .. WithInterval("position_rmse", "_m", score => score.Position),
        ("position_bound_m", score => score.PositionBound),
        ("rmse_over_bound", score => score.OverBound),
        ("median_error_m", score => score.MedianError),
        ("outliers", score => score.Outliers),
        ("lost", score => score.Lost),
        .. WithInterval("gain_rmse", "", score => score.Gain),
        ("gain_bound", score => score.GainBound),
        .. WithInterval("missed", "", score => score.Missed),
        .. WithInterval("false_alarms", "", score => score.FalseAlarms),
        ("path_count_right", score => score.CountRight),
    ];

    public static void WriteScores(StudyResults results, CsvWriter csv)
    {
        csv.Row(["key", "value", "unit", "method", "trials", .. Columns.Select(column => column.Name)]);
        foreach (var (value, method) in results.Rows)
        {
            MethodScore score = results[value, method];
            csv.Row([.. Lead(results.Study, value, method), results.Study.Trials, .. Columns.Select(column => Cell(column.Read(score)))]);
        }
    }

    public static void WriteTimes(StudyResults results, CsvWriter csv)
    {
        csv.Row("key", "value", "unit", "method", "median_seconds");
        foreach (var (value, method) in results.Rows)
        {
            csv.Row([.. Lead(results.Study, value, method), results[value, method].Seconds]);
        }
    }

    /// <summary>A row for each path of each trial and method, for the user's own statistics.</summary>
    public static void WritePaths(StudyResults results, CsvWriter csv)
    {
        csv.Row(
            "key", "value", "unit", "method", "trial", "path", "x_m", "y_m", "z_m", "error_m", "bound_m", "gain_abs", "missed",
            "false_alarms");
        foreach (var (value, method) in results.Rows)
        {
            foreach (TrialResult trial in results.TrialsAt(value))
            {
                foreach (var (path, found) in trial.Methods[method].Paths.Index())
                {
                    PathError error = PathError.Between(trial.Paths[path], found);
                    csv.Row([
                        .. Lead(results.Study, value, method), trial.Key.Trial + 1, path + 1,
                        found?.Position?[0], found?.Position?[1], found?.Position?[2],
                        Root(error.Position), Root(error.Bound?.Position), found?.Gain, error.Missed, error.FalseAlarms]);
                }
            }
        }
    }

    private static object[] Lead(Study study, int value, int method) =>
        [study.Axis.Key, study.Axis.Numbers?[value] ?? (object)study.Axis.Texts[value], study.Axis.Unit, study.Methods[method]];

    private static double? Cell(double number) => double.IsFinite(number) ? number : null;

    private static double? Root(double? square) => Cell(Math.Sqrt(square ?? double.NaN));

    private static (string, Func<MethodScore, double>)[] WithInterval(string name, string unit, Func<MethodScore, ScoreInterval> read) =>
        [
            (name + unit, score => read(score).Value),
            ($"{name}_low{unit}", score => read(score).Low),
            ($"{name}_high{unit}", score => read(score).High),
        ];
}
