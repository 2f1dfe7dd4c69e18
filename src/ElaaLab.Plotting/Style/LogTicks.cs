using System.Globalization;

namespace ElaaLab.Plotting.Style;

/// <summary>Ticks for an axis of logarithms: at the decades, and between them when there are few.</summary>
internal sealed class LogTicks : ITickGenerator
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public Tick[] Ticks { get; set; } = [];

    public int MaxTickCount { get; set; } = 1000;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        double low = Math.Max(range.Min, -300), high = Math.Min(range.Max, 300), decades = high - low;
        int stride = (int)Math.Max(1, Math.Ceiling(decades * 30 / Math.Max(size.Length, 30)));
        bool Labelled(int digit, int power) =>
            digit == 1 ? power % stride == 0 : decades < 0.8 || (digit is 2 or 5 && size.Length > 90 * decades && decades < 3.5);

        Ticks = !(decades > 0) ? [] : [..
            from power in Enumerable.Range((int)Math.Floor(low), (int)decades + 2)
            from digit in Enumerable.Range(1, stride == 1 ? 9 : 1)
            let position = power + Math.Log10(digit)
            where position >= low && position <= high
            select Labelled(digit, power)
                ? Tick.Major(position, Label(digit, power, plain: low > -4.5 && high < 5.5))
                : Tick.Minor(position)];
    }

    private static string Label(int digit, int power, bool plain)
    {
        string exponent = string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : Superscripts[c - '0']));
        return plain ? AxisTicks.Label(digit * Math.Pow(10, power)) : digit == 1 ? $"10{exponent}" : $"{digit}×10{exponent}";
    }
}
