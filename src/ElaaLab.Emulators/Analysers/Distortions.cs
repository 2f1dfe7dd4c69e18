namespace ElaaLab.Emulators.Analysers;

/// <summary>What one of an analyser's functions does to a trace. The amount is the setting's value, where that is a number.</summary>
internal delegate Complex[] Distortion(Complex[] trace, double[] axis, double amount);

/// <summary>The functions of a network analyser that change its complex data.</summary>
internal static class Distortions
{
    private const double FixtureDelay = 1e-9, FixtureGain = 1.2;

    /// <summary>The impulse response, in place of the frequency response.</summary>
    public static Complex[] Transform(Complex[] trace, double[] axis, double amount) => Fourier(trace, 1, 1.0 / trace.Length);

    /// <summary>Keeps the first twentieth of the impulse response.</summary>
    public static Complex[] Gate(Complex[] trace, double[] axis, double amount) =>
        Fourier([.. Transform(trace, axis, amount).Select((value, n) => n <= trace.Length / 20 ? value : 0)], -1, 1);

    /// <summary>Takes so many seconds off every path.</summary>
    public static Complex[] Delay(Complex[] trace, double[] axis, double seconds) =>
        [.. trace.Zip(axis, (value, hertz) => value * Complex.FromPolarCoordinates(1, 2 * Math.PI * hertz * seconds))];

    public static Complex[] Phase(Complex[] trace, double[] axis, double degrees) =>
        [.. trace.Select(value => value * Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees)))];

    public static Complex[] Magnitude(Complex[] trace, double[] axis, double decibels) =>
        [.. trace.Select(value => value * Math.Pow(10, decibels / 20))];

    public static Complex[] Slope(Complex[] trace, double[] axis, double decibelsPerGigahertz) =>
        [.. trace.Zip(axis, (value, hertz) => value * Math.Pow(10, decibelsPerGigahertz * hertz / 20e9))];

    /// <summary>The mean of each point and its neighbours. Like an analogue sweep's lagging IF filter, it weakens late paths.</summary>
    public static Complex[] Smooth(Complex[] trace, double[] axis, double amount) =>
        [.. trace.Select((value, k) => (trace[Math.Max(k - 1, 0)] + value + trace[Math.Min(k + 1, trace.Length - 1)]) / 3)];

    /// <summary>Divides by a stored trace, a calibration or a fixture: here, a short lossy line.</summary>
    public static Complex[] Divide(Complex[] trace, double[] axis, double amount) =>
        [.. Delay(trace, axis, FixtureDelay).Select(value => value * FixtureGain)];

    /// <summary>The series impedance that has this transmission, in a 50 ohm system.</summary>
    public static Complex[] Convert(Complex[] trace, double[] axis, double amount) => [.. trace.Select(value => 100 * (1 - value) / value)];

    /// <summary>The source is off, or the receiver is tuned away from it.</summary>
    public static Complex[] Silence(Complex[] trace, double[] axis, double amount) => new Complex[trace.Length];

    private static Complex[] Fourier(Complex[] values, int sign, double scale) =>
    [
        .. values.Select((_, n) => values.Index().Aggregate(Complex.Zero, (sum, term) =>
            sum + (term.Item * Complex.FromPolarCoordinates(scale, sign * 2 * Math.PI * n * term.Index / values.Length)))),
    ];
}
