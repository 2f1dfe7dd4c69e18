using MathNet.Numerics.Statistics;

namespace ElaaLab.Calibration.Models;

/// <summary>The error terms at one frequency while one port drives and the other receives.</summary>
internal readonly record struct DriveErrors(
    PortErrors Port, Complex LoadMatch, Complex TransmissionTracking, Complex Isolation, Complex SwitchTerm)
{
    /// <summary>A thru that passes less than this share of what the ports reflect (-40 dB) is probably not connected.</summary>
    private const double WeakThru = 0.01;

    public static readonly string[] Names = [.. PortErrors.Names, "load_match", "transmission_tracking", "isolation", "switch_term"];

    public Complex[] Values => [.. Port.Values, LoadMatch, TransmissionTracking, Isolation, SwitchTerm];

    public bool IsUsable => TransmissionTracking != 0 && Values.All(Complex.IsFinite);

    public static IEnumerable<string> Doubts(IEnumerable<DriveErrors> points) =>
        points.Select(point => point.TransmissionTracking.Magnitude / point.Port.ReflectionTracking.Magnitude).Median() < WeakThru
            ? ["the thru is a weak reference, over 40 dB below the reflections. Check that the ports were joined."]
            : [];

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

    /// <summary>The enhanced response: S11 and S21 as if nothing came back from the far port. S12 and S22 are left as zero.</summary>
    public TwoPort Correct(TwoPort measured)
    {
        var waves = Waves(measured);
        return new(waves.NearOut / waves.NearIn, waves.FarOut / waves.NearIn, 0, 0);
    }

    /// <summary>The waves into and out of the device, at the driven port (near) and at the other (far).</summary>
    public (Complex NearIn, Complex NearOut, Complex FarIn, Complex FarOut) Waves(TwoPort measured)
    {
        Complex returned = Port.Returned(measured.S11), passed = (measured.S21 - Isolation) / TransmissionTracking;
        return (1 + (Port.SourceMatch * returned), returned, LoadMatch * passed, passed);
    }
}
