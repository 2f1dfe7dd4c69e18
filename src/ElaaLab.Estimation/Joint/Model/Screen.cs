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
    /// <summary>A zone of a ten-thousandth of the array is a hard edge on any array.</summary>
    private const double LeastLogZone = -9;

    /// <summary>A zone may grow 4.5 times from one end of the array to the other.</summary>
    private const double MostFlare = 1.5;

    public int Parameters => Edges.Length + 2;

    /// <summary>1 at places outside the geometric shadows, else 0.</summary>
    public RealVector Lit(RealVector places)
    {
        RealVector lit = RealVector.Filled(places.Values.Length, 1);
        for (int i = 0; i < Edges.Length; i++)
        {
            RealVector beyond = places.AtLeast(Math.BitIncrement(Edges[i]));
            lit = i % 2 == 0 ? lit - beyond : lit + beyond;
        }

        return lit;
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
        return new(edges, Math.Clamp(LogZone + step[^2], LeastLogZone, 0), Math.Clamp(Flare + step[^1], -MostFlare, MostFlare));
    }
}
