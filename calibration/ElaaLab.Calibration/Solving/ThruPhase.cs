using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ElaaLab.Calibration.Solving;

/// <summary>
/// The transmission of a reciprocal thru, of which measurements give only the square. The root is followed from one frequency to the
/// next, which leaves one sign for the whole band. That sign is the one whose phase, continued as a straight line, is zero at 0 Hz.
/// In a waveguide sqrt(f^2 - cutoff^2) stands for the frequency throughout.
/// </summary>
internal sealed class ThruPhase
{
    /// <summary>The two roots are 180 degrees apart. A phase that is expected to within this picks one with room to spare.</summary>
    private const double Clear = Math.PI / 3;

    /// <summary>The band is averaged in so many parts, to tell ripple, which misleads the straight line, from noise.</summary>
    private const int Parts = 8;

    /// <summary>No calibrated phase is better than this (0.1 degrees), however straight it looks.</summary>
    private const double LeastRipple = Math.PI / 1800;

    /// <summary>A stated delay is taken to be right to this share.</summary>
    private const double StatedAccuracy = 0.1;

    /// <summary>
    /// Delays 1 / (2 step) apart look the same. With none stated, the shortest is taken without a word if the next is longer than any
    /// bench's cable (50 m), or if it is so small a share of that spacing that a longer thru would seldom give it by chance.
    /// </summary>
    private const double LongestCable = 250e-9, AdapterShare = 0.03;

    /// <param name="frequencies">In Hz.</param>
    /// <param name="squares">S21 squared.</param>
    /// <param name="stated">The delay that the operator expects, if any.</param>
    public ThruPhase(double[] frequencies, Complex[] squares, double? stated)
    {
        double expected = stated ?? 0;
        double rough = expected + (Delay.Of(frequencies, Delay.Remove(frequencies, squares, 2 * expected), stated is not null) / 2);
        double[] rest = [.. Delay.Remove(frequencies, squares, 2 * rough).Select(square => square.Phase / 2)];
        for (int k = 1; k < rest.Length; k++)
        {
            rest[k] = rest[k - 1] + Math.IEEERemainder(rest[k] - rest[k - 1], Math.PI);
        }

        var (atZero, slope) = rest.Length > 1 ? Fit.Line(frequencies, rest) : (rest[0], 0);
        FittedDelay = rough - (slope / Math.Tau);
        double ripple = rest.Select((phase, k) => phase - atZero - (slope * frequencies[k])).Chunk(Math.Max(1, rest.Length / Parts))
            .Select(part => part.Average()).RootMeanSquare();
        double uncertainty = 2 * Math.Max(ripple, LeastRipple) * frequencies.Mean() / frequencies.PopulationStandardDeviation();
        bool extrapolates = Math.Abs(Math.IEEERemainder(atZero, Math.PI)) + uncertainty < Clear;

        // Otherwise the sign is the one that lies nearer to the stated delay, or to none, in the middle of the band.
        double[] beyondExpected = [.. rest.Select((phase, k) => phase - (Math.Tau * frequencies[k] * (rough - expected)))];
        double sign = Math.Cos(extrapolates ? atZero : beyondExpected[rest.Length / 2]) < 0 ? -1 : 1;
        Roots = [.. rest.Select((phase, k) =>
            sign * Complex.FromPolarCoordinates(Math.Sqrt(squares[k].Magnitude), phase) * Delay.Phasor(frequencies[k], rough))];

        bool statedDecides = Math.Tau * frequencies[^1] * stated * StatedAccuracy < Clear;
        bool statedFits = beyondExpected.All(phase => sign * Math.Cos(phase) > Math.Cos(Clear));
        if (!extrapolates && !(statedDecides && statedFits))
        {
            Doubts.Add(
                "the sign of the thru's transmission cannot be known, as its phase does not lead clearly to zero at 0 Hz. S21 and S12 may "
                + "be turned by 180 degrees at all frequencies alike, which changes no delay or position. "
                + "Use a wider band, state a short thru's delay with --thru-delay, or a waveguide's --cutoff.");
        }

        CheckSteps(frequencies, rest, stated);
    }

    /// <summary>S21 at each frequency.</summary>
    public Complex[] Roots { get; }

    /// <summary>The delay that fits it best, in seconds.</summary>
    public double FittedDelay { get; }

    public List<string> Doubts { get; } = [];

    private static string Time(double seconds) => Quantity.Format(seconds, "s", 4);

    /// <summary>Whether the frequencies are close enough to follow the root, and to tell the delay.</summary>
    private void CheckSteps(double[] frequencies, double[] rest, double? stated)
    {
        double spacing = 0.5 / frequencies.Zip(frequencies.Skip(1), (low, high) => high - low).Median();
        if (rest.Zip(rest.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First) > Clear))
        {
            Doubts.Add(
                "the thru's phase jumps between neighbouring frequencies, so S21 and S12 may have the wrong sign in parts of the band. "
                + "Use more points or more averaging, or a thru with less loss and fewer echoes.");
        }
        else if (stated is null
            ? spacing < LongestCable && Math.Abs(FittedDelay) > AdapterShare * spacing
            : Math.Abs(FittedDelay - stated.Value) > spacing / 4)
        {
            Doubts.Add(
                $"the thru's delay was taken as {Time(FittedDelay)}, but at this frequency step it could differ by any multiple of "
                + $"{Time(spacing)}, and so could every corrected delay. State it to within {Time(spacing / 4)} with --thru-delay.");
        }
    }
}
