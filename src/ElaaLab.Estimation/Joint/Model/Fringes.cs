namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// The variance that diffraction adds to an amplitude near the edge of a shadow. The wave from a knife edge has half the
/// clear amplitude at the geometric edge, and its power falls as the square of the distance from there.
/// </summary>
internal static class Fringes
{
    /// <summary>
    /// The variance at the very edge, on the visible side and inside the shadow. The sides then meet 5 dB below the clear level.
    /// </summary>
    private const double Outside = 0.06, Inside = 0.15;

    /// <summary>The factor by which an element's variance grows if it goes over to the shadow.</summary>
    public const double InsideOverOutside = Inside / Outside;

    /// <summary>The variance at each element, relative to the wave's power.</summary>
    /// <param name="edges">The pairs of neighbours.</param>
    /// <param name="visible">1 where the path is visible, else 0.</param>
    /// <param name="edgeWidth">The number of elements over which the variance halves.</param>
    public static RealVector Around((int First, int Second)[] edges, RealVector visible, double edgeWidth)
    {
        RealVector distance = Distances(edges, visible) * (1 / edgeWidth);
        return ((visible * (Outside - Inside)) + Inside) / ((distance * distance) + 1);
    }

    /// <summary>The number of steps from each element to the nearest edge of a shadow.</summary>
    private static RealVector Distances((int First, int Second)[] edges, RealVector visible)
    {
        RealVector distances = RealVector.Filled(visible.Values.Length, 1e9);
        Span<double> steps = distances.Values, state = visible.Values;
        for (bool changed = true; changed;)
        {
            // There and back, which settles a chain at once.
            changed = false;
            for (int i = 1 - edges.Length; i < edges.Length; i++)
            {
                (int a, int b) = edges[Math.Abs(i)];
                double most = state[a] == state[b] ? Math.Min(steps[a], steps[b]) + 1 : 0.5;
                changed |= Math.Max(steps[a], steps[b]) > most;
                (steps[a], steps[b]) = (Math.Min(steps[a], most), Math.Min(steps[b], most));
            }
        }

        return distances;
    }
}
