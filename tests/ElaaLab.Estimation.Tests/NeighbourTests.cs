namespace ElaaLab.Estimation.Tests;

public class NeighbourTests
{
    [Fact]
    public void The_neighbours_in_a_cloud_are_those_that_comparing_all_pairs_gives() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        // Whole coordinates make ties, and the far cluster a gap.
        var random = new Random(seed);
        Point3[] points = [.. Enumerable.Range(0, 80)
            .Select(n => new Point3(random.Next(1 + (seed % 3 * 4)), random.Next(12) + (n % 5 == 0 ? 40 : 0), random.Next(12))).Distinct()];
        int[] all = [.. Enumerable.Range(0, points.Length)];
        double Apart(int a, int b) => points[a].DistanceTo(points[b]);
        List<int> Unshadowed(int n)
        {
            List<int> kept = [];
            foreach (int m in all.Where(m => m != n).OrderBy(m => Apart(n, m)))
            {
                kept.AddRange(kept.Exists(nearer => Apart(nearer, m) < Apart(n, m) - 1e-9) ? [] : [m]);
            }

            return kept;
        }

        List<int>[] near = Array.ConvertAll(all, Unshadowed);
        double limit = 8 * all.Select(n => Apart(n, near[n][0])).Order().ElementAt(all.Length / 2);

        Assert.Equal(
            from n in all from m in all where m > n && near[n].Contains(m) && near[m].Contains(n) && Apart(n, m) <= limit select (n, m),
            new ArrayGeometry(points).Neighbours.Edges);
    });

    [Fact]
    public void A_grid_of_128_by_128_has_all_its_sides() =>
        Assert.Equal(2 * 128 * 127, ArrayGeometry.Grid(128, 128, 0.005, 0.005).Neighbours.Edges.Count);
}
