using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Rooms.Kernels;

/// <summary>
/// A wave that each element receives at one delay tau: (level + tilt x) exp(-j k tau), where k is a tone's wavenumber less the
/// carrier's, and x is k over the band's <see cref="Band.Spread"/>. The derivatives of a ray have the same form.
/// </summary>
internal readonly record struct Ray(RealVector Delay, ComplexVector Level, ComplexVector Tilt)
{
    /// <summary>Roughly the vector operations that one tone of one ray takes.</summary>
    private const double OperationsPerTone = 20;

    /// <summary>The sweeps less the sum of some rays.</summary>
    public static SweepMatrix Subtract(SweepMatrix sweeps, Ray[] rays, Band band, Workers workers)
    {
        var rest = new SweepMatrix(sweeps.Elements, band);
        double[] offsets = band.Offsets;
        workers.For(RealVector.BlocksFor(sweeps.Elements), OperationsPerTone * offsets.Length * rays.Length, (first, end) =>
        {
            using var scratch = new Scratch<ComplexLanes>(offsets.Length);
            Span<ComplexLanes> signature = scratch.Span;
            for (int block = first; block < end; block++)
            {
                Span<ComplexLanes> residual = rest.Block(block);
                sweeps.Block(block).CopyTo(residual);
                foreach (Ray ray in rays)
                {
                    ComplexLanes level = ray.Level.Blocks[block], slope = ray.Tilt.Blocks[block] * new Lanes(1 / band.Spread);
                    SweepMatrix.Signature(band, ray.Delay.Blocks[block], Spectrum.Flat, signature);
                    for (int k = 0; k < residual.Length; k++)
                    {
                        residual[k] -= signature[k] * slope.ScaleAdd(new Lanes(offsets[k]), level);
                    }
                }
            }
        });
        return rest;
    }

    /// <summary>The inner products of some sweeps with this ray's two basis functions, exp(-j k tau) and x exp(-j k tau).</summary>
    public Ray Correlate(SweepMatrix sweeps, Band band, Workers workers)
    {
        (ComplexVector match, ComplexVector slope) = sweeps.Correlate(Delay, Spectrum.Flat, workers);
        return new(Delay, match, slope * new Complex(0, -1 / band.Spread));
    }

    /// <summary>At each element, this ray's inner product with the sweeps that gave a result of <see cref="Correlate"/>.</summary>
    public ComplexVector InnerProduct(Ray correlation) => Level.ConjugateTimes(correlation.Level) + Tilt.ConjugateTimes(correlation.Tilt);

    public Ray Times(ComplexVector factor) => new(Delay, Level * factor, Tilt * factor);

    /// <summary>This times (<paramref name="factor"/> + <paramref name="slope"/> x), with x squared taken at its mean of 1.</summary>
    public Ray Times(ComplexVector factor, ComplexVector slope)
    {
        (ComplexLanes[] level, ComplexLanes[] tilt) = (Unset(), Unset());
        for (int i = 0; i < level.Length; i++)
        {
            level[i] = (Level.Blocks[i] * factor.Blocks[i]) + (Tilt.Blocks[i] * slope.Blocks[i]);
            tilt[i] = (Tilt.Blocks[i] * factor.Blocks[i]) + (Level.Blocks[i] * slope.Blocks[i]);
        }

        return new(Delay, new(level), new(tilt));
    }

    /// <summary>The sum with a ray whose delay differs by far less than the band resolves.</summary>
    public Ray Plus(Ray other, Band band)
    {
        ComplexVector turn = ComplexVector.Of(Delay * 0, (Delay - other.Delay) * band.Spread);
        return new(Delay, Level + other.Level, Tilt + other.Tilt + (other.Level * turn));
    }

    /// <summary>The difference to a ray at nearly the same delay, times <paramref name="scale"/>: a finite-difference derivative.</summary>
    public Ray ChangeTo(Ray other, RealVector scale, Band band)
    {
        ComplexVector turn = ComplexVector.Of(scale * 0, (Delay - other.Delay) * band.Spread);
        return new(Delay, (other.Level - Level + (Tilt * turn)) * scale, (other.Tilt - Tilt + (Level * turn)) * scale);
    }

    private ComplexLanes[] Unset() => GC.AllocateUninitializedArray<ComplexLanes>(Delay.Blocks.Length);
}
