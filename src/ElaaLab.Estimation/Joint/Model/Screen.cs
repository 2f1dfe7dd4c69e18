using System.Numerics;

namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Opaque strips in front of a chain of elements, with Fresnel diffraction at their edges. Places are distances along the
/// chain. The width of a Fresnel zone may change along it, as it does when the wave arrives at an angle.
/// </summary>
/// <param name="Edges">Where each geometric shadow begins and ends, rising. An edge may lie beyond the array.</param>
/// <param name="LogZone">The log of the distance that is one unit of the Fresnel parameter, at place 0.</param>
/// <param name="Flare">The change of <paramref name="LogZone"/> for each unit of place.</param>
internal sealed record Screen(double[] Edges, double LogZone, double Flare)
{
    public int Parameters => Edges.Length + 2;

    public bool Hides(double place)
    {
        int passed = 0;
        foreach (double edge in Edges)
        {
            passed += edge < place ? 1 : 0;
        }

        return passed % 2 == 1;
    }

    /// <summary>The field at a place relative to the unblocked wave, averaged over a band of the given relative width.</summary>
    public Complex Transmission(double place, double relativeBandwidth)
    {
        double perZone = Math.Exp(-LogZone - (Flare * place));
        Complex field = Hides(place) ? 0 : 1;
        for (int i = 0; i < Edges.Length; i++)
        {
            bool onLitSide = (i % 2 == 0) != (Edges[i] < place);
            field += EdgeWave(Math.Abs(place - Edges[i]) * perZone, relativeBandwidth) * (onLitSide ? -1 : 1);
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

    /// <summary>The field at depth <paramref name="nu"/> in a knife edge's shadow, from rational forms of the Fresnel integrals good to 0.002.</summary>
    private static Complex EdgeWave(double nu, double relativeBandwidth)
    {
        double f = (1 + (0.926 * nu)) / (2 + (nu * (1.792 + (3.104 * nu))));
        double g = 1 / (2 + (nu * (4.142 + (nu * (3.492 + (6.670 * nu))))));
        double phase = Math.PI * nu * nu / 2, smear = 1e-9 + (phase * relativeBandwidth / 2);
        return new Complex(g + f, g - f) * Complex.FromPolarCoordinates(0.5 * Math.Sin(smear) / smear, -phase);
    }
}
