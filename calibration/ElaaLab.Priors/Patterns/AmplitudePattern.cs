using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ElaaLab.Priors.Patterns;

/// <summary>An unlabelled pattern. An amplitude is Gaussian around 1 where the path is visible, and around 0 where it is blocked.</summary>
/// <param name="Graph">The array's neighbours.</param>
/// <param name="Amplitudes">Each element's amplitude.</param>
/// <param name="Looks">How many independent draws of the leakage each amplitude averages.</param>
internal sealed record AmplitudePattern(NeighbourGraph Graph, Amplitude[] Amplitudes, double Looks = 1)
    : Pattern(Graph, [.. Amplitudes.Select(a => !a.IsKnown || a.Value.Real > 0.5)])
{
    /// <summary>Data without noise (-60 dB here) would have an unbounded likelihood as a variance goes to zero.</summary>
    private const double LeastNoise = 1e-6;

    /// <summary>
    /// Whether an element is visible wherever its amplitude is clearly above one half, as at a knife edge's geometric boundary.
    /// The ripple beside a soft edge would otherwise pass for leakage, that being the wider of the two distributions.
    /// </summary>
    public bool SoftEdges { get; init; }

    /// <summary>Whether the amplitudes called blocked lean towards 1, which leakage does not.</summary>
    public static bool ShowSoftEdges(IEnumerable<Pattern> patterns)
    {
        double[] blocked = [.. patterns.OfType<AmplitudePattern>()
            .SelectMany(pattern => pattern.Amplitudes.Where((a, n) => a.IsKnown && !pattern.Visible[n])).Select(a => a.Value.Real)];
        return blocked.Mean() > 0.05 + (3 * blocked.StandardDeviation() / Math.Sqrt(blocked.Length));
    }

    public override bool IsObserved(int element) => Amplitudes[element].IsKnown;

    public override double Weigh(IsingPrior prior, Span<double> evidence)
    {
        double logFactor = 0;
        evidence.Fill(1);
        for (int n = 0; n < Amplitudes.Length; n++)
        {
            if (Amplitudes[n] is { IsKnown: true } amplitude)
            {
                bool lit = SoftEdges && amplitude.Value.Real > 0.5 + (2 * Math.Sqrt(amplitude.NoiseVariance));
                double blocked = lit ? double.NegativeInfinity : LogDensity(amplitude, 0, prior.BlockedVariance / Looks);
                double visible = LogDensity(amplitude, 1, prior.VisibleVariance);
                evidence[n] = Math.Exp(visible - blocked);
                logFactor += Math.Max(blocked, visible);
            }
        }

        return logFactor;
    }

    public override (double Blocked, double Visible) VarianceSlopes(IsingPrior prior, ReadOnlySpan<double> visibility)
    {
        double blocked = 0, visible = 0;
        for (int n = 0; n < Amplitudes.Length; n++)
        {
            if (Amplitudes[n] is { IsKnown: true } amplitude)
            {
                blocked += (1 - visibility[n]) * Slope(amplitude, 0, prior.BlockedVariance / Looks);
                visible += visibility[n] * Slope(amplitude, 1, prior.VisibleVariance);
            }
        }

        return (blocked, visible);
    }

    private static double Spread(Amplitude amplitude, double variance) => variance + Math.Max(amplitude.NoiseVariance, LeastNoise);

    private static double LogDensity(Amplitude amplitude, double mean, double variance) =>
        -Math.Log(Math.PI * Spread(amplitude, variance)) - Misfit(amplitude, mean, variance);

    private static double Slope(Amplitude amplitude, double mean, double variance) =>
        (Misfit(amplitude, mean, variance) - 1) * variance / Spread(amplitude, variance);

    private static double Misfit(Amplitude amplitude, double mean, double variance) =>
        (amplitude.Value - mean).MagnitudeSquared() / Spread(amplitude, variance);
}
