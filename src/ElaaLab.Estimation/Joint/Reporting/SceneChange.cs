using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Notices a scene that changes between snapshots. Noise and fresh leakage are independent from one element to the next, while a
/// person or a source that moves changes neighbouring elements alike.
/// </summary>
internal static class SceneChange
{
    /// <summary>So many tones across the band are enough.</summary>
    private const int MostTones = 32;

    /// <summary>The squared correlation must be this many times what chance gives, which chance does about once in a million.</summary>
    private const double Significant = 14;

    /// <summary>A change of less than this share of the power (-25 dB) moves no result much.</summary>
    private const double Notable = 0.003;

    /// <summary>The share of the power that changes alike at neighbouring elements, or null if that is negligible.</summary>
    public static double? Share(ChannelData channel, Problem problem)
    {
        (Observation data, (int First, int Second)[] edges) = (problem.Data, problem.Scattered.Edges);
        int stride = 1 + ((data.Band.Count - 1) / MostTones), tones = 1 + ((data.Band.Count - 1) / stride);
        var changes = new Complex[data.Elements * tones];
        double size = 0, squared = 0, chance = 0;
        for (int snapshot = 0; snapshot < channel.Snapshots && channel.Snapshots > 1; snapshot++)
        {
            Complex factor = data.Means.CorrectionOf(snapshot) / data.Means.Scale, sum = Complex.Zero;
            foreach (int n in data.Measured)
            {
                Span<Complex> sweep = channel.Sweep(snapshot, n);
                for (int i = 0; i < tones; i++)
                {
                    Complex change = (sweep[data.Means.Tones[i * stride]] * factor) - data.Means.Samples[n, i * stride];
                    changes[(n * tones) + i] = Complex.IsFinite(change) ? change : Complex.Zero;
                }
            }

            foreach ((int first, int second) in edges)
            {
                Complex product = Complex.Zero;
                for (int i = 0; i < tones; i++)
                {
                    product += Complex.Conjugate(changes[(first * tones) + i]) * changes[(second * tones) + i];
                }

                (sum, chance) = (sum + product, chance + product.Power());
            }

            (size, squared) = (size + sum.Magnitude, squared + sum.Power());
        }

        double share = size / ((double)channel.Snapshots * edges.Length * tones);
        return squared > Significant * chance && share > Notable ? share : null;
    }
}
