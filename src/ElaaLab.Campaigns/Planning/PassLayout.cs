using System.Security.Cryptography;

namespace ElaaLab.Campaigns.Planning;

/// <summary>
/// Deals a selector's stops out to the passes of a scan. The stops are cut into cells, and each pass takes one from every cell. Its place
/// in the cell is drawn, so a pass has no period and hence no grating lobes. Later passes take the other half of the cell, then the other
/// quarters, and so on, so the gaps shrink evenly.
/// </summary>
internal sealed class PassLayout
{
    /// <summary>Each pass crosses the aperture, so more passes mean more travel, and with fewer stops a pass says too little.</summary>
    private const int MostPasses = 16, FewestStops = 12;

    private readonly ArrayGeometry stops;
    private readonly int[] passOf;

    public PassLayout(ArrayGeometry stops)
    {
        (this.stops, passOf) = (stops, new int[stops.Count]);
        Count = Math.Min(stops.Count, Math.Clamp(1 << int.Log2(stops.Count / FewestStops), 2, MostPasses));
        int[] order = [.. stops.Neighbours.Order];
        int cells = ((order.Length - 1) / Count) + 1;

        // A hash is the same on every system and in every release.
        static bool Toss(int stop, int stride) => SHA256.HashData(BitConverter.GetBytes(((long)stop << 32) + stride))[0] % 2 == 1;
        void Deal(ReadOnlySpan<int> cell, int first, int stride)
        {
            if (cell is [var stop])
            {
                passOf[stop] = first;
                return;
            }

            // The larger part takes the earlier turn.
            int larger = (cell.Length + 1) / 2;
            bool fromEnd = Toss(cell[0], stride);
            Deal(fromEnd ? cell[^larger..] : cell[..larger], first, 2 * stride);
            Deal(fromEnd ? cell[..^larger] : cell[larger..], first + stride, 2 * stride);
        }

        for (long cell = 0; cell < cells; cell++)
        {
            Deal(order.AsSpan((int)(cell * order.Length / cells)..(int)((cell + 1) * order.Length / cells)), first: 0, stride: 1);
        }
    }

    /// <summary>The number of passes in a whole scan.</summary>
    public int Count { get; }

    /// <summary>The pass that takes a stop, from 0.</summary>
    public int PassOf(int stop) => passOf[stop];

    /// <summary>Puts stops in order for the scan's pass of this number. Passes, and a grid's rows, go to and fro.</summary>
    public int[] Route(IEnumerable<int> wanted, int number)
    {
        IEnumerable<int> route = stops.Neighbours.Order.Where(wanted.ToHashSet().Contains);
        if (stops.Neighbours.Topology == ArrayTopology.Mesh)
        {
            route = route.GroupBy(stop => stops.Positions[stop].Z).SelectMany((row, index) => index % 2 == 0 ? row : row.Reverse());
        }

        return [.. number % 2 == 0 ? route : route.Reverse()];
    }
}
