using MathNet.Numerics.Statistics;

namespace ElaaLab.Plugins.Sdr.Sounding;

/// <summary>A place where the pilot stops repeating.</summary>
/// <param name="At">The first sample after it.</param>
/// <param name="IsDrop">
/// Whether the pilot goes on at the same power, as when samples are dropped. At a burst's edge and in interference the power changes.
/// </param>
internal sealed record Discontinuity(int At, bool IsDrop)
{
    /// <summary>In standard deviations. It is high because a scan tests millions of places.</summary>
    private const double Significant = 6.5;

    /// <summary>The least change that counts, over the pilot's power. It is that of a step of 18 degrees, so phase noise passes.</summary>
    private const double LeastChange = 0.05;

    private const int MaxAveraged = 4, LeastSamples = 16, PlacesPerSymbol = 32;

    /// <summary>
    /// A change-point test. At each place, the mean symbol before it is compared with the mean symbol after it. Where nothing
    /// changes, the difference is noise, and its energy is chi-squared.
    /// </summary>
    public static List<Discontinuity> Find(Complex[] samples, Stretch stretch, Synchronisation sync, Pilot pilot)
    {
        int size = sync.Size, step = Math.Max(1, size / PlacesPerSymbol), start = sync.Start - stretch.Start;
        Complex[] y = sync.CoarselyDerotated(samples, stretch);
        Stretch comparable = new(size, y.Length), window = new(start, start + sync.Window.Length);

        // Medians are not moved by the break itself.
        Stretch near = new Stretch(window.Start, window.End + size).Within(comparable);
        int block = Math.Min(near.Length, Math.Max(LeastSamples, size / 4));
        double noise = Enumerable.Range(0, near.Length / block)
            .Select(i => Enumerable.Range(near.Start + (i * block), block).Average(n => Power(y[n] - y[n - size]) / 2)).Median();
        double signal = y[window.Start..window.End].Chunk(size).Select(symbol => symbol.Average(Power)).Median() - noise;
        if (!(signal > 0))
        {
            return [];
        }

        // No more symbols are averaged than the noise requires, so that a slow drift of clock or channel is not taken for a break.
        int averaged = (int)Math.Clamp(Math.Ceiling(4 * Significant * noise / (signal * Math.Sqrt(pilot.Points))), 1, MaxAveraged);
        double[] energy = new double[y.Length + 1];
        for (int n = size; n < y.Length; n++)
        {
            var (before, after) = (Mean(n - size, -size), Mean(n, size));
            energy[n + 1] = energy[n] + (Power(after.Value - before.Value) / (before.Variance + after.Variance));
        }

        var peaks = from i in Enumerable.Range(0, y.Length / step)
                    let compared = new Stretch(i * step, (i * step) + size).Within(comparable)
                    where compared.Length >= Math.Min(LeastSamples, size)
                    let change = (energy[compared.End] - energy[compared.Start]) / compared.Length
                    where change > noise + (LeastChange * signal)
                        && change > noise * Quantile(compared.Length * pilot.Points / (double)size)
                    orderby (change - noise) * Math.Sqrt(compared.Length) descending
                    select (Place: i, Compared: compared);
        var found = new List<Discontinuity>();
        bool[] explained = new bool[y.Length / step];
        foreach (var (place, compared) in peaks)
        {
            // A peak explains the places whose symbols overlap it, and each place on its slopes explains its neighbours.
            int reach = ((explained[place] ? size / 8 : averaged * size) / step) + 1;
            if (!explained[place])
            {
                found.Add(new(stretch.Start + (place * step), KeepsItsPower(compared)));
            }

            explained.AsSpan(Math.Max(0, place - reach)..Math.Min(explained.Length, place + reach)).Fill(true);
        }

        return found;

        // The mean of a sample and its repeats in one direction, and that mean's variance over the noise's.
        (Complex Value, double Variance) Mean(int n, int stride)
        {
            (Complex sum, int count) = (0, 0);
            for (; count < averaged && n >= 0 && n < y.Length; n += stride, count++)
            {
                sum += y[n];
            }

            return (sum / count, 1.0 / count);
        }

        bool KeepsItsPower(Stretch compared)
        {
            double earlier = 0, later = 0, common = 0;
            for (int n = compared.Start; n < compared.End; n++)
            {
                var (before, after) = (Mean(n - size, -size), Mean(n, size));
                earlier += Power(before.Value) - (noise * before.Variance);
                later += Power(after.Value) - (noise * after.Variance);
                common += (before.Value * Complex.Conjugate(after.Value)).Real;
            }

            // While a burst's echoes build up the power may be near the full one, but the paths that have arrived are common to both.
            double least = Math.Min(earlier, later);
            return least / (signal * compared.Length) is > 0.4 and < 2 && Math.Abs(later - earlier) < ((earlier + later) / 2) - common
                && (compared.Length == size || common < 0.35 * least);
        }
    }

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>The mean power that so many independent samples of unit noise stay under (Wilson and Hilferty).</summary>
    private static double Quantile(double count) => Math.Pow(1 + (Significant / (3 * Math.Sqrt(count))), 3);
}
