namespace ElaaLab.Simulation;

/// <summary>
/// A SplitMix64 stream named by a key. What is drawn for one sweep depends on no other sweep, so a resumed run repeats an
/// unbroken one. <see cref="Random"/> cannot serve: its sequences may change between versions of .NET.
/// </summary>
public sealed class KeyedRandom
{
    private ulong state;

    /// <summary>Starts the stream that a purpose and some numbers name. It is for one thread at a time.</summary>
    public KeyedRandom(string purpose, params ReadOnlySpan<long> key)
    {
        foreach (char letter in purpose)
        {
            state = Next() ^ letter;
        }

        foreach (long part in key)
        {
            state = Next() ^ (ulong)part;
        }

        state = Next();
    }

    /// <summary>In [0, 1).</summary>
    public double Uniform() => (Next() >> 11) / (double)(1UL << 53);

    /// <summary>In [-1, 1).</summary>
    public double Centred() => (2 * Uniform()) - 1;

    /// <summary>A circular Gaussian number with the given mean square.</summary>
    public Complex Gaussian(double variance) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-variance * Math.Log(1 - Uniform())), Math.Tau * Uniform());

    private ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
