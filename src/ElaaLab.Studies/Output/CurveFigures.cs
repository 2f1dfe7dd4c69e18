using ScottPlot;
using ScottPlot.TickGenerators;

namespace ElaaLab.Studies.Output;

/// <summary>Each method's score against the value that the study varies, with its 95 % interval.</summary>
internal static class CurveFigures
{
    private const int MostNamedTicks = 12;

    private const float LetterWidth = 6.5f;

    /// <summary>Where the values are names, the methods stand side by side over this share of the way to the next.</summary>
    private const double GroupWidth = 0.6;

    public static Figure PositionError(StudyResults results) =>
        Error(results, "Position RMSE (m)", score => score.Position, score => score.PositionBound);

    public static Figure GainError(StudyResults results) => Error(results, "Gain RMSE", score => score.Gain, score => score.GainBound);

    public static Figure Detection(StudyResults results)
    {
        var figure = new Figure(760, 360);
        MethodLooks[] methods = MethodLooks.Detectors(results.Study);
        (string Name, Func<MethodScore, ScoreInterval> Read)[] rates =
            [("Blocked elements missed (%)", score => score.Missed), ("Clear elements called blocked (%)", score => score.FalseAlarms)];
        foreach (var (cell, (name, read)) in rates.Index())
        {
            Plot plot = Panel(figure, figure.Page.AboveKey(80, 16, 20).Cell(cell, 1, 2, 96, 0), results.Study.Axis, name);
            double[] drawn = [.. methods.SelectMany(method => Curve(plot, results, method, read, share => 100 * share))];
            double top = drawn.Append(0.01).Max();
            plot.Axes.SetLimitsY(-0.04 * top, 1.06 * top);
        }

        FigureKey.Draw(figure, figure.Page, methods.Select(method => method.Legend));
        return figure;
    }

    private static Figure Error(StudyResults results, string name, Func<MethodScore, ScoreInterval> read, Func<MethodScore, double> bound)
    {
        var figure = new Figure(680, 460);
        MethodLooks[] methods = MethodLooks.All(results.Study);
        Plot plot = Panel(figure, figure.Page.AboveKey(80, 16, 20), results.Study.Axis, name);
        Coordinates[] least = [.. Places(results.Study.Axis)
            .Select((x, value) => new Coordinates(x, Math.Log10(bound(results[value, 0])))).OrderBy(p => p.X)];
        double[] drawn =
            [
                .. methods.Reverse().SelectMany(method => Curve(plot, results, method, read, Math.Log10)),
                .. least.Select(p => p.Y).Where(double.IsFinite),
            ];
        IEnumerable<Coordinates> Level(Coordinates p) =>
            [new(p.X - (GroupWidth / 2), p.Y), new(p.X + (GroupWidth / 2), p.Y), new(p.X, double.NaN)];
        plot.Stroke(results.Study.Axis.Numbers is null ? least.SelectMany(Level) : least, FigurePalette.Ink, 1.3f, dashed: true);
        plot.Axes.Left.Logarithmic();
        plot.Axes.SetLimitsY(drawn.DefaultIfEmpty().Min() - 0.1, drawn.DefaultIfEmpty().Max() + 0.1);

        LegendItem? line = least.Any(p => p.AreReal) ? FigureKey.Line("bound", FigurePalette.Ink, 1.3f, dashed: true) : null;
        FigureKey.Draw(figure, figure.Page, [.. methods.Select(method => method.Legend), line]);
        return figure;
    }

    /// <summary>Draws one method, and returns the heights that it reaches.</summary>
    private static double[] Curve(
        Plot plot, StudyResults results, MethodLooks method, Func<MethodScore, ScoreInterval> read, Func<double, double> height)
    {
        double aside = results.Study.Axis.Numbers is null ? GroupWidth * (((method.Index + 0.5) / results.Study.Methods.Count) - 0.5) : 0;
        var points = Places(results.Study.Axis).Select((x, value) => (X: x + aside, Y: read(results[value, method.Index])))
            .OrderBy(point => point.X).ToArray();
        Coordinates[] line = [.. points.Select(point => new Coordinates(point.X, height(point.Y.Value)))];
        Coordinates[] Bar(double x, ScoreInterval y) => [new(x, height(y.Low)), new(x, height(y.High))];

        Coordinates[][] bars = [.. points.Select(point => Bar(point.X, point.Y)).Where(bar => bar.All(end => end.AreReal))];
        plot.Patches(bars, method.Colour, 1.2f);
        plot.Mark(bars.SelectMany(bar => bar), method.Colour, 6, MarkerShape.HorizontalBar);
        if (results.Study.Axis.Numbers is not null)
        {
            plot.Stroke(line, method.Colour, 1.5f);
        }

        plot.Mark(line, method.Colour, 9, method.Marker);
        return [.. line.Concat(bars.SelectMany(bar => bar)).Select(point => point.Y).Where(double.IsFinite)];
    }

    private static Plot Panel(Figure figure, FigureBox box, StudyAxis axis, string name)
    {
        // Ticks such as 0.0005 need more room than the usual label leaves.
        Plot plot = figure.Axes(box, axis.Title);
        figure.Text(name, box.Left - 62, box.Top + (box.Height / 2), Alignment.MiddleCenter).Rotation = -90;
        double[] places = Places(axis);
        double margin = axis.Numbers is not null && places.Max() > places.Min() ? 0.04 * (places.Max() - places.Min()) : 0.5;
        plot.Axes.SetLimitsX(places.Min() - margin, places.Max() + margin);
        if (axis.Numbers is null)
        {
            bool fit = axis.Texts.Max(text => text.Length) * LetterWidth * places.Length <= box.Width;
            plot.Axes.Bottom.TickGenerator = new NumericManual(
                places, [.. fit ? axis.Texts : places.Select(x => $"#{AxisTicks.Label(x + 1)}")]);
        }
        else if (places.Length <= MostNamedTicks)
        {
            plot.Axes.Bottom.TickGenerator = new NumericManual(places, [.. axis.Numbers.Select(AxisTicks.Label)]);
        }
        else if (IsLogarithmic(axis.Numbers))
        {
            plot.Axes.Bottom.Logarithmic();
        }

        return plot;
    }

    private static double[] Places(StudyAxis axis) => axis.Numbers is { } numbers
        ? [.. IsLogarithmic(numbers) ? numbers.Select(Math.Log10) : numbers]
        : [.. axis.Texts.Select((_, index) => (double)index)];

    /// <summary>Values such as 16, 32, 64, 128 and 256 would crowd at the left of an even axis.</summary>
    private static bool IsLogarithmic(IReadOnlyList<double> numbers)
    {
        double least = numbers.Min(), middle = numbers.Order().ElementAt((numbers.Count - 1) / 2);
        return numbers.Count > 2 && least > 0 && middle - least < 0.26 * (numbers.Max() - least);
    }
}
