namespace ElaaLab.Methods.Search;

/// <summary>Looks for delays in a run of tones, which need not be evenly spaced.</summary>
internal static class DelayScan
{
    /// <summary>A scan over all delays uses at most this many tones, as its cost grows with their square.</summary>
    public const int MostTones = 128;

    /// <summary>
    /// The run of at most <paramref name="most"/> tones around the middle one that lie within <paramref name="reach"/> of it.
    /// </summary>
    public static Range Middle(double[] wavenumbers, double reach, int most)
    {
        int middle = wavenumbers.Length / 2;
        int[] near = [.. Enumerable.Range(middle - (most / 2), most)
            .Where(k => k >= 0 && k < wavenumbers.Length && Math.Abs(wavenumbers[k] - wavenumbers[middle]) <= reach)];
        return near[0]..(near[^1] + 1);
    }

    /// <summary>Lengths at half the resolution, over one period. They start below zero, where noise may put a short path.</summary>
    public static double[] Lengths(double[] wavenumbers)
    {
        if (wavenumbers.Length == 1)
        {
            return [0];
        }

        double step = wavenumbers.Skip(1).Zip(wavenumbers, (next, k) => next - k).Order().ElementAt((wavenumbers.Length - 2) / 2);
        int count = (int)Math.Min(2 * Math.Round(1 + ((wavenumbers[^1] - wavenumbers[0]) / step)), 32 * MostTones);
        return [.. Enumerable.Range(-Math.Max(1, count / 10), count).Select(i => 2 * Math.PI / step * i / count)];
    }

    /// <summary>What a length does to each tone.</summary>
    public static Complex[] Delay(double[] wavenumbers, double length) =>
        Array.ConvertAll(wavenumbers, k => Complex.FromPolarCoordinates(1, -k * length));

    /// <summary>The single delay, as a length, that fits the values best.</summary>
    public static double Strongest(double[] wavenumbers, Complex[] values)
    {
        Range middle = Middle(wavenumbers, double.PositiveInfinity, MostTones);
        double[] coarse = Lengths(wavenumbers[middle]);
        double best = Best(coarse, wavenumbers[middle], values[middle]);
        if (coarse.Length == 1)
        {
            return best;
        }

        double resolution = 2 * Math.PI / (wavenumbers[^1] - wavenumbers[0]), reach = coarse[1] - coarse[0];
        while (reach > 1e-5 * resolution)
        {
            int half = (int)Math.Clamp(Math.Ceiling(4 * reach / resolution), 4, 32 * MostTones);
            reach /= half;
            best = Best([.. Enumerable.Range(-half, (2 * half) + 1).Select(i => best + (i * reach))], wavenumbers, values);
        }

        return best;
    }

    private static double Best(double[] lengths, double[] wavenumbers, Complex[] values) =>
        lengths.MaxBy(length => Vectors.Power(Vectors.Inner(Delay(wavenumbers, length), values)));
}
