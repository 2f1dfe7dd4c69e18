using System.Numerics;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Tells leakage that is fresh in each snapshot from static leakage. The fit has no need to, as it learns the variance that
/// is left after averaging; but a prior's blocked variance is that of one snapshot.
/// </summary>
internal static class LeakageLooks
{
    private const int MostElements = 24;

    /// <summary>The number of snapshots if the blocked amplitudes vary among them as much as they do along the array, else 1.</summary>
    public static double Of(ChannelData channel, Fit fit)
    {
        Observation data = fit.Data;
        FittedPath? path = fit.Paths.Where(any => any.Shadow.BlockedShare(data) > 0).MaxBy(any => any.Leakage);
        if (channel.Snapshots == 1 || path is null)
        {
            return 1;
        }

        double excess = 0, ifFresh = 0;
        foreach (int n in data.Measured.Where(n => path.Shadow.Visible[n] == 0).Take(MostElements))
        {
            Complex[] amplitudes = AmplitudeBySnapshot(channel, data, path.Wave, n);
            if (amplitudes.Length > 1)
            {
                Complex mean = amplitudes.Aggregate(Complex.Add) / amplitudes.Length;
                double variance = amplitudes.Sum(amplitude => (amplitude - mean).Power()) / (amplitudes.Length - 1);
                excess += variance - (fit.Noise / data.Band.Count);
                ifFresh += amplitudes.Length * path.LeakageVariance[n];
            }
        }

        return excess > ifFresh / 3 ? data.MeanLooks : 1;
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
