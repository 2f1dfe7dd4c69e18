using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ElaaLab.Calibration.Traces;

/// <summary>What changes quickly over frequency once a trace's delay is removed: noise, and echoes.</summary>
internal static class Ripple
{
    private const int FewestPoints = 8;

    /// <summary>Its power in one sample, from second differences, or null if the trace is too short to tell.</summary>
    public static double? Power(IReadOnlyList<double> frequencies, Complex[] trace)
    {
        if (trace.Length < FewestPoints)
        {
            return null;
        }

        // A second difference has six times the noise power, and the median of such powers is ln 2 of their mean.
        Complex[] slow = Delay.Remove(frequencies, trace, Delay.Of(frequencies, trace));
        return Enumerable.Range(1, slow.Length - 2).Select(k => (slow[k - 1] - (2 * slow[k]) + slow[k + 1]).MagnitudeSquared())
            .Median() / (6 * Math.Log(2));
    }

    /// <summary>
    /// Averages over a sliding band of <paramref name="width"/> Hz, which weakens echoes more than 1 / width behind the main path.
    /// </summary>
    public static Complex[] Remove(IReadOnlyList<double> frequencies, Complex[] trace, double width)
    {
        // Echoes pull the mean delay away from the main path's, so it is found again once they are weakened.
        Complex[] rough = Average(frequencies, trace, width, Delay.Of(frequencies, trace));
        return Average(frequencies, trace, width, Delay.Of(frequencies, rough));
    }

    private static Complex[] Average(IReadOnlyList<double> frequencies, Complex[] trace, double width, double delay)
    {
        Complex[] slow = Delay.Remove(frequencies, trace, delay), smooth = new Complex[trace.Length];
        Complex sum = 0;
        for (int k = 0, first = 0, next = 0; k < slow.Length; k++)
        {
            for (; next < slow.Length && frequencies[next] <= frequencies[k] + (width / 2); next++)
            {
                sum += slow[next];
            }

            for (; frequencies[first] < frequencies[k] - (width / 2); first++)
            {
                sum -= slow[first];
            }

            smooth[k] = sum / (next - first) * Delay.Phasor(frequencies[k], delay);
        }

        return smooth;
    }
}
