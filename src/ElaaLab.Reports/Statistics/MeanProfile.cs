using System.Numerics;

namespace ElaaLab.Reports.Statistics;

/// <summary>The power delay profile of a whole array. It shows the noise, and which delays hold signal.</summary>
internal sealed class MeanProfile
{
    /// <summary>Delays count down to 40 dB below the peak.</summary>
    private const double BelowPeak = 1e-4;

    /// <summary>They must be 3 dB above the noise, and the peak 15 dB above that, as ITU-R P.1407 asks.</summary>
    private const double AboveNoise = 2, LeastRange = 31.6;

    /// <summary>The standard normal deviates that a tenth of all values stay below, and that one in a million exceeds.</summary>
    private const double LowestTenth = -1.2816, OneInAMillion = 4.7534;

    /// <summary>Unless this share of the period is free of signal in one stretch, late echoes have wrapped around.</summary>
    private const double LeastQuiet = 1.0 / 16;

    /// <summary>From this many resolutions away, a Hann window's sidelobes are 48 dB down.</summary>
    private const double SidelobesEnd = 4;

    private readonly DelayTransform transform;
    private readonly int[] missing;
    private readonly double[] mean;
    private readonly int looks;

    /// <summary>Averages those of the elements that lack the same tones as most do. Each must have a profile.</summary>
    public MeanProfile(IEnumerable<ElementPower> elements, DelayTransform transform)
    {
        ElementPower[] alike = [.. elements.GroupBy(element => string.Join(',', element.Missing)).MaxBy(group => group.Count())!];
        (this.transform, missing, looks) = (transform, alike[0].Missing, alike.Sum(element => element.Looks));
        mean = new double[transform.Bins];
        foreach (ElementPower element in alike)
        {
            for (int bin = 0; bin < mean.Length; bin++)
            {
                mean[bin] += (double)element.Profile[bin] * element.Looks / looks;
            }
        }
    }

    /// <summary>The noise power of one sample, if a tenth of the delays hold nothing else. Otherwise it is too high.</summary>
    public double NoiseVariance => mean.Quantile(0.1) / NoiseQuantile(LowestTenth) / transform.NoiseShare;

    /// <summary>The delays that hold signal, or null if the profile cannot give a delay spread.</summary>
    public DelayGate? Gate(double noiseVariance)
    {
        double noise = noiseVariance * transform.NoiseShare, peak = mean.Max();
        double threshold = Math.Max(peak * BelowPeak, noise * Math.Max(AboveNoise, NoiseQuantile(OneInAMillion)));
        int top = Array.IndexOf(mean, peak), bins = mean.Length;
        int[] kept = [.. Enumerable.Range(top, bins).Where(bin => mean[bin % bins] > threshold), top + bins];
        if (!(peak > LeastRange * threshold) || HasSidelobes())
        {
            return null;
        }

        // Delays are counted from the end of the longest quiet stretch.
        var (before, first) = kept.Zip(kept.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        int[] unwrapped = [.. kept[..^1].Select(bin => bin < first ? bin + bins : bin)];
        return first - before > LeastQuiet * bins ? new(transform, unwrapped, noise, missing) : null;
    }

    /// <summary>A quantile of the mean of exponentially distributed powers of mean 1, after Wilson and Hilferty.</summary>
    private double NoiseQuantile(double deviate) => Math.Pow(1 - (1 / (9.0 * looks)) + (deviate / (3 * Math.Sqrt(looks))), 3);

    /// <summary>Whether uneven or missing tones make a lone path look like several.</summary>
    private bool HasSidelobes()
    {
        Complex[] flat = [.. Enumerable.Repeat(Complex.One, transform.Tones)];
        Array.ForEach(missing, tone => flat[tone] = Complex.NaN);
        int near = (int)Math.Ceiling(SidelobesEnd * transform.Resolution / transform.BinSeconds);
        return transform.Profile(flat).Skip(near).SkipLast(near).Any(power => power > BelowPeak);
    }
}
