namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>Where one axis must be for each element.</summary>
/// <param name="Key">The axis's key in the campaign file.</param>
/// <param name="Motor">Which motor it is.</param>
/// <param name="Readings">What it should read at each element, in metres or radians.</param>
internal sealed record AxisPath(string Key, StageAxis Motor, double[] Readings)
{
    /// <summary>How far an element may lie from where the axes can bring the antenna, in metres.</summary>
    private const double Reach = 1e-5;

    public double? Min { get; private init; }

    public double? Max { get; private init; }

    public double? Step { get; private init; }

    public bool IsRotary => Motor is RotaryAxis;

    /// <summary>The path of each axis, checked against the array's shape and the limits of travel.</summary>
    public static AxisPath[] Of(StageOptions options, ArrayGeometry array)
    {
        AxisPath?[] paths = options.Turntable is { } table
            ? [Turning(table, array), Along("z", options.Z, array, p => p.Z)]
            : [Along("x", options.X, array, p => p.X), Along("y", options.Y, array, p => p.Y), Along("z", options.Z, array, p => p.Z)];
        return [.. paths.OfType<AxisPath>().Select(path => path.Within(path.Min, path.Max, "its 'min' and 'max'"))];
    }

    /// <summary>Requires the whole path to lie between two readings.</summary>
    public AxisPath Within(double? min, double? max, string limits)
    {
        int outside = Array.FindIndex(Readings, reading => reading < min - 1e-9 || reading > max + 1e-9);
        return outside < 0
            ? this
            : throw new InputException(
                $"Element {outside + 1} needs the stage's axis '{Key}' at {Describe(Readings[outside])}, "
                + $"outside {limits} ({Describe(min)} to {Describe(max)}). "
                + $"The scan runs from {Describe(Readings.Min())} to {Describe(Readings.Max())}; "
                + "change 'first' or 'reversed', or shorten the array.");
    }

    /// <summary>For a controller that may not know its own travel.</summary>
    public void RequireLimits()
    {
        if (Min is null || Max is null)
        {
            throw new InputException(
                $"The stage's axis '{Key}' needs 'min' and 'max', so that the scan can be checked against its travel.");
        }
    }

    public string Describe(double? reading) => reading switch
    {
        null => "any",
        _ when IsRotary => Quantity.Format(Math.Round(double.RadiansToDegrees(reading.Value), 6), "deg"),
        _ => Quantity.Format(Math.Round(reading.Value * 1000, 6), "mm"),
    };

    private static AxisPath? Along(string key, LinearAxis? axis, ArrayGeometry array, Func<Point3, double> coordinate)
    {
        double[] offsets = [.. array.Positions.Select(position => coordinate(position) - coordinate(array.Positions[0]))];
        return axis is not null ? new(key, axis, Place(offsets, axis.First, axis)) { Min = axis.Min, Max = axis.Max, Step = axis.Step }
            : offsets.All(offset => Math.Abs(offset) < Reach) ? null
            : throw new InputException(
                $"The array extends along {key}, but the stage has no axis '{key}'. Add it to the selector, or change the array.");
    }

    /// <summary>Each angle follows on from the last, so that the table never winds its cable round more than the scan does.</summary>
    private static AxisPath Turning(RotaryAxis axis, ArrayGeometry array)
    {
        double[] radii = [.. array.Positions.Select(p => double.Hypot(p.X, p.Y))];
        double[] angles = [.. array.Positions.Select(p => Math.Atan2(p.Y, p.X))];
        if (radii.Max() - radii.Min() > Reach)
        {
            throw new InputException("A turntable needs elements on a circle about the z axis. Use 'shape: circle', or linear axes.");
        }

        double[] offsets = new double[angles.Length];
        for (int n = 1; n < angles.Length; n++)
        {
            offsets[n] = offsets[n - 1] + Math.IEEERemainder(angles[n] - angles[n - 1], 2 * Math.PI);
        }

        return new("turntable", axis, Place(offsets, axis.First, axis)) { Min = axis.Min, Max = axis.Max, Step = axis.Step };
    }

    private static double[] Place(double[] offsets, double first, StageAxis axis) =>
        [.. offsets.Select(offset => first + (axis.Reversed ? -offset : offset))];
}
