using System.Numerics;
using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Recordings;

namespace ElaaLab.Analysis;

/// <summary>
/// Judges a scan against <c>until</c>. It may end once the user's position is known well enough, the two halves of its sweeps agree on
/// that position, and no edge of a shadow lies between elements that were not measured.
/// </summary>
internal static class EarlyEnd
{
    /// <summary>The halves agree if they are at most this many standard deviations of their difference apart.</summary>
    private const double Agreement = 3;

    /// <summary>That standard deviation counts as at most this many times the goal, so that a vague half confirms nothing.</summary>
    private const double Vaguest = 4;

    public static ScanVerdict Judge(PointEstimator estimator, RecordingContent sweeps, double goal, CancellationToken cancellation)
    {
        ChannelData channel = sweeps.Excerpt().ReadChannel();
        int?[] steps = [.. Enumerable.Range(0, channel.Geometry.Count).Select(element => sweeps.Stamp!(0, element)?.Step)];
        ChannelEstimate estimate = estimator.SoFar(channel, cancellation);
        int[] wanted = [.. estimate.Paths.SelectMany(path => Edges(path.Visibility, steps, channel.Geometry.Neighbours)).Distinct()];
        if (wanted.Length > 0 || UserIn(estimate) is not var (_, sigma) || sigma > goal)
        {
            return new() { Wanted = wanted };
        }

        // An estimate from few elements can sit on a sidelobe and still have a small sigma. Other elements have other sidelobes.
        int[] taken = [.. steps.OfType<int>().Order()];
        (Point3, double)? UserInHalf(bool later)
        {
            ChannelData half = sweeps.Excerpt().ReadChannel();
            for (int element = 0; element < steps.Length; element++)
            {
                for (int snapshot = 0; snapshot < half.Snapshots && (steps[element] >= taken[taken.Length / 2]) != later; snapshot++)
                {
                    half.Sweep(snapshot, element).Fill(Complex.NaN);
                }
            }

            return UserIn(estimator.SoFar(half, cancellation));
        }

        return UserInHalf(later: false) is var (first, firstSigma) && UserInHalf(later: true) is var (second, secondSigma)
            && first.DistanceTo(second) <= Agreement * Math.Min(double.Hypot(firstSigma, secondSigma), Vaguest * goal)
            ? new() { Enough = $"The user's position has a standard deviation of {Quantity.Format(sigma, "m", 2)}." }
            : new();
    }

    private static (Point3 Position, double Sigma)? UserIn(ChannelEstimate estimate) =>
        estimate.Paths.FirstOrDefault(path => path.LineOfSight) is { Position: { } position, PositionSigma: >= 0 and var sigma }
            ? (position, sigma)
            : null;

    /// <summary>The elements that are still to be measured where a path's visibility changes.</summary>
    private static IEnumerable<int> Edges(IReadOnlyList<double> visibility, int?[] steps, NeighbourGraph neighbours)
    {
        bool Differ(int a, int b) => visibility[a] > 0.5 != visibility[b] > 0.5;
        if (neighbours.Topology == ArrayTopology.Mesh)
        {
            return neighbours.Edges.Where(edge => Differ(edge.First, edge.Second))
                .SelectMany(edge => new[] { edge.First, edge.Second }).Where(element => steps[element] is null);
        }

        // Every other element of a gap leaves at most one for the next pass, and takes half as many as all of them.
        IReadOnlyList<int> order = neighbours.Order;
        int At(int place) => order[place % order.Count];
        int[] known = [.. Enumerable.Range(0, order.Count).Where(place => steps[order[place]] is not null)];
        int[] next = neighbours.Topology == ArrayTopology.Ring ? [.. known.Skip(1), known[0] + order.Count] : [.. known.Skip(1)];
        return from gap in known.Zip(next)
               where Differ(At(gap.First), At(gap.Second))
               from place in Enumerable.Range(gap.First + 1, gap.Second - gap.First - 1)
               where (place - gap.First) % 2 == 0 || gap.Second - gap.First == 2
               select At(place);
    }
}
