namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>An axis of a controller that templates describe.</summary>
/// <param name="Path">Where it must go.</param>
/// <param name="Unit">The size of the controller's unit, in metres or radians.</param>
/// <param name="Tolerance">How far from its target it may rest, in that unit.</param>
internal sealed record SerialAxis(AxisPath Path, double Unit, double Tolerance)
{
    public AxisCommands Commands { get; } = new(AxisCommands.NameOf(Path.Motor));

    public static SerialAxis[] Of(SerialStageOptions options, ArrayGeometry array) =>
        [.. AxisPath.Of(options, array).Select(path => Of(options, path))];

    private static SerialAxis Of(SerialStageOptions options, AxisPath path)
    {
        path.RequireLimits();
        var (key, tolerance) = path.IsRotary ? ("turn_tolerance", options.TurnTolerance) : ("tolerance", options.Tolerance);
        double unit = path.Step!.Value;
        double rounding = path.Readings.Max(reading => Math.Abs((AxisCommands.Rounded(options.Move, reading / unit) * unit) - reading));
        return rounding <= tolerance
            ? new(path, unit, tolerance / unit)
            : throw new InputException(
                $"'move' rounds a position of the stage's axis '{path.Key}' by {path.Describe(rounding)}, which is more than '{key}'. "
                + $"Check 'step', give {{position}} more decimals, or raise '{key}'.");
    }
}
