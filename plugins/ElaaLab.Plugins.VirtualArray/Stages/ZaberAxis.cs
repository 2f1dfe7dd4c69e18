namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>An axis in Zaber's terms.</summary>
/// <param name="Device">The device's address.</param>
/// <param name="Number">The axis's number on that device.</param>
/// <param name="Path">Where it must go.</param>
/// <param name="Microstep">The size of its unit, in metres or radians.</param>
internal sealed record ZaberAxis(int Device, int Number, AxisPath Path, double Microstep)
{
    public static ZaberAxis[] Of(StageOptions options, ArrayGeometry array)
    {
        ZaberAxis[] axes = [.. AxisPath.Of(options, array).Select(Of)];
        return axes.DistinctBy(axis => (axis.Device, axis.Number)).Count() == axes.Length
            ? axes
            : throw new InputException("Two of the stage's axes have the same address. Give each its 'device' or 'axis'.");
    }

    public long Target(ArrayElement element) => (long)Math.Round(Path.Readings[element.Index] / Microstep);

    private static ZaberAxis Of(AxisPath path) => new(
        path.Motor.Device,
        int.TryParse(path.Motor.Axis ?? "1", CultureInfo.InvariantCulture, out int number) && number is >= 1 and <= 9
            ? number
            : throw new InputException($"A Zaber has no axis {Instrument.Quote(path.Motor.Axis!)}. Write a number from 1 to 9 as 'axis'."),
        path,
        path.Step ?? throw new InputException(
            $"The stage's axis '{path.Key}' needs 'step', the microstep size from the device's data sheet."));
}
