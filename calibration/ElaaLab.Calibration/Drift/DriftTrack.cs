using System.Numerics;
using ElaaLab.Recordings;
using MathNet.Numerics.Interpolation;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>How the chain's phase and delay moved during a scan, as seen at a reference element. It follows steps, not the clock.</summary>
internal sealed class DriftTrack
{
    /// <summary>Phase errors of one visit, in radians, from which the reference is weak, and from which it is of no use.</summary>
    private const double Weak = 0.2, Useless = 0.5;

    /// <summary>With fewer frequencies than this, a change of delay is not looked for.</summary>
    private const int FewestForDelay = 8;

    private readonly double[] offsets, steps;
    private readonly LinearSpline phase, slope;

    private DriftTrack(int element, double[] offsets, double[] steps, VisitAlignment visits)
    {
        (this.offsets, this.steps) = (offsets, steps);
        double sigma = Math.Sqrt(visits.PhaseVariance);
        bool usable = sigma < Useless;
        double[] phases = usable ? TrendSmoother.Smooth(steps, visits.Phases, visits.PhaseVariance) : new double[steps.Length];
        double[] slopes = usable ? TrendSmoother.Smooth(steps, visits.Slopes, visits.SlopeVariance) : new double[steps.Length];
        phase = LinearSpline.InterpolateSorted(steps, [.. phases.Select(value => value - phases[0])]);
        slope = LinearSpline.InterpolateSorted(steps, [.. slopes.Select(value => value - slopes[0])]);

        Excursion = phases.Max() - phases.Min();
        double delay = (slopes.Max() - slopes.Min()) / (2 * Math.PI);
        string moved = Invariant($"moved by {Degrees(Excursion)}{(delay > 0 ? Invariant($" and {delay * 1e12:G3} ps") : "")}, which was corrected");
        Summary = $"element {element + 1}, visited {steps.Length} times, {(usable ? moved : "was too weak to follow")}";
        Warnings = [.. Doubts(element, sigma, phases.Zip(phases.Skip(1), (a, b) => Math.Abs(b - a)).Max())];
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
        int element = 0;
        foreach (ReferenceSweep visit in Enumerable.Range(0, recording.ReferenceCount).Select(j => recording.Reference!(j)))
        {
            if (visit.Trace.All(Complex.IsFinite) && visit.Trace.Any(value => value != 0))
            {
                // A resumed run may visit again at the same step. That visit is the one that holds for the sweeps after it.
                if (steps.Count > 0 && steps[^1] >= visit.Stamp.Step)
                {
                    steps[^1] = steps.Count > 1 ? Math.Max(visit.Stamp.Step - 0.5, (steps[^2] + steps[^1]) / 2) : visit.Stamp.Step - 0.5;
                }

                element = visit.Element;
                steps.Add(visit.Stamp.Step);
                plain.Add(visit.Trace);
                tilted?.Add(visit.Trace);
            }
        }

        return steps.Count < 2 ? null : new(element, offsets, [.. steps], tilted is not null && DelayMoved(plain, tilted) ? tilted : plain);
    }

    /// <summary>Turns a sweep back to the start of the scan. Beyond the first and last visits, their values hold.</summary>
    public void Remove(int step, Span<Complex> sweep)
    {
        double at = Math.Clamp(step, steps[0], steps[^1]), turn = phase.Interpolate(at), tilt = slope.Interpolate(at);
        for (int k = 0; k < sweep.Length; k++)
        {
            sweep[k] *= Complex.FromPolarCoordinates(1, -turn - (tilt * offsets[k]));
        }
    }

    /// <summary>Whether the slopes explain more than noise would, by four standard deviations.</summary>
    private static bool DelayMoved(VisitAlignment plain, VisitAlignment tilted)
    {
        double byChance = (tilted.Slopes.Count - 1) / 2.0;
        return plain.PhaseVariance > 1e-20 && plain.Residual - tilted.Residual > tilted.NoiseVariance * (byChance + (4 * Math.Sqrt(byChance)));
    }

    private static string Degrees(double radians) => Invariant($"{double.RadiansToDegrees(radians):F1} degrees");

    private static IEnumerable<string> Doubts(int element, double sigma, double largestJump)
    {
        if (!(sigma < Weak))
        {
            yield return $"the reference, element {element + 1}, is weak or its channel changed: one visit fixes the phase only to {Degrees(sigma)}"
                + $"{(sigma < Useless ? "" : ", so nothing was corrected")}. Choose an element with a strong, steady signal.";
        }

        if (largestJump > Math.PI / 2)
        {
            yield return $"the phase moved by {Degrees(largestJump)} between two visits, so the sweeps between them are in doubt. Visit the reference more often.";
        }
    }
}
