using System.Globalization;
using ScottPlot;

namespace ElaaLab.Reports.Overview;

/// <summary>A panel for each value that any recording has, against the recordings' numbers and times.</summary>
internal sealed class TrendFigure(IReadOnlyList<OverviewRow> rows, string noun)
{
    public const string Caption = "A dot for each row of the table below. Values that cannot be determined are not drawn. "
        + "The channel statistics are those of the whole array.";

    private const int Columns = 2, MostTicks = 6;

    private static readonly int[] TickDigits = [1, 2, 5];

    private readonly bool hasHeight = rows.Any(row => Math.Abs(row.User?.Z ?? 0) > 1e-9);

    public Figure Draw()
    {
        Trend[] known = [.. Trends().Where(trend => rows.Any(row => double.IsFinite(trend.Of(row) ?? double.NaN)))];
        int lines = (known.Length + Columns - 1) / Columns;
        bool timed = rows.All(row => row.Time is not null);
        var figure = new Figure(1000, (146 * lines) + 66);
        foreach (var (index, trend) in known.Index())
        {
            FigureBox box = figure.Page.Inset(64, 32, 36, 70).Cell(index, lines, Columns, 80, 36);
            Plot plot = figure.Axes(box, heading: trend.Label);
            plot.Axes.Bottom.SetTicks([.. Ticks().Select(row => (double)row.Number)], [.. Ticks().Select(row => TickLabel(row, timed))]);
            plot.Axes.Bottom.TickLabelStyle.IsVisible = index + Columns >= known.Length;
            if (plot.Axes.Bottom.TickLabelStyle.IsVisible)
            {
                string label = timed ? $"{noun}, and when it was begun (UTC)" : noun;
                figure.Text(label, box.Left + (box.Width / 2), box.Bottom + (timed ? 52 : 36), Alignment.MiddleCenter);
            }

            DrawDots(plot, box, trend);
        }

        return figure;
    }

    private IEnumerable<Trend> Trends() =>
    [
        new("User's x (m)", row => row.User?.X, 1e-3),
        new("User's y (m)", row => row.User?.Y, 1e-3),
        new("User's z (m)", row => hasHeight ? row.User?.Z : null, 1e-3),
        new("User's angle (°)", row => row.Angle * 180 / Math.PI, 0.01),
        new("Position σ (mm)", row => 1e3 * row.UserSigma, 0.01),
        new("Paths", row => row.Paths, 2),
        new("Energy explained (%)", row => 100 * row.Explained),
        new("Elements without the direct path (%)", row => 100 * row.BlockedShare, 2),
        .. QuotedValue.All.Select(value => new Trend($"{value.Name} ({value.Unit})", row => value.Of(row.Statistics))),
        new("Warnings", row => row.Warnings, 2),
    ];

    /// <summary>Every value is in view, since an odd one is what a reader looks for. Dots on the same pixel are drawn once.</summary>
    private void DrawDots(Plot plot, FigureBox box, Trend trend)
    {
        Coordinates[] dots = [.. rows.Select(row => new Coordinates(row.Number, trend.Of(row) ?? double.NaN)).Where(dot => dot.AreReal)];
        double least = dots.Min(dot => dot.Y), most = dots.Max(dot => dot.Y), span = Math.Max(most - least, trend.LeastSpan);
        double low = Math.Max((least + most - span) / 2, least < 0 ? double.MinValue : 0);
        plot.Cloud(
            dots.DistinctBy(dot => (Math.Round(dot.X / rows.Count * box.Width), Math.Round(dot.Y / span * box.Height))),
            FigurePalette.Series(0).WithAlpha(0.8), rows.Count > 100 ? 3.5f : 5.5f);
        double margin = Math.Max(0.5, 0.01 * rows.Count);
        plot.Axes.SetLimits(1 - margin, rows.Count + margin, low - (0.08 * span), low + (1.08 * span));
        plot.Axes.Left.TickAtLeastEvery(span / 2);
    }

    /// <summary>The first row, and those whose number is a multiple of 1, 2 or 5 times a power of ten.</summary>
    private IEnumerable<OverviewRow> Ticks()
    {
        int step = Enumerable.Range(0, 9).SelectMany(_ => TickDigits, (power, digit) => digit * (int)Math.Pow(10, power))
            .First(size => rows.Count / size < MostTicks);
        return rows.Where(row => row.Number % step == 0 || (row.Number == 1 && step > 2));
    }

    private string TickLabel(OverviewRow row, bool timed)
    {
        string format = (rows.Max(each => each.Time) - rows.Min(each => each.Time))?.TotalHours switch
        {
            < 1 => "HH:mm:ss",
            < 24 => "HH:mm",
            _ => "d MMM HH:mm",
        };
        return AxisTicks.Label(row.Number) + (timed ? "\n" + row.Time?.ToString(format, CultureInfo.InvariantCulture) : "");
    }

    /// <summary>A value of each row. Its axis spans at least <paramref name="LeastSpan"/>, so that a count has whole ticks.</summary>
    private sealed record Trend(string Label, Func<OverviewRow, double?> Of, double LeastSpan = 0.1);
}
