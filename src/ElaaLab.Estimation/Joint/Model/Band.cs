using System.Collections.Concurrent;
using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>The measured frequencies as wavenumbers. Delays are in metres throughout, so wavenumber times delay is phase.</summary>
internal sealed class Band
{
    /// <summary>
    /// On an even grid each phasor follows from the one this many tones before; several such chains keep the processor busy.
    /// </summary>
    private const int Chains = 4;

    private readonly double? step;
    private readonly ConcurrentDictionary<(Spectrum, Spectrum), Overlap> overlaps = new();
    private readonly Overlap flatOverlap;

    public Band(double[] frequencies)
    {
        double mean = frequencies.Average();
        Carrier = Physics.Wavenumber(mean);
        Offsets = Array.ConvertAll(frequencies, f => Physics.Wavenumber(f - mean));
        double even = Width / Math.Max(1, Count - 1);
        step = Enumerable.Range(0, Count).All(k => Math.Abs(Offsets[k] - Offsets[0] - (k * even)) <= 1e-7 * even) ? even : null;
        flatOverlap = new Overlap(Offsets, Spectrum.Flat, Spectrum.Flat);
    }

    /// <summary>The mean wavenumber.</summary>
    public double Carrier { get; }

    /// <summary>Each tone's wavenumber less <see cref="Carrier"/>.</summary>
    public double[] Offsets { get; }

    public int Count => Offsets.Length;

    public bool IsEven => step is not null;

    public double Width => Offsets[^1] - Offsets[0];

    public double Wavelength => 2 * Math.PI / Carrier;

    /// <summary>The least difference of delay that separates two paths at one element; infinite for one tone.</summary>
    public double Resolution => 2 * Math.PI / Width;

    /// <summary>How far apart two delays look. On an even grid, a whole period is no difference.</summary>
    public double Apart(double first, double second) =>
        Math.Abs(step > 0 ? Math.IEEERemainder(first - second, 2 * Math.PI / step.Value) : first - second);

    /// <summary>Writes what a path of unit amplitude and the given delay looks like at each tone.</summary>
    public void Signature(Lanes delay, Spectrum spectrum, Span<ComplexLanes> tones)
    {
        if (step is { } even)
        {
            EvenPhasors(delay, even, tones);
        }
        else
        {
            for (int k = 0; k < tones.Length; k++)
            {
                tones[k] = ComplexLanes.Cis(delay * -Offsets[k]);
            }
        }

        Complex[] response = spectrum.Values;
        for (int k = 0; k < response.Length; k++)
        {
            tones[k] *= response[k];
        }
    }

    /// <summary>The inner product of the signatures of two paths with these spectra.</summary>
    public Overlap OverlapOf(Spectrum first, Spectrum second) => first.IsFlat && second.IsFlat
        ? flatOverlap
        : overlaps.GetOrAdd((first, second), static (pair, offsets) => new Overlap(offsets, pair.Item1, pair.Item2), Offsets);

    private void EvenPhasors(Lanes delay, double even, Span<ComplexLanes> tones)
    {
        ComplexLanes turn = ComplexLanes.Cis(delay * -even), leap = turn;
        tones[0] = ComplexLanes.Cis(delay * -Offsets[0]);
        for (int k = 1; k < Math.Min(Chains, tones.Length); k++)
        {
            tones[k] = tones[k - 1] * turn;
            leap *= turn;
        }

        for (int k = Chains; k < tones.Length; k++)
        {
            tones[k] = tones[k - Chains] * leap;
        }
    }
}
