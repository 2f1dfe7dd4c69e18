using ScottPlot;

namespace ElaaLab.Reports.Figures;

/// <summary>Each path's shadow on the array, snapshot by snapshot.</summary>
internal sealed class ShadowFigure
{
    private const int MostSnapshots = 400;

    private readonly IReadOnlyList<SnapshotEstimate> snapshots;
    private readonly ReportSection section;
    private readonly ArrayLayout layout;
    private readonly int[] shadowed, shown;

    /// <summary>The elements at each place along the array: one, or a planar array's column.</summary>
    private readonly int[][] places;

    public ShadowFigure(ReportSection section, ArrayLayout layout, int mostPaths = 12)
    {
        (this.section, this.layout, snapshots) = (section, layout, section.Estimate?.Snapshots ?? []);
        shadowed = [.. Enumerable.Range(0, section.Paths.Count).Where(path => snapshots.Any(s => s.Visibility[path].Any(p => p < 0.5)))];
        shown = [.. shadowed.Take(mostPaths)];
        double Level(int element) => layout.Geometry.Positions[element] is var p && layout.Extent.Y >= layout.Extent.X ? p.Y : p.X;
        places = IsPlanar
            ? [.. layout.Order.GroupBy(n => Math.Round(2 * (Level(n) - Level(0)) / layout.Geometry.Neighbours.Spacing))
                .OrderBy(column => column.Key).Select(column => column.ToArray())]
            : [.. layout.Order.Select(element => new[] { element })];
    }

    public bool HasContent => shown.Length > 0;

    public string Caption => $"The {(IsPlanar ? "columns" : "elements")} that are more likely blocked than not, in each snapshot. "
        + $"{shadowed.Length} of {section.Paths.Count} paths are shadowed at some time"
        + (shadowed.Length > shown.Length ? $", and the {shown.Length} strongest of them are shown." : ".") + Duration;

    private bool IsPlanar => layout.Topology == ArrayTopology.Mesh;

    private string Duration =>
        (section.Recording.Stamp?.Invoke(snapshots.Count - 1, 0)?.Time - section.Recording.Stamp?.Invoke(0, 0)?.Time)?.TotalSeconds
            is > 0 and var seconds
            ? $" From the first snapshot to the last is {PathText.Significant(seconds)} s."
            : "";

    public Figure Draw()
    {
        int columns = Math.Min(shown.Length, shown.Length > 6 ? 4 : 3), rows = (shown.Length + columns - 1) / columns;
        var figure = new Figure(Math.Min(1000, 200 + (400 * columns)), (rows * (rows > 1 ? 190 : 260)) + 84);
        Draw(figure, figure.Page, columns);
        return figure;
    }

    public void Draw(Figure figure, FigureBox area, int columns)
    {
        columns = Math.Min(columns, shown.Length);
        int rows = (shown.Length + columns - 1) / columns;
        foreach (var (cell, path) in shown.Index())
        {
            bool lowest = cell + columns >= shown.Length, leftmost = cell % columns == 0;
            Plot plot = figure.Axes(
                area.AboveKey(64, 32, 20).Cell(cell, rows, columns, 24, 36), lowest ? "Snapshot" : "",
                leftmost ? (IsPlanar ? "Column" : layout.RowLabel) : "", $"Path {path + 1}, {section.Paths[path].KindName()}");
            (plot.Axes.Bottom.TickLabelStyle.IsVisible, plot.Axes.Left.TickLabelStyle.IsVisible) = (lowest, leftmost);
            plot.Patches(Shadows(path), FigurePalette.Series(path), lineWidth: 0.5f);
            plot.Axes.SetLimits(0.5, snapshots.Count + 0.5, 0.5, places.Length + 0.5);
            plot.Axes.Bottom.TickAtLeastEvery(Math.Max(1, snapshots.Count / 3.0));
            plot.Axes.Left.TickAtLeastEvery(Math.Max(1, places.Length / 2.5));
        }

        FigureKey.Draw(figure, area, FigureKey.Patch("blocked", FigurePalette.Muted));
    }

    /// <summary>A rectangle for each run of blocked places. Of many snapshots, one stands for each stretch.</summary>
    private IEnumerable<Coordinates[]> Shadows(int path) =>
        from stretch in Enumerable.Range(0, snapshots.Count).ToArray().Groups(MostSnapshots)
        let visibility = snapshots[stretch[stretch.Count / 2]].Visibility[path]
        from run in Numbers.Runs(places.Length, place => places[place].Average(element => visibility[element]) < 0.5)
        let area = new CoordinateRect(stretch[0] + 0.5, stretch[^1] + 1.5, run.First - 0.5, run.Last + 0.5)
        select new[] { area.BottomLeft, area.BottomRight, area.TopRight, area.TopLeft };
}
