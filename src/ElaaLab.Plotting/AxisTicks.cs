using System.Globalization;
using ScottPlot.TickGenerators;

namespace ElaaLab.Plotting;

/// <summary>Where an axis has its ticks, and how they are labelled.</summary>
public static class AxisTicks
{
    /// <summary>A number as an axis shows it: with a true minus sign, and rounded to hide floating-point error.</summary>
    public static string Label(double value) =>
        (Math.Round(value, 12) + 0.0).ToString("G10", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>Puts a tick at each multiple of a step.</summary>
    public static void TickEvery(this IAxis axis, double step) =>
        axis.TickGenerator = new NumericFixedInterval(step) { LabelFormatter = Label };

    /// <summary>
    /// Puts a tick at each multiple of a step, rounded down to 1, 2 or 5 times a power of ten. Automatic ticks can leave
    /// a small panel with only one.
    /// </summary>
    public static void TickAtLeastEvery(this IAxis axis, double step)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(step)));
        axis.TickEvery(decade * (step / decade) switch { >= 5 => 5, >= 2 => 2, _ => 1 });
    }

    /// <summary>Labels an axis whose values were plotted as their <see cref="Math.Log10"/>.</summary>
    public static void Logarithmic(this IAxis axis)
    {
        axis.TickGenerator = new LogTicks();
        axis.MinorTickStyle.Length = 2;
        axis.MinorTickStyle.Color = FigurePalette.Frame;
    }
}
