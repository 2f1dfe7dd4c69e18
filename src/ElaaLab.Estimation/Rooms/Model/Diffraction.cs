using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>The canonical functions of diffraction, each without the phase of the longer way round the edge.</summary>
internal static class Diffraction
{
    /// <summary>The table spans -3 to 3 in these steps. Beyond it the asymptotes are good to 0.02.</summary>
    private const double TableEnd = 3, TableStep = 0.5;

    /// <summary>Pekeris's p*(xi) for a conductor, from its Fock integral. For xi below 0 it is <see cref="Surface"/>'s lit form.</summary>
    private static readonly Complex[] Pekeris =
    [
        new(0.5669, 0.5832), new(0.5191, 0.5231), new(0.4719, 0.4579), new(0.4266, 0.3884), new(0.3841, 0.3165), new(0.3445, 0.2450),
        new(0.3066, 0.1770), new(0.2676, 0.1130), new(0.2242, 0.0607), new(0.1809, 0.0270), new(0.1438, 0.0095), new(0.1155, 0.0024),
        new(0.0953, 0.0002),
    ];

    private static readonly Complex EighthTurn = Complex.FromPolarCoordinates(1, Math.PI / 4);

    /// <summary>
    /// A knife edge's wave at a depth of <paramref name="nu"/> in its shadow, or on the lit side if that is negative. It is
    /// (1 + j) / 2 times the Fresnel integral from nu on, through rational forms of the auxiliary functions that are good to 0.002.
    /// </summary>
    public static Complex KnifeEdge(double nu)
    {
        double size = Math.Abs(nu), half = nu < 0 ? -0.5 : 0.5;
        double f = half * (1 + (0.926 * size)) / (2 + (size * (1.792 + (3.104 * size))));
        double g = half / (2 + (size * (4.142 + (size * (3.492 + (6.670 * size))))));
        return new(g + f, g - f);
    }

    /// <summary>
    /// What a round surface adds to the knife edge in Pathak's uniform theory, over m sqrt(2 / (k L)). It is a creeping wave for a Fock
    /// parameter <paramref name="xi"/> above 0, and becomes the mirror reflection below.
    /// </summary>
    public static Complex Surface(double xi)
    {
        double place = (xi + TableEnd) / TableStep;
        int node = (int)place;
        Complex value = Math.Abs(xi) < TableEnd
            ? Pekeris[node] + (Pekeris[Math.Min(node + 1, Pekeris.Length - 1)] - Pekeris[node]).Times(place - node)
            : (1 / (2 * Math.Sqrt(Math.PI) * xi)) + (xi < 0 ? EighthTurn * new Complex(1, 2 / (xi * xi * xi)) * (Math.Sqrt(-xi) / 2) : 0);
        return -Complex.Conjugate(EighthTurn) * value;
    }
}
