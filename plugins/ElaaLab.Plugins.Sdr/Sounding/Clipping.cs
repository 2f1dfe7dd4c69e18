namespace ElaaLab.Plugins.Sdr.Sounding;

internal static class Clipping
{
    /// <summary>Whether I or Q reaches full scale, or is cut flat at a limit that nobody stated, as 12 bits are in a 16-bit file.</summary>
    public static bool IsIn(Complex[] samples, double? fullScale, int symbolLength)
    {
        double peak = 0, finest = double.PositiveInfinity;
        int atPeak = 0;
        foreach (double value in samples.SelectMany(sample => new[] { Math.Abs(sample.Real), Math.Abs(sample.Imaginary) }))
        {
            (peak, atPeak) = value > peak ? (value, 1) : (peak, atPeak + (value == peak ? 1 : 0));
            finest = value > 0 ? Math.Min(finest, value) : finest;
        }

        // Without noise the peak recurs in every symbol, up to four times by symmetry. A signal of a few ADC steps is weak, not clipped.
        return peak >= fullScale || (atPeak > 4 * ((samples.Length / symbolLength) + 1) && peak > 32 * finest);
    }
}
