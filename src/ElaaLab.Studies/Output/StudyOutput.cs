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

    private static readonly string[] Formats = ["png", "svg"];

    public static IEnumerable<string> Files =>
        Tables.Select(table => table.File).Concat(Drawings.SelectMany(drawing => Formats.Select(format => $"{drawing.Name}.{format}")));

    /// <summary>Writes all <see cref="Files"/>, and returns a warning for each figure that could not be drawn.</summary>
    public static IReadOnlyList<string> Write(StudyResults results, string folder)
    {
        foreach (var (file, write) in Tables)
        {
            CsvWriter.Write(Path.Join(folder, file), csv => write(results, csv));
        }

        return [.. Drawings
            .SelectMany(drawing =>
                Formats.Select(format => Figure.TrySave(Path.Join(folder, $"{drawing.Name}.{format}"), () => drawing.Draw(results))))
            .OfType<string>()];
    }
}
