using System.Numerics;

namespace ElaaLab.Reports;

/// <summary>
/// Power by element and delay as the sweeps come in. A sweep is only copied; it is transformed if and when someone looks.
/// </summary>
/// <param name="header">The point that is being measured.</param>
/// <param name="earlier">Gives the sweeps that were taken before the run was resumed.</param>
public sealed class GrowingPicture(RecordingHeader header, Func<RecordingContent>? earlier = null)
{
    private const int MostColumns = 240, MostRows = 160, Shades = 64;

    private readonly int elements = header.Geometry.Count;
    private readonly DelayTransform transform = new(header.Frequencies);
    private readonly Complex[]?[] waiting = new Complex[Math.Min(header.Geometry.Count, MostColumns)][];
    private readonly float[]?[] profiles = new float[Math.Min(header.Geometry.Count, MostColumns)][];

    /// <summary>
    /// Takes a sweep of an element, counted from 0, from any thread. A column shows the newest sweep of the elements that share it.
    /// </summary>
    public void Add(int element, ReadOnlySpan<Complex> trace) =>
        Volatile.Write(ref waiting[(long)element * waiting.Length / elements], trace.Slice(transform.FirstTone, transform.Tones).ToArray());

    /// <summary>The picture so far, or null while it is empty. For one thread at a time.</summary>
    public DelayPicture? Describe()
    {
        CatchUp();
        for (int column = 0; column < waiting.Length; column++)
        {
            profiles[column] = Interlocked.Exchange(ref waiting[column], null) is { } tones ? transform.Profile(tones) : profiles[column];
        }

        var window = DelayWindow.Around(profiles.OfType<float[]>(), transform);
        double[]?[] levels =
            [.. profiles.Select(profile => profile is null ? null : window.Rows(profile, MostRows).Select(Numbers.Decibels).ToArray())];
        double[] known = [.. levels.SelectMany(column => column ?? []).Where(double.IsFinite)];
        if (known.Length == 0)
        {
            return null;
        }

        var (low, high, _) = ColourScale.ForPower(known, known);
        byte Shade(double level) =>
            (byte)(double.IsNaN(level) ? 0 : 1 + Math.Round((Shades - 1) * Math.Clamp((level - low) / (high - low), 0, 1)));
        var (first, last) = window.Nanoseconds(transform);
        return new()
        {
            Elements = elements,
            Columns = levels.Length,
            DelayNs = [first, last],
            PowerDb = [low, high],
            Cells = Enumerable.Range(0, Math.Min(window.Count, MostRows))
                .SelectMany(row => levels.Select(column => Shade(column?[row] ?? double.NaN))).ToArray(),
            Colours = [.. Enumerable.Range(0, Shades).Select(shade => FigurePalette.Heat.GetColor(shade / (Shades - 1.0)))
                .Prepend(FigurePalette.Faint).Select(c => c.ToHex()[..7])],
        };
    }

    private void CatchUp()
    {
        try
        {
            if (Interlocked.Exchange(ref earlier, null)?.Invoke() is { Raw: [var raw, ..] })
            {
                var sweep = new Complex[header.Frequencies.Count];
                for (int column = 0; column < profiles.Length; column++)
                {
                    raw(0, (((column + 1) * elements) - 1) / profiles.Length, sweep);
                    profiles[column] = transform.Profile(sweep.AsSpan(transform.FirstTone));
                }
            }
        }
        catch (Exception error) when (error is ObjectDisposedException or IOException or InputException)
        {
            // The point was saved and its journal closed before anyone looked.
        }
    }
}
