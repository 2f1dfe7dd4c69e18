namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>An axis in GRBL's terms.</summary>
/// <param name="Letter">Its letter in G-code.</param>
/// <param name="Path">Where it must go.</param>
/// <param name="Unit">What GRBL takes for a millimetre, in metres or radians.</param>
/// <param name="Feed">Its speed in those units per minute.</param>
internal sealed record GrblAxis(char Letter, AxisPath Path, double Unit, double Feed)
{
    private const string Letters = "XYZABC";

    /// <summary>Its place in status reports and among the settings.</summary>
    public int Index => Letters.IndexOf(Letter, StringComparison.Ordinal);

    /// <summary>Where it goes for each element, in GRBL's units.</summary>
    public double[] Targets { get; } = [.. Path.Readings.Select(reading => reading / Unit)];

    public static GrblAxis[] Of(GrblOptions options, ArrayGeometry array)
    {
        GrblAxis[] axes = [.. AxisPath.Of(options, array).Select(path => Of(options, path))];
        bool IsHomed(GrblAxis axis) => options.HomeCommand.Any(command => command is "$H" || command[2..].Contains(axis.Letter));
        if (options.Home && axes.FirstOrDefault(axis => !IsHomed(axis)) is { } left)
        {
            throw new InputException($"'home_command' does not home the axis {left.Letter}. Add $H{left.Letter} to it.");
        }

        return axes.DistinctBy(axis => axis.Letter).Count() == axes.Length
            ? axes
            : throw new InputException("Two of the stage's axes have the same letter. Give each its 'axis', such as X and Y.");
    }

    private static GrblAxis Of(GrblOptions options, AxisPath path)
    {
        path.RequireLimits();
        double unit = path.Step ?? (path.IsRotary ? double.DegreesToRadians(1) : 1e-3);
        return (path.Motor.Axis ?? "X").Trim().ToUpperInvariant() is [var letter] && Letters.Contains(letter, StringComparison.Ordinal)
            ? new(letter, path, unit, (path.IsRotary ? options.TurnSpeed : options.Speed) / unit * 60)
            : throw new InputException(
                $"GRBL has no axis {Instrument.Quote(path.Motor.Axis!)}. Write one of X, Y, Z, A, B and C as 'axis'.");
    }
}
