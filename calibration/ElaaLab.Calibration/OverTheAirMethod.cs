namespace ElaaLab.Calibration;

/// <summary>
/// Compares each element with the spherical wave of a source, whose amplitude at the array's centre is called 1. This makes delays
/// absolute, and includes the antennas.
/// </summary>
public sealed record OverTheAirMethod : ResponseMethod
{
    /// <summary>Points closer than this, in metres, are one.</summary>
    private const double Touching = 1e-6;

    /// <summary>The source's phase centre, in the array's coordinates.</summary>
    public required Point3 Source { get; init; }

    private protected override RfCalibration SolvePorts(IReadOnlyList<StandardData> ports, ArrayGeometry array)
    {
        CheckSource(array);

        // A source in the middle of a ring has no amplitude there, so the first element stands in.
        double range = Source.DistanceTo(array.Centre) > Touching ? Source.DistanceTo(array.Centre) : Source.DistanceTo(array.Positions[0]);
        return Divide(ErrorModel.OverTheAir, ports, port =>
        {
            double distance = Source.DistanceTo(array.Positions[port]);
            return [.. ports[0].Frequencies.Select(f => range / distance * Delay.Phasor(f, distance / Physics.SpeedOfLight))];
        });
    }

    private protected override async Task<RfCalibration> MeasureAsync(GuidedProcedure guide)
    {
        CheckSource(guide.Header.Geometry);
        string instruction = $"Put the source at {Source}, in clear view of every element, and step away";
        var connection = new Connection(ConnectionKind.OverTheAir) { Source = Source };
        return SolveOn(guide.Header, await guide.ForPortsAsync(
            shared: false, element => guide.MeasureAsync($"element {element.Number}", instruction, element, connection)));
    }

    private void CheckSource(ArrayGeometry array)
    {
        if (array.Positions.Any(position => position.DistanceTo(Source) < Touching))
        {
            throw new InputException($"The source at {Source} sits on an element. Give its position in the array's coordinates.");
        }
    }
}
