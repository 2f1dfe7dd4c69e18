namespace ElaaLab.Formats;

/// <summary>Evenly spaced frequencies, with both ends included.</summary>
/// <param name="Start">The first, in Hz.</param>
/// <param name="Stop">The last, in Hz. For one frequency it is the first.</param>
/// <param name="Count">How many there are. It helps to tell an array's axes apart; without it, the sources say.</param>
public sealed record FrequencyRange(double Start, double Stop, int? Count = null)
{
    /// <summary>The frequencies for a sweep of so many samples.</summary>
    internal double[] For(long samples, string origin, ImportLog log)
    {
        if (samples != (Count ?? samples) || samples == 1 != (Start == Stop))
        {
            throw new InputException(
                $"{origin} has {Wording.Count(samples, "frequency")}, which does not suit --frequency. "
                    + $"Give START:STOP:{samples}, or one frequency for one.");
        }

        log.Note("Frequencies", "as given, evenly spaced with both ends included");
        return FrequencyGrid.Even(Start, Stop, (int)samples);
    }
}
