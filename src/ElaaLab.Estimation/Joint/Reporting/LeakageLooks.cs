using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Tells leakage that is fresh in each snapshot from static leakage. The fit has no need to, as it learns the variance that
/// is left after averaging; but a prior's blocked variance is that of one snapshot.
/// </summary>
internal static class LeakageLooks
{
    private const int MostElements = 24;

    /// <summary>The change must be this many standard errors above the noise.</summary>
    private const double Significant = 3;

    /// <summary>That threshold is kept between these shares of what fresh leakage would give, which is only roughly known.</summary>
    private const double LeastShare = 0.1, MostShare = 0.3;

    /// <summary>The number of snapshots if the blocked amplitudes vary among them as much as they do along the array, else 1.</summary>
    public static double Of(ChannelData channel, Fit fit)
    {
        Observation data = fit.Data;
        if (channel.Snapshots == 1)
        {
            return 1;
        }

        // One path may be blocked at too few elements to tell, so the strongest leaks of all paths are taken.
        var leaks = from path in fit.Paths
                    from element in data.Measured
                    where path.Shadow.Visible[element] == 0
                    orderby path.LeakageVariance[element] descending
                    select (path, element);
        double excess = 0, ifFresh = 0, doubt = 0, noise = fit.Noise / data.Band.Count;
        foreach ((FittedPath path, int n) in leaks.Take(MostElements))
        {
            Complex[] amplitudes = AmplitudeBySnapshot(channel, data, path.Wave, n);
            if (amplitudes.Length > 1)
            {
                Complex mean = amplitudes.Aggregate(Complex.Add) / amplitudes.Length;
                double variance = amplitudes.Sum(amplitude => (amplitude - mean).Power()) / (amplitudes.Length - 1);
                excess += variance - noise;
                doubt += noise * noise / (amplitudes.Length - 1);
                ifFresh += amplitudes.Length * path.LeakageVariance[n];
            }
        }

        return excess > Math.Clamp(Significant * Math.Sqrt(doubt), LeastShare * ifFresh, MostShare * ifFresh) ? data.MeanLooks : 1;
    }

    private static Complex[] AmplitudeBySnapshot(ChannelData channel, Observation data, Wave wave, int element)
    {
        int[] tones = data.Means.Tones;
        var sums = new Complex[channel.Snapshots];
        for (int k = 0; k < tones.Length; k++)
        {
            Complex filter = Complex.Conjugate(wave.Signature(data.Band, element, k)) / (data.Means.Scale * tones.Length);
            for (int snapshot = 0; snapshot < sums.Length; snapshot++)
            {
                sums[snapshot] += filter * data.Means.CorrectionOf(snapshot) * channel.Sweep(snapshot, element)[tones[k]];
            }
        }

        return Array.FindAll(sums, Complex.IsFinite);
    }
}
