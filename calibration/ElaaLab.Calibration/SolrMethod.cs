using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ElaaLab.Calibration;

/// <summary>
/// Short, open and load on two analyser ports, and an unknown thru: any adapter or cable that passes the same both ways
/// (Ferrero and Pisani, IEEE Microwave and Guided Wave Letters 2, 1992). The kit's thru is not used.
/// </summary>
public sealed record SolrMethod : KitMethod
{
    /// <summary>A thru with more loss than 40 dB is probably not connected, and one with more gain than 1 dB is not passive.</summary>
    private const double LeastLevel = -40, MostLevel = 1;

    /// <summary>
    /// The thru's delay in seconds, roughly, or for a waveguide its length over the speed of light. Without it, the delay is taken to be
    /// below 0.45 over the frequency step.
    /// </summary>
    public double? ThruDelay { get; init; }

    private protected override ErrorModel Model => ErrorModel.Solr;

    private protected override IEnumerable<Standard> Defined => Standards.Where(standard => !standard.JoinsPorts);

    private protected override Solution Solve(StandardSet measured, string[] parameters) => SolveEach([measured], parameters).Single();

    /// <summary>The same thru serves every element, so its sign, known or not, is the same for all.</summary>
    private protected override IEnumerable<Solution> SolveEach(StandardSet[] elements, string[] parameters)
    {
        Complex[]? first = null;
        foreach (StandardSet measured in elements)
        {
            OnePortSolution port1 = new(measured, Kit, 0, parameters[0]), port2 = new(measured, Kit, 1, parameters[3]);
            var sweeps = new TwoPortSweeps(measured, parameters);
            TwoPort[] thru = [.. sweeps.Unterminated(Standard.Thru).Select((raw, k) => Reciprocal(port1.Errors[k], port2.Errors[k], raw))];
            double[] frequencies = [.. measured.Frequencies.Select(f => Waveguide.Equivalent(f, Kit.Cutoff))];
            var phase = new ThruPhase(frequencies, [.. thru.Select(s => s.S21 * s.S12)], ThruDelay);
            first ??= phase.Roots;
            int sign = phase.Roots.Zip(first, (own, other) => (own * Complex.Conjugate(other)).Real).Sum() < 0 ? -1 : 1;

            double level = 20 * Math.Log10(phase.Roots.Select(root => root.Magnitude).Median());
            string found = Invariant($"{level:F2} dB, {Quantity.Format(phase.FittedDelay, "s", 4)}");
            IEnumerable<string> doubts = level is >= LeastLevel and <= MostLevel
                ? phase.Doubts
                : [$"the thru comes out as {found}. Check that the ports were joined, by something passive.", .. phase.Doubts];
            Solution solution = sweeps.Solve(
                port1.Errors, port2.Errors, [.. thru.Zip(phase.Roots, (s, root) => s with { S21 = sign * root, S12 = sign * root })],
                [.. port1.Doubts, .. port2.Doubts, .. sweeps.MissingSwitchTerms, .. doubts]);
            yield return solution with { Findings = new() { ["thru"] = found } };
        }
    }

    /// <summary>
    /// The two transmission trackings have the product of the reflection trackings. However that is split between them, the thru's
    /// reflections and its S21 S12 come out right.
    /// </summary>
    private static TwoPort Reciprocal(PortErrors port1, PortErrors port2, TwoPort raw) => new TwoPortErrors(
        new(port1, port2.SourceMatch, port1.ReflectionTracking, 0, 0),
        new(port2, port1.SourceMatch, port2.ReflectionTracking, 0, 0)).Correct(raw);
}
