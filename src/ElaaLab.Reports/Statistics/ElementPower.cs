using System.Numerics;

namespace ElaaLab.Reports.Statistics;

/// <summary>One element's power over the band and some snapshots, noise included. Powers are averaged, so phase may drift.</summary>
/// <param name="Samples">The number of samples that were measured.</param>
/// <param name="Mean">The mean of |h|².</param>
/// <param name="MeanSquare">The mean of |h|⁴.</param>
/// <param name="Profile">The mean power delay profile. Empty if nothing was measured, or if the band has few tones.</param>
/// <param name="Looks">The number of sweeps in <paramref name="Profile"/>.</param>
/// <param name="Missing">The tones that the sweeps in <paramref name="Profile"/> lack.</param>
internal sealed record ElementPower(long Samples, double Mean, double MeanSquare, float[] Profile, int Looks, int[] Missing)
{
    public static ElementPower Read(RecordingContent recording, int element, int snapshots, DelayTransform transform)
    {
        var sweep = new Complex[recording.Header.Frequencies.Count];
        float[] profile = [];
        int[] missing = [];
        double sum = 0, squares = 0;
        (long samples, int looks) = (0, 0);
        for (int snapshot = 0; snapshot < snapshots; snapshot++)
        {
            recording.Channel(snapshot, element, sweep);
            var (count, power, square) = Moments(sweep);

            // A sweep of zeros is a dead port, and no measurement of a loss.
            if (power == 0)
            {
                continue;
            }

            (samples, sum, squares) = (samples + count, sum + power, squares + square);
            if (!transform.IsWideband)
            {
                continue;
            }

            // Gaps spread power over all delays, so only the sweeps with the fewest are kept.
            int[] gaps = count == sweep.Length
                ? []
                : [.. Enumerable.Range(0, transform.Tones).Where(k => !Complex.IsFinite(sweep[transform.FirstTone + k]))];
            if (looks == 0 || gaps.Length < missing.Length)
            {
                (profile, missing, looks) = (transform.Profile(sweep.AsSpan(transform.FirstTone)), gaps, 1);
            }
            else if (gaps.SequenceEqual(missing))
            {
                Average(profile, transform.Profile(sweep.AsSpan(transform.FirstTone)), ++looks);
            }
        }

        return new(samples, sum / samples, squares / samples, profile, looks, missing);
    }

    private static (int Count, double Power, double Square) Moments(Complex[] sweep)
    {
        (int count, double sum, double squares) = (0, 0, 0);
        foreach (Complex sample in sweep)
        {
            double power = sample.Power();
            if (double.IsFinite(power))
            {
                (count, sum, squares) = (count + 1, sum + power, squares + power.Squared());
            }
        }

        return (count, sum, squares);
    }

    private static void Average(float[] mean, float[] next, int count)
    {
        for (int bin = 0; bin < mean.Length; bin++)
        {
            mean[bin] += (next[bin] - mean[bin]) / count;
        }
    }
}
