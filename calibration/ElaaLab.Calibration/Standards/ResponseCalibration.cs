using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>Finds each port's response as what it measured over what it should have.</summary>
/// <param name="Parameter">The trace that is the channel.</param>
/// <param name="Smoothing">The band in Hz over which the responses are averaged, or 0 to leave them as measured.</param>
internal sealed record ResponseCalibration(string Parameter = "S21", double Smoothing = 0)
{
    /// <summary>A port this many dB below the others is probably not connected.</summary>
    public const double WeakPort = 20;

    /// <summary>Points closer than this, in metres, are one.</summary>
    private const double Touching = 1e-6;

    /// <summary>At this SNR, in dB, a reference puts an error of 4 degrees on every sweep.</summary>
    private const double WeakSnr = 20;

    /// <summary>From a cable joined to each port through an attenuator.</summary>
    /// <param name="ports">A measurement for each port.</param>
    /// <param name="attenuator">The attenuator's transmission at the first port's frequencies.</param>
    /// <param name="extraDelay">The delay that the antennas add, less any of the attenuator's that its transmission leaves out.</param>
    public RfCalibration BackToBack(IReadOnlyList<Measurement> ports, Complex[] attenuator, double extraDelay = 0)
    {
        Complex[] expected = Delay.Remove(ports[0].Frequencies, attenuator, extraDelay);
        return Solve(CalibrationMethod.BackToBack, ports, _ => expected);
    }

    /// <summary>From a spherical wave whose amplitude at the array's centre is called 1.</summary>
    /// <exception cref="InputException">The source sits on the array.</exception>
    public RfCalibration OverTheAir(IReadOnlyList<Measurement> ports, ArrayGeometry array, Point3 source)
    {
        CheckSource(array, source);

        // A source in the middle of a ring has no amplitude there, so the first element stands in.
        double range = source.DistanceTo(array.Centre) > Touching ? source.DistanceTo(array.Centre) : source.DistanceTo(array.Positions[0]);
        return Solve(CalibrationMethod.OverTheAir, ports, port =>
        {
            double distance = source.DistanceTo(array.Positions[port]);
            return [.. ports[0].Frequencies.Select(f => range / distance * Delay.Phasor(f, distance / Physics.SpeedOfLight))];
        });
    }

    /// <exception cref="InputException">The source sits on an element.</exception>
    public static void CheckSource(ArrayGeometry array, Point3 source)
    {
        if (array.Positions.Any(position => position.DistanceTo(source) < Touching))
        {
            throw new InputException($"The source at {source} sits on an element. Give its position in the array's coordinates.");
        }
    }

    private static double Decibels(double power) => 10 * Math.Log10(power);

    private static string PortList(int[] indices) =>
        $"port{(indices.Length == 1 ? "" : "s")} {string.Join(", ", indices.Take(8).Select(index => index + 1))}"
        + (indices.Length > 8 ? $" and {indices.Length - 8} more" : "");

    private RfCalibration Solve(CalibrationMethod method, IReadOnlyList<Measurement> ports, Func<int, Complex[]> expected)
    {
        IReadOnlyList<double> frequencies = ports[0].Frequencies;
        Complex[][] measured = [.. ports.Select(port => port.Trace(Parameter, frequencies))];
        Complex[][][] terms =
            [.. measured.Select((trace, port) => new[] { Response(ports[port].Name, frequencies, trace, expected(port)) })];
        return new(method, frequencies, terms) { AbsoluteDelays = true, Parameters = [Parameter], Warnings = [.. Doubts(ports, measured)] };
    }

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

    private IEnumerable<string> Doubts(IReadOnlyList<Measurement> ports, Complex[][] measured)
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
