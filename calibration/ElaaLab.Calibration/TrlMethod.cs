using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>
/// Thru, reflect and line. The reflect must be the same on both ports and the line must be matched, but neither need be known.
/// Corrected S-parameters refer to the line's impedance, at the thru's ends if the kit defines it, and otherwise at its middle.
/// </summary>
public sealed record TrlMethod : KitMethod
{
    /// <summary>Within this many degrees of 0 or 180, a line says too little: errors grow as 1 / sin of its phase.</summary>
    private const double LeastPhase = 20;

    /// <summary>A line that is further than this, in degrees, from what its length gives is not the line that was stated.</summary>
    private const double LineMisfit = 30;

    /// <summary>The reflect's sign changes 90 degrees from what is expected of it, and is in doubt from this many.</summary>
    private const double ReflectMisfit = 60;

    /// <summary>A line's phase falls with frequency. Noise does not make it rise by this many degrees.</summary>
    private const double PhaseNoise = 2;

    /// <summary>A short or an open reflects more than this.</summary>
    private const double WeakReflect = 0.5;

    /// <summary>Whether the reflect is like the kit's open, and not like its short.</summary>
    public bool ReflectIsOpen { get; init; }

    /// <summary>How much longer the line is than the thru, in metres of air. It, or the kit's line, serves only as a check.</summary>
    public double? LineLength { get; init; }

    private protected override ErrorModel Model => ErrorModel.Trl;

    private protected override Standard[] Standards =>
        [Standard.Reflect with { Connection = Like.Connection }, Standard.Thru, Standard.Line];

    private protected override IEnumerable<Standard> Defined => [];

    private Standard Like => ReflectIsOpen ? Standard.Open : Standard.Short;

    private protected override Solution Solve(StandardSet measured, string[] parameters)
    {
        IReadOnlyList<double> frequencies = measured.Frequencies;
        var sweeps = new TwoPortSweeps(measured, parameters);
        TwoPort[] thru = sweeps.Unterminated(Standard.Thru), line = sweeps.Unterminated(Standard.Line);
        Complex[] first = Standard.Reflect.Measured(measured, 0, parameters[0]);
        Complex[] second = Standard.Reflect.Measured(measured, 1, parameters[3]);
        Complex[] passed = [.. Kit.ThruAt(frequencies).Select(s => s.S21)], expected = Like.Defined(Kit, 0, "S11", frequencies);
        TrlPoint[] points =
            [.. frequencies.Select((_, k) => TrlPoint.Solve(thru[k], line[k], (first[k], second[k]), passed[k], expected[k]))];

        // |L - 1 / L| / 2 is the sine of a lossless line's phase.
        bool[] sound = [.. points.Select(point => (point.Line - (1 / point.Line)).Magnitude / 2 >= double.SinPi(LeastPhase / 180))];
        if (!sound.Contains(true))
        {
            throw new InputException(
                $"The line ({measured.Line!.Name}) is within {LeastPhase} degrees of 0 or 180 over the whole band. "
                + "Use a line that is a quarter of a wave longer than the thru.");
        }

        if (Array.FindIndex(points, point => !point.Port1.IsUsable || !point.Port2.IsUsable) is >= 0 and var bad)
        {
            throw new InputException(
                $"At {Quantity.Format(frequencies[bad], "Hz")} the line is the same as the thru, or the reflect reflects nothing. "
                + "Check the standards, or leave that frequency out.");
        }

        Solution solution = sweeps.Solve(
            [.. points.Select(point => point.Port1)], [.. points.Select(point => point.Port2)],
            [.. passed.Select(s21 => new TwoPort(0, s21, s21, 0))],
            [.. sweeps.MissingSwitchTerms, .. Doubts(frequencies, points, sound, expected, ExpectedLine(frequencies, passed))]);
        string found = Invariant($"{Lag(points[0]):F0} to {Lag(points[^1]):F0} degrees behind the thru");
        return solution with { Findings = new() { ["line"] = found } };
    }

    private static double Lag(TrlPoint point) => (360 - double.RadiansToDegrees(point.Line.Phase)) % 360;

    private static double DegreesApart(Complex a, Complex b) => Math.Abs(double.RadiansToDegrees((a / b).Phase));

    private static IEnumerable<string> Doubts(
        IReadOnlyList<double> frequencies, TrlPoint[] points, bool[] sound, Complex[] reflect, Complex[]? line)
    {
        if (Bands.Where(frequencies, k => !sound[k]) is { } unsound)
        {
            yield return $"the line is within {LeastPhase} degrees of 0 or 180 at {unsound}, where the correction is unreliable. "
                + "Use another line there, or leave those frequencies out.";
        }

        double lead = Enumerable.Range(1, points.Length - 1).Where(k => sound[k - 1] && sound[k])
            .Sum(k => double.RadiansToDegrees((points[k].Line / points[k - 1].Line).Phase));
        if (lead > PhaseNoise)
        {
            yield return "the line comes out shorter than the thru. Check that the two were not swapped.";
        }

        if (Bands.Where(frequencies, k => sound[k] && line is not null && DegreesApart(points[k].Line, line[k]) > LineMisfit) is { } other)
        {
            yield return $"the line's phase is over {LineMisfit} degrees from what its length gives at {other}. "
                + "Check its length and a waveguide's cutoff.";
        }

        if (points.Select(point => point.Reflect.Magnitude).Median() is var size and < WeakReflect)
        {
            yield return Invariant($"the reflect comes out as only {size:F2}. Check that it was connected, to both ports.");
        }
        else if (Bands.Where(frequencies, k => sound[k] && DegreesApart(points[k].Reflect, reflect[k]) > ReflectMisfit) is { } turned)
        {
            yield return $"the reflect is over {ReflectMisfit} degrees from what was expected at {turned}, so S11 and S22 may have the "
                + "wrong sign from there on. S21 and S12 are not affected. Define its offset in a kit.";
        }
    }

    private Complex[]? ExpectedLine(IReadOnlyList<double> frequencies, Complex[] thru) => LineLength is { } length
        ? [.. frequencies.Select(f => Delay.Phasor(Waveguide.Equivalent(f, Kit.Cutoff), length / Physics.SpeedOfLight))]
        : Kit.Line?.Trace("S21", frequencies).Zip(thru, Complex.Divide).ToArray();
}
