namespace ElaaLab.Calibration.Models;

/// <summary>The error terms at one frequency while one port drives and the other receives.</summary>
internal readonly record struct DriveErrors(
    PortErrors Port, Complex LoadMatch, Complex TransmissionTracking, Complex Isolation, Complex SwitchTerm)
{
    public static readonly string[] Names = [.. PortErrors.Names, "load_match", "transmission_tracking", "isolation", "switch_term"];

    public Complex[] Values => [.. Port.Values, LoadMatch, TransmissionTracking, Isolation, SwitchTerm];

    public static DriveErrors From(ReadOnlySpan<Complex> values) =>
        new(PortErrors.From(values), values[3], values[4], values[5], values[6]);

    /// <summary>Finds the load match and the tracking from a known thru, whose port 1 is the driven one.</summary>
    public static DriveErrors Solve(PortErrors port, TwoPort measured, TwoPort thru, Complex isolation, Complex switchTerm)
    {
        Complex across = thru.S12 * thru.S21, excess = port.Correct(measured.S11) - thru.S11;
        Complex load = excess / (across + (thru.S22 * excess));
        Complex loops = ((1 - (port.SourceMatch * thru.S11)) * (1 - (load * thru.S22))) - (port.SourceMatch * load * across);
        return new(port, load, (measured.S21 - isolation) * loops / thru.S21, isolation, switchTerm);
    }

    /// <summary>The waves into and out of the device, at the driven port (near) and at the other (far).</summary>
    public (Complex NearIn, Complex NearOut, Complex FarIn, Complex FarOut) Waves(TwoPort measured)
    {
        Complex returned = Port.Returned(measured.S11), passed = (measured.S21 - Isolation) / TransmissionTracking;
        return (1 + (Port.SourceMatch * returned), returned, LoadMatch * passed, passed);
    }
}
