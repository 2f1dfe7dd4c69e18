namespace ElaaLab.Reports.Statistics;

/// <summary>The delays of an array that hold signal, over which each element's RMS delay spread is taken.</summary>
/// <param name="transform">What made the profiles.</param>
/// <param name="bins">The delays. They may run on into the next period.</param>
/// <param name="noise">The noise power in one bin.</param>
/// <param name="missing">The tones that the array's sweeps lack. An element that lacks others has no delay spread.</param>
internal sealed class DelayGate(DelayTransform transform, int[] bins, double noise, int[] missing)
{
    /// <summary>A spread under this share of the resolution is lost in the window's own.</summary>
    private const double LeastResolved = 0.25;

    /// <summary>Through a Hann window, the noise power of two delays is independent from this many resolutions apart.</summary>
    private const double Correlated = 1.94;

    /// <summary>
    /// The power in the gate and the variance of its delay, both without the noise, and the standard error that the noise leaves in that
    /// variance. Null if the power does not stand out from the noise.
    /// </summary>
    public DelayMoments? Moments(ElementPower element)
    {
        if (element.Looks == 0 || !element.Missing.SequenceEqual(missing))
        {
            return null;
        }

        double power = 0, first = 0, second = 0, scatter = 0;
        foreach (int bin in bins)
        {
            double signal = element.Profile[bin % transform.Bins] - noise;
            (power, first, second) = (power + signal, first + (signal * bin), second + (signal * bin * bin));
        }

        double middle = first / power, variance = (second / power) - middle.Squared();
        foreach (int bin in bins)
        {
            scatter += ((bin - middle).Squared() - variance).Squared();
        }

        // A Hann window widens every path by a variance of 1 / (3 B²).
        double error = noise * Math.Sqrt(Correlated * transform.Resolution / transform.BinSeconds / element.Looks);
        double unit = transform.BinSeconds.Squared(), widening = transform.Resolution.Squared() / 3;
        return power > SweepStatistics.Significant * error * Math.Sqrt(bins.Length)
            ? new(power, (variance * unit) - widening, error * Math.Sqrt(scatter) / power * unit)
            : null;
    }

    /// <summary>The root of the variances' mean, weighted by power; null if the band or the noise hides it.</summary>
    public double? Spread(IReadOnlyCollection<DelayMoments> elements)
    {
        double power = elements.Sum(e => e.Power), variance = elements.Sum(e => e.Power * e.Variance) / power;
        double error = Math.Sqrt(elements.Sum(e => (e.Power * e.Error).Squared())) / power;
        return variance > Math.Max((LeastResolved * transform.Resolution).Squared(), SweepStatistics.Significant * error)
            ? Math.Sqrt(variance)
            : null;
    }
}

/// <summary>An element's power, the variance of its delay in s², and that variance's standard error.</summary>
internal sealed record DelayMoments(double Power, double Variance, double Error);
