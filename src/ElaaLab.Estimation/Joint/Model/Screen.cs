using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// Opaque strips in front of a chain of elements, with Fresnel diffraction at their edges. Places run along the chain from
/// -0.5 to 0.5. The width of a Fresnel zone may change along it.
/// </summary>
/// <param name="Edges">Where each geometric shadow begins and ends, rising. An edge may lie beyond the array.</param>
/// <param name="LogZone">The log of the distance that is one unit of the Fresnel parameter, at place 0.</param>
/// <param name="Flare">The change of <paramref name="LogZone"/> with place, for a screen that is not parallel to the array.</param>
internal sealed record Screen(double[] Edges, double LogZone, double Flare)
{
    public int Parameters => Edges.Length + 2;

    /// <summary>1 at places outside the geometric shadows, else 0.</summary>
    public Lanes Lit(Lanes place)
    {
        Lanes lit = Lanes.One;
        foreach (double edge in Edges)
        {
            lit = Vector.ConditionalSelect(Vector.GreaterThan(place, new Lanes(edge)), Lanes.One - lit, lit);
        }

        return lit;
    }

    /// <summary>The field relative to the unblocked wave, averaged over the band.</summary>
    /// <param name="place">The place along the chain.</param>
    /// <param name="nearness">The source's range over its distance from there.</param>
    /// <param name="relativeBandwidth">The bandwidth over the carrier.</param>
    public ComplexLanes Transmission(Lanes place, Lanes nearness, double relativeBandwidth)
    {
        // For a screen parallel to the array, a zone grows with the root of the ray's length and with its slant.
        Lanes perZone = Blocks.Exp((place * -Flare) - new Lanes(LogZone)) * nearness * Vector.SquareRoot(nearness);
        var field = new ComplexLanes(Lit(place), Lanes.Zero);
        for (int i = 0; i < Edges.Length; i++)
        {
            Lanes beyond = place - new Lanes(Edges[i]), inwards = new(i % 2 == 0 ? 1.0 : -1.0);
            Lanes sign = Vector.ConditionalSelect(Vector.GreaterThan(beyond, Lanes.Zero), inwards, -inwards);
            field += EdgeWave(Vector.Abs(beyond) * perZone, relativeBandwidth) * sign;
        }

        return field;
    }

    /// <summary>The screen after a step in its edges, zone and flare.</summary>
    public Screen Moved(ReadOnlySpan<double> step)
    {
        double[] edges = [.. Edges];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] += step[i];
        }

        Array.Sort(edges);
        return new(edges, Math.Clamp(LogZone + step[^2], -9, 0), Math.Clamp(Flare + step[^1], -1.5, 1.5));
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
