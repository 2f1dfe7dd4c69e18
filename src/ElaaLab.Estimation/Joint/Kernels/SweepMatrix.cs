using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>
/// One sweep for each element, and all the sums over tones. A wave's signature at an element is s_k = S_k exp(-j k tau): its
/// spectrum S, turned by its delay tau at each tone's wavenumber offset k.
/// </summary>
internal sealed class SweepMatrix(int elements, Band band)
{
    /// <summary>On an even grid each phasor follows from the one this many tones before; several chains keep the processor busy.</summary>
    private const int Chains = 4;

    /// <summary>Roughly the vector operations that one tone of one wave takes.</summary>
    private const double OperationsPerTone = 16;

    private readonly ComplexLanes[] samples = new ComplexLanes[RealVector.BlocksFor(elements) * band.Count];

    public int Elements => elements;

    private int BlockCount => RealVector.BlocksFor(elements);

    public Complex this[int element, int tone]
    {
        get => samples[(element / Lanes.Count * band.Count) + tone].Get(element % Lanes.Count);
        set => samples[(element / Lanes.Count * band.Count) + tone].Set(element % Lanes.Count, value);
    }

    /// <summary>The tones of one block of elements.</summary>
    public Span<ComplexLanes> Block(int block) => samples.AsSpan(block * band.Count, band.Count);

    /// <summary>Writes the signature for a block of elements.</summary>
    public static void Signature(Band band, Lanes delay, Spectrum spectrum, Span<ComplexLanes> tones)
    {
        if (band.Step is { } step)
        {
            EvenPhasors(delay, band.Offsets[0], step, tones);
        }
        else
        {
            for (int k = 0; k < tones.Length; k++)
            {
                tones[k] = ComplexLanes.Cis(delay * -band.Offsets[k]);
            }
        }

        Complex[] response = spectrum.Values;
        for (int k = 0; k < response.Length; k++)
        {
            tones[k] *= response[k];
        }
    }

    public void Scale(double factor)
    {
        foreach (ref ComplexLanes sample in samples.AsSpan())
        {
            sample *= new Lanes(factor);
        }
    }

    /// <summary>The energy of each sweep.</summary>
    public RealVector Energy()
    {
        RealVector energy = RealVector.Zeros(elements);
        for (int block = 0; block < BlockCount; block++)
        {
            Lanes sum = Lanes.Zero;
            foreach (ref ComplexLanes tone in Block(block))
            {
                sum += tone.Power;
            }

            energy.Blocks[block] = sum;
        }

        return energy;
    }

    /// <summary>The matched filter's output s^H y at each element, and its derivative by the delay.</summary>
    public (ComplexVector Match, ComplexVector Slope) Correlate(RealVector delay, Spectrum spectrum, Workers workers)
    {
        (ComplexVector matches, ComplexVector slopes) = (ComplexVector.Zeros(elements), ComplexVector.Zeros(elements));
        workers.For(BlockCount, OperationsPerTone * band.Count, (first, end) =>
        {
            using var scratch = new Scratch<ComplexLanes>(band.Count);
            Span<ComplexLanes> signature = scratch.Span;
            double[] offsets = band.Offsets;
            for (int block = first; block < end; block++)
            {
                Signature(band, delay.Blocks[block], spectrum, signature);
                ReadOnlySpan<ComplexLanes> sweeps = Block(block);
                ComplexLanes match = default, moment = default;
                for (int k = 0; k < signature.Length; k++)
                {
                    ComplexLanes term = signature[k].InnerProduct(sweeps[k]);
                    match += term;
                    moment = term.ScaleAdd(new Lanes(offsets[k]), moment);
                }

                (matches.Blocks[block], slopes.Blocks[block]) = (match, moment.TimesJ);
            }
        });
        return (matches, slopes);
    }

    /// <summary>At each tone, the sum over elements of conj(weight) times the sweep, with the delay taken out.</summary>
    public Complex[] Beamform(RealVector delay, ComplexVector weights)
    {
        ComplexLanes[] sums = new ComplexLanes[band.Count], signature = new ComplexLanes[band.Count];
        for (int block = 0; block < BlockCount; block++)
        {
            Signature(band, delay.Blocks[block], Spectrum.Flat, signature);
            ReadOnlySpan<ComplexLanes> sweeps = Block(block);
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += (signature[k] * weights.Blocks[block]).InnerProduct(sweeps[k]);
            }
        }

        return Array.ConvertAll(sums, sum => sum.Sum());
    }

    /// <summary>These sweeps less some waves, at the elements where <paramref name="present"/> is 1.</summary>
    public SweepMatrix Less(Component[] components, RealVector present)
    {
        var rest = new SweepMatrix(elements, band);
        var signature = new ComplexLanes[band.Count];
        for (int block = 0; block < BlockCount; block++)
        {
            Subtract(components, present, block, rest.Block(block), signature);
        }

        return rest;
    }

    /// <summary>Writes a block's sweeps less some waves, using <paramref name="signature"/> as working memory.</summary>
    public void Subtract(Component[] components, RealVector present, int block, Span<ComplexLanes> residual, Span<ComplexLanes> signature)
    {
        Block(block).CopyTo(residual);
        foreach ((Wave wave, ComplexVector amplitudes) in components)
        {
            ComplexLanes amplitude = amplitudes.Blocks[block] * present.Blocks[block];
            Signature(band, wave.Delay.Blocks[block], wave.Spectrum, signature);
            for (int k = 0; k < residual.Length; k++)
            {
                residual[k] -= signature[k] * amplitude;
            }
        }
    }

    private static void EvenPhasors(Lanes delay, double first, double step, Span<ComplexLanes> tones)
    {
        ComplexLanes turn = ComplexLanes.Cis(delay * -step), leap = turn;
        tones[0] = ComplexLanes.Cis(delay * -first);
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
