using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace ElaaLab.Formats.Import;

/// <summary>
/// Warns if the sweeps would suit their positions far better in another order. In the right order, the correlation between two
/// neighbours changes little from one step to the next in the same direction. The sum of these squared changes is the roughness.
/// It is compared with that of the orders that usual mistakes would have disturbed, and of orders that are found from the sweeps.
/// </summary>
internal sealed class OrderCheck
{
    /// <summary>With fewer elements, another order may be smoother by chance. With more, finding the neighbours may take long.</summary>
    private const int FewestElements = 8, MostElements = 20_000;

    /// <summary>
    /// Limits on the work: the samples that are compared, those of one sweep, and the elements among which orders are searched.
    /// </summary>
    private const int MaxSamples = 1 << 20, MaxPoints = 128, MaxSearched = 1024;

    /// <summary>The roughest places that are tried against each other, and the taps for each frequency when a delay is read.</summary>
    private const int Suspects = 6, Oversampling = 8;

    /// <summary>One sweep in a wrong place adds about 1 to the roughness.</summary>
    private const double LeastRoughness = 0.2;

    /// <summary>How many times smoother the other order must be. Sweeps of few frequencies are more often alike by chance.</summary>
    private const double Smoother = 5, SmootherIfFew = 15, FewPoints = 16;

    private readonly Complex[][] sweeps;
    private readonly (int Before, int At, int After)[] triples;

    private OrderCheck(ArrayGeometry geometry, Complex[][] sweeps)
    {
        this.sweeps = sweeps;
        IReadOnlyList<Point3> at = geometry.Positions;
        ILookup<int, int> neighbours =
            geometry.Neighbours.Edges.SelectMany(edge => new[] { edge, (First: edge.Second, Second: edge.First) })
            .ToLookup(edge => edge.First, edge => edge.Second);
        triples =
        [
            .. from around in neighbours
               from a in around
               from b in around
               let step = at[around.Key] - at[a]
               where a < b && (at[b] - at[around.Key] - step).Length < 0.3 * step.Length
               select (a, around.Key, b),
        ];
    }

    public static void Run(ArrayGeometry geometry, int points, SweepSource channel, ImportLog log)
    {
        int count = geometry.Count, stride = 1 + ((points - 1) / Math.Min(MaxPoints, MaxSamples / count));
        if (count is < FewestElements or > MostElements || geometry.Positions.Distinct().Count() < count)
        {
            return;
        }

        var whole = new Complex[points];
        var check = new OrderCheck(geometry, [.. Enumerable.Range(0, count).Select(element =>
        {
            channel(0, element, whole);
            Complex[] some = [.. whole.Where((_, k) => k % stride == 0).Select(sample => Complex.IsFinite(sample) ? sample : 0)];
            double norm = Math.Sqrt(Correlation(some, some).Real);
            return some.Select(sample => norm > 0 ? sample / norm : Complex.NaN).ToArray();
        })]);
        double roughness = check.Roughness(n => n);
        if (roughness > LeastRoughness && check.OtherOrders(geometry).Select(other => (other.Name, Roughness: check.Roughness(other.Sweep)))
            .MinBy(other => other.Roughness) is var best && (points < FewPoints ? SmootherIfFew : Smoother) * best.Roughness < roughness)
        {
            log.Warn($"Neighbouring sweeps are far less alike than they would be in another order: {best.Name}. Check the positions.");
        }
    }

    private static Complex Correlation(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int k = 0; k < a.Length; k++)
        {
            sum += Complex.Conjugate(a[k]) * b[k];
        }

