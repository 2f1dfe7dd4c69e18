using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Finds each port's response as what it measured over what it should have.</summary>
public abstract record ResponseMethod : CalibrationMethod
{
    /// <summary>A port this many dB below the others is probably not connected.</summary>
    private protected const double WeakPort = 20;

    /// <summary>At this SNR, in dB, a reference puts an error of 4 degrees on every sweep.</summary>
    private const double WeakSnr = 20;

    /// <summary>The band in Hz over which the responses are averaged, or 0 to leave them as measured.</summary>
    public double Smoothing { get; init; }

    /// <summary>The trace that is the channel, where no recording or bench names it.</summary>
    public string Parameter { get; init; } = "S21";

    /// <summary>Solves from a recording whose elements are the ports. Its raw sweeps are averaged, with any drift removed.</summary>
    /// <param name="recording">The recording of the standard.</param>
    /// <param name="name">What messages and the calibration's provenance call it.</param>
    /// <exception cref="InputException">An element was not measured, or passes nothing.</exception>
    public RfCalibration Solve(RecordingContent recording, string name = "the recording")
    {
        RecordingContent raw = Calibrator.Apply(recording, calibration: null);
        RecordingHeader header = raw.Header;
        StandardData[] ports = [.. Enumerable.Range(0, header.Geometry.Count).Select(element =>
        {
            Complex[][][] sweeps = [.. Enumerable.Range(0, header.Snapshots).Select(snapshot =>
            {
                var sweep = new Complex[header.Frequencies.Count];
                raw.Channel(snapshot, element, sweep);
                return new[] { sweep };
            }).Where(sweep => sweep[0].Any(Complex.IsFinite))];
            return sweeps.Length > 0
                ? StandardData.Mean($"{name}, element {element + 1}", header.Frequencies, [header.Parameters[0]], sweeps)
                : throw new InputException(
                    $"{name}: element {element + 1} was not measured, and every port needs its reference. Finish the run with --resume.");
        })];
        return SolveOn(recording.Header, ports).MadeFrom([name], recording.Header);
    }

    /// <summary>Solves from the file of a recording whose elements are the ports.</summary>
    /// <exception cref="InputException">The file is bad, or an element was not measured or passes nothing.</exception>
    public RfCalibration Solve(string recording)
    {
        using var opened = Recording.Open(recording);
        return Solve(opened.Content, recording);
    }

    private protected RfCalibration SolveOn(RecordingHeader bench, StandardData[] ports) =>
        (this with { Parameter = bench.Parameters is [var channel, ..] ? channel : Parameter }).SolvePorts(ports, bench.Geometry);

    private protected abstract RfCalibration SolvePorts(IReadOnlyList<StandardData> ports, ArrayGeometry array);

    /// <param name="model">The method's model.</param>
    /// <param name="ports">A measurement for each port. The first one's frequencies become the calibration's.</param>
    /// <param name="expected">What a port should have measured at those frequencies.</param>
    private protected RfCalibration Divide(ErrorModel model, IReadOnlyList<StandardData> ports, Func<int, Complex[]> expected)
    {
        IReadOnlyList<double> frequencies = ports[0].Frequencies;
        Complex[][] measured = [.. ports.Select(port => port.Trace(Parameter, frequencies))];
        Complex[][][] terms =
            [.. measured.Select((trace, port) => new[] { Response(ports[port].Name, frequencies, trace, expected(port)) })];
        return new(model, frequencies, terms) { AbsoluteDelays = true, Parameters = [Parameter], Warnings = [.. Doubts(ports, measured)] };
    }

    private static double Decibels(double power) => 10 * Math.Log10(power);

    private static string PortList(int[] indices) =>
        $"port{(indices.Length == 1 ? "" : "s")} {string.Join(", ", indices.Take(8).Select(index => index + 1))}"
        + (indices.Length > 8 ? $" and {indices.Length - 8} more" : "");

    private Complex[] Response(string name, IReadOnlyList<double> frequencies, Complex[] measured, Complex[] expected)
    {
        Complex[] response = [.. measured.Zip(expected, Complex.Divide)];
        if (Array.FindIndex(response, value => value == 0 || !Complex.IsFinite(value)) is var bad and >= 0)
        {
            throw new InputException(
                $"{name}: {Parameter} or the standard passes nothing at {Quantity.Format(frequencies[bad], "Hz")}. "
                + "Check the connection and the parameter.");
        }

        return Smoothing > 0 ? Ripple.Remove(frequencies, response, Smoothing) : response;
    }

    private IEnumerable<string> Doubts(IReadOnlyList<StandardData> ports, Complex[][] measured)
    {
        int[] Where(Func<int, bool> holds) => [.. Enumerable.Range(0, ports.Count).Where(holds)];

        // The weakest tenth of the band counts, since a notch spoils the frequencies in it.
        IReadOnlyList<double> frequencies = ports[0].Frequencies;
        double averaged = frequencies.Count < 2
            ? 1
            : Math.Clamp(Smoothing * (frequencies.Count - 1) / (frequencies[^1] - frequencies[0]), 1, frequencies.Count);
        double[] levels = [.. measured.Select(trace => Decibels(trace.Select(value => value.MagnitudeSquared()).Percentile(10)))];
        double[] snrs = [.. ports.Select(
            (port, n) => levels[n] - Decibels((port.NoiseVariance ?? Ripple.Power(frequencies, measured[n]) ?? 0) / averaged))];
        if (Where(n => snrs[n] < WeakSnr) is { Length: > 0 } noisy)
        {
            yield return Invariant($"the reference is weak on {PortList(noisy)}, with an SNR down to {snrs.Min():F0} dB. ")
                + "Its noise is copied into every sweep. Use more power or less loss, or average more sweeps.";
        }

        double typical = levels.Median();
        if (Where(n => levels[n] < typical - WeakPort) is { Length: > 0 } faint)
        {
            yield return Invariant(
                $"the reference on {PortList(faint)} is up to {typical - levels.Min():F0} dB weaker than on the others. ")
                + "Check the connection.";
        }

        if (Where(n => ports[n].Overloaded) is { Length: > 0 } overloaded)
        {
            yield return $"the receiver was overloaded on {PortList(overloaded)}. Use more attenuation.";
        }
    }
}
