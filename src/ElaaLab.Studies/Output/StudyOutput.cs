namespace ElaaLab.Studies.Output;

/// <summary>The tables and figures of a finished study.</summary>
internal static class StudyOutput
{
    private static readonly (string File, Action<StudyResults, CsvWriter> Write)[] Tables =
        [("results.csv", ResultTables.WriteScores), ("paths.csv", ResultTables.WritePaths), ("times.csv", ResultTables.WriteTimes)];

    private static readonly (string Name, Func<StudyResults, Figure> Draw)[] Drawings =
    [
        ("positions", PositionsFigure.Draw),
        ("blockage", BlockageFigure.Draw),
        ("position-rmse", CurveFigures.PositionError),
        ("gain-rmse", CurveFigures.GainError),
        ("detection", CurveFigures.Detection),
    ];

    private static readonly (string File, Func<StudyResults, Figure> Draw)[] Figures =
        [.. Drawings.SelectMany(drawing => new[] { ($"{drawing.Name}.png", drawing.Draw), ($"{drawing.Name}.svg", drawing.Draw) })];

    public static IEnumerable<string> Files => Tables.Select(table => table.File).Concat(Figures.Select(figure => figure.File));

    /// <summary>Writes all <see cref="Files"/>, and returns a warning for each figure that could not be drawn.</summary>
    public static IReadOnlyList<string> Write(StudyResults results, string folder)
    {
        foreach (var (file, write) in Tables)
        {
            CsvWriter.Write(Path.Join(folder, file), csv => write(results, csv));
        }

        return [.. Figures.SelectMany(figure => Figure.TrySave(Path.Join(folder, figure.File), () => figure.Draw(results)))];
    }
}
