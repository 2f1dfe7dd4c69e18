namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>A status report, such as <c>&lt;Idle|MPos:1.000,2.000,0.000|Pn:XP|WCO:...&gt;</c>.</summary>
/// <param name="State">Such as Idle, Run, Hold:0 or Alarm.</param>
/// <param name="Position">The work coordinates in millimetres.</param>
/// <param name="WorkOffset">The machine coordinates of the work zero, from the last report that held them.</param>
/// <param name="Pins">A letter for each input that is pressed.</param>
internal sealed record GrblStatus(string State, double[] Position, double[]? WorkOffset, string Pins)
{
    public bool IsMoving => State.Split(':')[0] is "Run" or "Jog" or "Home" || State is "Hold:1";

    public bool IsHeld => State.Split(':')[0] is "Hold" or "Door";

    public bool IsLocked => State.StartsWith("Alarm", StringComparison.Ordinal);

    public bool IsAtMachineZero =>
        Position.Index().All(axis => Math.Abs(axis.Item + (WorkOffset?.ElementAtOrDefault(axis.Index) ?? 0)) < 0.01);

    public double this[GrblAxis axis] => axis.Index < Position.Length ? Position[axis.Index] : double.NaN;

    public double OffsetOf(GrblAxis axis) => WorkOffset?.ElementAtOrDefault(axis.Index) ?? 0;

    /// <summary>The report, or null if it is none.</summary>
    /// <param name="report">The line.</param>
    /// <param name="unit">The size of its unit in millimetres.</param>
    /// <param name="offset">The last known work offset.</param>
    public static GrblStatus? Parse(string report, double unit, double[]? offset)
    {
        string[] fields = report.Trim('<', '>').Split('|');
        offset = Coordinates("WCO:") ?? offset;
        double[]? work = Coordinates("WPos:")
            ?? Coordinates("MPos:")?.Select((machine, axis) => machine - (offset?.ElementAtOrDefault(axis) ?? 0)).ToArray();
        return work is not null && report.EndsWith('>') ? new(fields[0], work, offset, Field("Pn:") ?? "") : null;

        string? Field(string label) => fields.FirstOrDefault(field => field.StartsWith(label, StringComparison.Ordinal))?[label.Length..];

        double[]? Coordinates(string label) => Field(label)?.Split(',')
            .Select(text => double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value * unit : double.NaN).ToArray();
    }
}
