namespace ElaaLab.Reports.Analysis;

/// <summary>
/// The stretch of a delay profile that holds the signal. It may start before bin 0 or end after the last, as profiles wrap
/// around.
/// </summary>
internal readonly record struct DelayWindow(int First, int Count)
{
    /// <summary>Leaves out the longest stretch in which the mean of the profiles is at its floor, or 35 dB below its peak.</summary>
    public static DelayWindow Around(IEnumerable<float[]> profiles, DelayTransform transform)
    {
        int bins = transform.Bins, count = 0;
        var sum = new double[bins];
        foreach (float[] profile in profiles.Where(profile => float.IsFinite(profile[0])))
        {
            count++;
            for (int bin = 0; bin < bins; bin++)
            {
                sum[bin] += profile[bin];
            }
        }

        int peak = Array.IndexOf(sum, sum.Max());
        double threshold = Math.Max(sum[peak] * 3e-4, sum.Quantile(0.3) * (1.05 + (6 / Math.Sqrt(count)) + (12.0 / count)));
        var (start, length) = Numbers.Runs(bins, i => sum[(peak + i) % bins] < threshold)
            .Select(run => (Start: run.First - 1, Length: run.Indices.Count())).DefaultIfEmpty().MaxBy(run => run.Length);
        int origin = peak > bins - (bins / 32) ? peak - bins : peak;
        if (!transform.IsWideband || length is 0 || length == bins)
        {
            return new(origin - (bins / (transform.IsWideband ? 8 : 2)), bins);
        }

        int signal = bins - length, margin = Math.Min(length / 2, Math.Max(12, signal / 6));
        return new(origin + start + length - bins - margin, signal + (2 * margin));
    }

    /// <summary>The delays at the window's two edges.</summary>
    public (double First, double Last) Nanoseconds(DelayTransform transform) =>
        ((First - 0.5) * transform.BinNanoseconds, (First + Count - 0.5) * transform.BinNanoseconds);

    /// <summary>
    /// A profile as the rows of a picture. A row that covers several delays shows the strongest, so that no path falls between
    /// two.
    /// </summary>
    public double[] Rows(float[] profile, int most) => [.. Cut(profile).Groups(most).Select(powers => powers.Max())];

    /// <summary>The window's part of a profile.</summary>
    public double[] Cut(float[] profile)
    {
        int first = First;
        return [.. Enumerable.Range(0, Count).Select(i => (double)profile[(first + i) & (profile.Length - 1)])];
    }
}
