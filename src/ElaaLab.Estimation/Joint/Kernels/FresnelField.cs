using System.Numerics;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>The field behind a <see cref="Screen"/>: the lit part of the wave, plus a knife edge's wave from each edge.</summary>
internal static class FresnelField
{
    /// <summary>The field relative to the unblocked wave, averaged over the band.</summary>
    /// <param name="screen">The screen.</param>
    /// <param name="places">Each element's place along the chain.</param>
    /// <param name="spreading">The source's range over its distance from each element.</param>
    /// <param name="relativeBandwidth">The bandwidth over the carrier.</param>
    public static ComplexVector Behind(Screen screen, RealVector places, RealVector spreading, double relativeBandwidth)
    {
        (Lanes[] lit, ComplexLanes[] field) = (screen.Lit(places).Blocks, new ComplexLanes[places.Blocks.Length]);
        for (int block = 0; block < field.Length; block++)
        {
            // For a screen parallel to the array, a zone grows with the root of the ray's length and with its slant.
            Lanes place = places.Blocks[block], near = spreading.Blocks[block];
            Lanes perZone = RealVector.Exp((place * -screen.Flare) - new Lanes(screen.LogZone)) * near * Vector.SquareRoot(near);
            field[block] = new(lit[block], Lanes.Zero);
            for (int i = 0; i < screen.Edges.Length; i++)
            {
                Lanes beyond = place - new Lanes(screen.Edges[i]), inwards = new(i % 2 == 0 ? 1.0 : -1.0);
                Lanes sign = Vector.ConditionalSelect(Vector.GreaterThan(beyond, Lanes.Zero), inwards, -inwards);
                field[block] += EdgeWave(Vector.Abs(beyond) * perZone, relativeBandwidth) * sign;
            }
        }

        return new(field);
    }

    /// <summary>
    /// The field at depth <paramref name="nu"/> in a knife edge's shadow, from rational forms of the Fresnel integrals good to 0.002.
    /// </summary>
    private static ComplexLanes EdgeWave(Lanes nu, double relativeBandwidth)
    {
        Lanes two = new(2), square = nu * nu;
        Lanes f = (Lanes.One + (nu * 0.926)) / (two + (nu * 1.792) + (square * 3.104));
        Lanes g = Lanes.One / (two + (nu * 4.142) + (square * 3.492) + (square * nu * 6.670));
        Lanes phase = Vector.MinNative(square * (Math.PI / 2), new Lanes(1e5)), smear = (phase * (relativeBandwidth / 2)) + new Lanes(1e-9);
        return new ComplexLanes(g + f, g - f) * ComplexLanes.Cis(-phase) * (ComplexLanes.Cis(smear).Imaginary / (smear * 2));
    }
}
