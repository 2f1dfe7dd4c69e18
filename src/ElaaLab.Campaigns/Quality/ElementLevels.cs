using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Campaigns.Quality;

/// <summary>The powers in one element's consecutive sweeps, each as the mean square of a sample.</summary>
internal sealed class ElementLevels
{
    /// <summary>Fewer tones than this cannot tell paths from noise by their delay, and more than the most add only cost.</summary>
    private const int FewestTones = 32, MostTones = 256;

    private readonly double? delayFloor, strongestTap;
    private double powerSum, differenceSum;
    private int sweeps;

    public ElementLevels(int element, Complex[] trace)
    {
        Element = element;
        First = Last = trace;
        (powerSum, sweeps) = (Traces.Power(trace), 1);
        if (trace.Length >= FewestTones)
        {
            // Paths fill few delays, so the lower quartile of the taps is noise, whose power is distributed exponentially.
            var (taps, width) = DelayProfile(trace);
            (delayFloor, strongestTap) = (taps[taps.Length / 4] / Math.Log(4.0 / 3) / width, taps[^1]);
        }
    }

    public int Element { get; }

    public Complex[] First { get; }

    public Complex[] Last { get; private set; }

    public double Power => powerSum / sweeps;

    /// <summary>
    /// From the floor between the delays or the change between snapshots, whichever is less; null if neither is to be had.
    /// </summary>
    public double? Noise => new[] { delayFloor, sweeps > 1 ? differenceSum / (2 * (sweeps - 1)) : null }.Min();

    /// <summary>The strongest path's power as far as it can be told. With many tones it reaches far below the noise.</summary>
    public double Strength => strongestTap ?? Power;

    public void Add(Complex[] trace)
    {
        powerSum += Traces.Power(trace);
        differenceSum += Traces.Difference(trace, Last);
        (Last, sweeps) = (trace, sweeps + 1);
    }

    /// <summary>
    /// The sorted powers of the middle tones' delay taps, scaled to a path's power, and the share of the noise that a tap holds.
    /// </summary>
    private static (double[] Taps, double Width) DelayProfile(Complex[] trace)
    {
        int count = Math.Min(MostTones, 1 << int.Log2(trace.Length)), first = (trace.Length - count) / 2;
        double[] window = Window.HannPeriodic(count);
        var spectrum = new Complex[count];
        for (int k = 0; k < count; k++)
        {
            spectrum[k] = trace[first + k] * window[k] * 2 / count;
        }

        Fourier.Inverse(spectrum, FourierOptions.NoScaling);
        double[] taps = Array.ConvertAll(spectrum, tap => tap.MagnitudeSquared());
        Array.Sort(taps);
        return (taps, 1.5 / count);
    }
}
