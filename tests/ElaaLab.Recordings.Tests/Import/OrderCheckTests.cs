using ElaaLab.Formats.Import;

namespace ElaaLab.Recordings.Tests.Import;

public sealed class OrderCheckTests
{
    private static readonly double[] Band = FrequencyGrid.Even(26.5e9, 30e9, 101);

    [Theory]
    [InlineData(4, "every second row reversed")]
    [InlineData(4, "rows and columns exchanged")]
    [InlineData(1, "1 to 12 reversed")]
    [InlineData(4, "3 and 17 exchanged")]
    [InlineData(1, "sorted as text")]
    [InlineData(1, "that of the elements")]
    public void A_usual_mistake_earns_a_warning_that_names_it(int rows, string mistake)
    {
        var geometry = ArrayGeometry.Grid(rows, 24 / rows, 0.005, 0.005);
        int[] all = [.. Enumerable.Range(0, 24)], measuredAt = mistake switch
        {
            "every second row reversed" => [.. all.Chunk(6).SelectMany((row, n) => n % 2 == 0 ? row : row.Reverse())],
            "rows and columns exchanged" => [.. all.OrderBy(n => n % 6)],
            "1 to 12 reversed" => [.. all[..12].Reverse(), .. all[12..]],
            "3 and 17 exchanged" => [.. all.Select(n => n is 2 or 16 ? 18 - n : n)],
            "sorted as text" => [.. all.OrderBy(n => $"{n + 1}", StringComparer.Ordinal)],
            _ => [.. all.OrderBy(n => n * n * n % 29)],
        };
        Point3[] sources = [new(2, 1.5, 0.7), new(4, -3, 1)];
        Assert.Contains(mistake, Assert.Single(Check(geometry, Band, sources, new(1), 0.02, n => measuredAt[n], _ => true)));
    }

    [Fact]
    public void Scenes_in_the_right_order_earn_none_whatever_their_paths_band_noise_and_blockage() =>
        Assert.All(Enumerable.Range(0, 200), AssertQuiet);

    private static void AssertQuiet(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => least + ((most - least) * random.NextDouble());
        double spacing = Between(0.002, 0.012);
        ArrayGeometry geometry = (seed % 4) switch
        {
            0 => ArrayGeometry.Grid(random.Next(2, 7), random.Next(4, 9), spacing, spacing),
            1 => ArrayGeometry.Circle(random.Next(24, 48), 6 * spacing),
            _ => ArrayGeometry.Line(random.Next(8, 48), spacing),
        };
        Point3[] sources = [.. Enumerable.Range(0, random.Next(1, 6))
            .Select(_ => Point3.FromPolar(Between(0.3, 8), Between(-1.4, 1.4), Between(-0.5, 0.5)))];
        int edge = random.Next(2 * geometry.Count), width = random.Next(1, 12);
        double[] band = Band[..new[] { 1, 5, 101 }[seed % 3]];
        Assert.Empty(Check(geometry, band, sources, random, Math.Pow(10, Between(-3, 0)), n => n, n => n < edge || n >= edge + width));
    }

    private static IReadOnlyList<string> Check(
        ArrayGeometry geometry, double[] band, Point3[] sources, Random random, double noise,
        Func<int, int> measuredAt, Func<int, bool> seesFirst)
    {
        var log = new ImportLog();
        OrderCheck.Run(geometry, band.Length, (_, element, sweep) =>
        {
            double[] distances = [.. sources.Skip(seesFirst(element) ? 0 : 1).Select(geometry.Positions[measuredAt(element)].DistanceTo)];
            for (int k = 0; k < band.Length; k++)
            {
                sweep[k] = distances.Aggregate(
                    noise * new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5),
                    (sum, distance) =>
                        sum + Complex.FromPolarCoordinates(1 / distance, -Math.Tau * band[k] * distance / Physics.SpeedOfLight));
            }
        }, log);
        return log.Warnings;
    }
}