        return sum;
    }

    /// <summary>The delay of a sweep's strongest path, as a share of the longest that its frequencies can tell apart.</summary>
    private static double StrongestDelay(Complex[] sweep)
    {
        double[] window = Window.Hann(sweep.Length + 2);
        var taps = new Complex[Oversampling * MaxPoints];
        sweep.Select((sample, k) => sample * window[k + 1]).ToArray().CopyTo(taps, 0);
        Fourier.Inverse(taps);
        int peak = Enumerable.Range(0, taps.Length).MaxBy(tap => taps[tap].Magnitude);
        double Level(int offset) => Math.Log(taps[(peak + offset + taps.Length) % taps.Length].Magnitude);
        return (peak + (0.5 * (Level(-1) - Level(1)) / (Level(-1) - (2 * Level(0)) + Level(1)))) / taps.Length;
    }

    private double Change((int Before, int At, int After) three, Func<int, int> sweepAt)
    {
        Complex[] middle = sweeps[sweepAt(three.At)];
        return (Correlation(sweeps[sweepAt(three.Before)], middle) - Correlation(middle, sweeps[sweepAt(three.After)])).MagnitudeSquared();
    }

    /// <summary>Sweeps that were not measured are left out, and the sum is scaled up for them.</summary>
    private double Roughness(Func<int, int> sweepAt) =>
        triples.Length * triples.Select(three => Change(three, sweepAt)).Where(double.IsFinite).DefaultIfEmpty(1).Average();

    /// <summary>Each with the sweep that it puts at an element.</summary>
    private IEnumerable<(string Name, Func<int, int> Sweep)> OtherOrders(ArrayGeometry geometry)
    {
        IReadOnlyList<Point3> at = geometry.Positions;
        int count = at.Count;
        int columns =
            1 + Enumerable.Range(1, count - 1).TakeWhile(n => (at[n] - at[n - 1]).Unit().Dot((at[1] - at[0]).Unit()) > 0.9).Count();
        if (count / columns is var rows and > 1 && count % columns == 0)
        {
            yield return ("with every second row reversed", n => n / columns % 2 == 0 ? n : n + columns - 1 - (2 * (n % columns)));
            yield return ("with rows and columns exchanged", n => (n % columns * rows) + (n / columns));
        }

        foreach (int start in new[] { 0, 1 })
        {
            int[] places = [.. Enumerable.Range(0, count).OrderBy(n => $"{n + start}", StringComparer.Ordinal).Index()
                .OrderBy(entry => entry.Item).Select(entry => entry.Index)];
            yield return ("as if their numbers had been sorted as text, with 10 before 2", n => places[n]);
        }

        if (count > MaxSearched)
        {
            yield break;
        }

        int[] suspects = [.. triples.OrderByDescending(three => Change(three, n => n)).Take(Suspects)
            .Select(three => three.At).Union([0, count - 1]).Order()];
        foreach (var (a, b) in suspects.SelectMany(a => suspects.Where(b => b > a), (a, b) => (a, b)))
        {
            yield return ($"with the elements {a + 1} and {b + 1} exchanged", n => n == a ? b : n == b ? a : n);
            yield return ($"with the elements {a + 1} to {b + 1} reversed", n => n >= a && n <= b ? a + b - n : n);
        }

        if (geometry.Neighbours is { Topology: not ArrayTopology.Mesh, Order: var walk })
        {
            // Both orders ignore the sweeps' common phases, so it is no accident if they make those smooth.
            double[] delays = [.. sweeps.Select(StrongestDelay)];
            int[] byDelay = [.. Enumerable.Range(0, count).OrderBy(n => Math.IEEERemainder(delays[n] - delays[0], 1))];
            foreach (int[] order in new[] { byDelay, Chain() })
            {
                int[] sweepAt = [.. Enumerable.Range(0, count).OrderBy(step => walk[step]).Select(step => order[step])];
                yield return ($"that of the elements {Wording.List(order.Select(n => $"{n + 1}"))}", n => sweepAt[n]);
            }
        }
    }

    /// <summary>Grows a chain at whichever end has the most alike sweep.</summary>
    private int[] Chain()
    {
        List<int> chain = [0], rest = [.. Enumerable.Range(1, sweeps.Length - 1)];
        while (rest.Count > 0)
        {
            var (next, end) = rest.SelectMany(n => new[] { (Sweep: n, End: chain[0]), (Sweep: n, End: chain[^1]) })
                .MaxBy(pair => Correlation(sweeps[pair.Sweep], sweeps[pair.End]).Magnitude);
            chain.Insert(end == chain[^1] ? chain.Count : 0, next);
            rest.Remove(next);
        }

        return [.. chain];
    }
}
