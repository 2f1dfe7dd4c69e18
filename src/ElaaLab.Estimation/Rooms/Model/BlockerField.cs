using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>What blockers do to one path at each element, relative to its unblocked wave.</summary>
/// <param name="Lit">1 where the straight ray arrives, else 0.</param>
/// <param name="Edges">The waves round the blockers' sides. Their delays are counted from the straight ray's.</param>
internal sealed record BlockerField(RealVector Lit, Ray[] Edges)
{
    /// <summary>The field behind one blocker.</summary>
    public static BlockerField Behind(Blocker blocker, Point3 source, Observation data)
    {
        RealVector lit = RealVector.Filled(data.Elements, 1);
        Ray[] edges = [Empty(data.Elements), Empty(data.Elements)];
        double detuning = data.Band.Spread / data.Band.Carrier;
        void Store(Ray ray, int n, EdgeWave wave)
        {
            (Complex above, Complex below) = (wave.Amplitude(detuning), wave.Amplitude(-detuning));
            ray.Delay[n] = wave.Detour;
            (ComplexVector level, ComplexVector tilt) = (ray.Level, ray.Tilt);
            (level[n], tilt[n]) = ((above + below).Times(0.5), (above - below).Times(0.5));
        }

        for (int n = 0; n < data.Elements; n++)
        {
            (EdgeWave left, EdgeWave right, bool isLit) = blocker.Between(data.Offsets[n], source, data.Band.Carrier);
            Store(edges[0], n, left);
            Store(edges[1], n, right);
            lit[n] = isLit ? 1 : 0;
        }

        return new(lit, Array.ConvertAll(edges, edge => edge.Times(ComplexVector.Cis(edge.Delay * -data.Band.Carrier))));
    }

    /// <summary>The product of the fields behind several blockers. A wave that goes round two has the delay of the first.</summary>
    public static BlockerField Product(IEnumerable<BlockerField> fields, Observation data) => fields.Aggregate(
        new BlockerField(RealVector.Filled(data.Elements, 1), []),
        (before, next) => before.Edges.Length == 0 ? next : before.Times(next, data.Band));

    /// <summary>The mean over the band: what a filter that is matched to the straight ray measures.</summary>
    public ComplexVector Mean(Band band)
    {
        Overlap overlap = band.OverlapOf(Spectrum.Flat, Spectrum.Flat);
        return Edges.Aggregate(Lit.ToComplex(), (sum, edge) => sum + (edge.Level * overlap.At(edge.Delay * -1) * (1.0 / band.Count)));
    }

    private static Ray Empty(int elements) => new(RealVector.Zeros(elements), ComplexVector.Zeros(elements), ComplexVector.Zeros(elements));

    private BlockerField Times(BlockerField next, Band band)
    {
        (ComplexVector mean, ComplexVector lit) = (next.Mean(band), Lit.ToComplex());
        return new(Lit * next.Lit, [.. Edges.Select(edge => edge.Times(mean)), .. next.Edges.Select(edge => edge.Times(lit))]);
    }
}
