using static System.FormattableString;

namespace ElaaLab.Calibration.Drift;

/// <summary>How the chain's phase and delay moved during a scan, as seen at a reference element. It follows steps, not the clock.</summary>
internal sealed class DriftTrack
{
    /// <summary>Phase errors of one visit, in radians, from which the reference is weak, and from which it is of no use.</summary>
    private const double Weak = 0.2, Useless = 0.5;

    /// <summary>With fewer frequencies than this, a change of delay is not looked for.</summary>
    private const int FewestForDelay = 8;

    private readonly double[] offsets, steps, phases, slopes;

    private DriftTrack(int element, double[] offsets, double[] steps, VisitAlignment visits)
    {
        (this.offsets, this.steps) = (offsets, steps);
        double sigma = Math.Sqrt(visits.PhaseVariance);
        bool usable = sigma < Useless;
        phases = usable ? Smooth(visits.Phases, visits.PhaseVariance) : new double[steps.Length];
        slopes = usable ? Smooth(visits.Slopes, visits.SlopeVariance) : new double[steps.Length];

        Excursion = phases.Max() - phases.Min();
        double delay = (slopes.Max() - slopes.Min()) / (2 * Math.PI);
        string also = delay > 0 ? Invariant($" and {delay * 1e12:G3} ps") : "";
        string moved = $"moved by {Degrees(Excursion)}{also}, which was corrected";
        Summary = $"element {element + 1}, visited {steps.Length} times, {(usable ? moved : "was too weak to follow")}";
        double largestJump = Enumerable.Range(1, steps.Length - 1)
            .Max(j => steps[j] > steps[j - 1] ? Math.Abs(phases[j] - phases[j - 1]) : 0);
        Warnings = [.. Doubts(element, sigma, largestJump)];
    }

    /// <summary>The range that the phase covered, in radians.</summary>
    public double Excursion { get; }

    public string Summary { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The drift of a recording, or null if it has fewer than two visits to a reference.</summary>
    public static DriftTrack? Of(RecordingContent recording)
    {
        IReadOnlyList<double> frequencies = recording.Header.Frequencies;
        double centre = frequencies.Average();
        double[] offsets = [.. frequencies.Select(f => f - centre)];
        VisitAlignment plain = new(offsets, withDelay: false);
        VisitAlignment? tilted = offsets.Length >= FewestForDelay ? new(offsets, withDelay: true) : null;
        List<double> steps = [];
        ReferenceSweep? last = null;
        foreach (ReferenceSweep visit in Enumerable.Range(0, recording.ReferenceCount).Select(j => recording.Reference!(j)))
        {
            // A simulation that is resumed repeats a visit exactly, which is no new measurement.
            bool repeated = visit.Stamp.Step == last?.Stamp.Step && visit.Trace.SequenceEqual(last.Trace);
            if (!repeated && visit.Trace.All(Complex.IsFinite) && visit.Trace.Any(value => value != 0))
            {
                last = visit;
                steps.Add(Math.Max(visit.Stamp.Step, steps.LastOrDefault()));
                plain.Add(visit.Trace);
                tilted?.Add(visit.Trace);
            }
        }

        return steps.Count < 2
            ? null
            : new(last!.Element, offsets, [.. steps], tilted is not null && DelayMoved(plain, tilted) ? tilted : plain);
    }

    /// <summary>
    /// Turns a sweep back to the start of the scan, by the visits on either side of it. Beyond the first and the last, their values
    /// hold.
    /// </summary>
    public void Remove(int step, Span<Complex> sweep)
    {
        int next = ~Array.BinarySearch(steps, step + 0.5), before = Math.Max(0, next - 1), after = Math.Min(next, steps.Length - 1);
        double share = before == after ? 0 : (step - steps[before]) / (steps[after] - steps[before]);
        double turn = double.Lerp(phases[before], phases[after], share) - phases[0];
        double tilt = double.Lerp(slopes[before], slopes[after], share) - slopes[0];
        for (int k = 0; k < sweep.Length; k++)
        {
            sweep[k] *= Complex.FromPolarCoordinates(1, -turn - (tilt * offsets[k]));
        }
    }

    /// <summary>Whether the slopes explain more than noise would, by four standard deviations.</summary>
    private static bool DelayMoved(VisitAlignment plain, VisitAlignment tilted)
    {
        double byChance = (tilted.Slopes.Count - 1) / 2.0;
        return plain.PhaseVariance > 1e-20
            && plain.Residual - tilted.Residual > tilted.NoiseVariance * (byChance + (4 * Math.Sqrt(byChance)));
    }

    private static string Degrees(double radians) => Invariant($"{double.RadiansToDegrees(radians):F1} degrees");

    private static IEnumerable<string> Doubts(int element, double sigma, double largestJump)
    {
        if (!(sigma < Weak))
        {
            string effect = sigma < Useless
                ? $"one visit gives the phase only to within {Degrees(sigma)}"
                : "its phase is too uncertain, so nothing was corrected";
            yield return $"the reference, element {element + 1}, is weak or its channel changed: {effect}. "
                + "Choose an element with a strong, steady signal.";
        }

        if (largestJump > Math.PI / 2)
        {
            yield return $"the phase moved by {Degrees(largestJump)} between two visits, so the sweeps between them are in doubt. "
                + "Visit the reference more often.";
        }
    }

    /// <summary>
    /// Two visits at one step have a break between them, as when a run was resumed. The chain may have jumped, so each part is
    /// smoothed alone.
    /// </summary>
    private double[] Smooth(List<double> values, double noiseVariance)
    {
        int[] starts = [.. Enumerable.Range(0, steps.Length).Where(j => j == 0 || steps[j] == steps[j - 1]), steps.Length];
        return [.. starts.Zip(starts.Skip(1))
            .SelectMany(part => TrendSmoother.Smooth(steps[part.First..part.Second], values[part.First..part.Second], noiseVariance))];
    }
}
