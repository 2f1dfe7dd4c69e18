using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class GeometryTests
{
    private static readonly double[] Tones = FrequencyGrid.Even(30e9, 30.3e9, 16);

    [Fact]
    public void A_planar_array_locates_sources_in_three_dimensions_and_finds_a_patch_of_shadow()
    {
        TruePath user = TruePath.At(0.6, 20, 1, elevation: 15) with { Blocked = n => n / 16 is >= 3 and < 8 && n % 16 is >= 6 and < 11 };
        var scene = new Scene(ArrayGeometry.Grid(16, 16, 0.005, 0.005), Tones, user, TruePath.At(0.5, -35, 0.6, elevation: -25));
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.05);
        Assert.Equal(15, double.RadiansToDegrees(estimate.Paths[0].Elevation!.Value), 0.2);
    }

    [Theory]
    [InlineData(0, "placed in that plane")]
    [InlineData(30, "above from below")]
    public void A_ring_sees_all_round_and_says_what_it_assumes_of_elevation(double elevation, string warning)
    {
        var scene = new Scene(
            ArrayGeometry.Circle(160, 0.125),
            Tones,
            TruePath.At(2, 160, 1, elevation) with { Blocked = n => n is < 6 or > 150 },
            TruePath.At(1.5, -70, 0.6, elevation).Blocking(40, 55));
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.05);
        estimate.AssertWarns(warning);
    }

    [Fact]
    public void A_line_may_be_anywhere_and_list_its_elements_in_any_order()
    {
        var origin = new Point3(5, -3, 1.2);
        Point3[] positions = [.. Enumerable.Range(0, 100).Select(n => origin + Point3.FromPolar(((n * 37 % 100) - 49.5) * 0.005, 2.0))];
        var scene = new Scene(
            new ArrayGeometry(positions), Tones, new TruePath(origin + Point3.FromPolar(3, 0.2), 1) { Blocked = n => n * 37 % 100 < 10 });
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.05);
        Assert.Equal(0.2, estimate.Paths[0].Angle, 0.001);
        Assert.Null(estimate.Paths[0].Elevation);
    }

    [Fact]
    public void A_source_may_be_much_nearer_than_the_array_is_long()
    {
        Scene scene = Scene.Wide with { Paths = [new TruePath(new Point3(0.2, 0.1, 0), 1).Blocking(20, 30), TruePath.At(2, -40, 0.5)] };
        scene.AssertFound(scene.Estimate(), metres: 0.05);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.15)]
    public void A_source_may_be_nearer_than_a_patch_can_focus(double range)
    {
        var scene = new Scene(ArrayGeometry.Line(64, 0.005), FrequencyGrid.Even(27e9, 28e9, 51), TruePath.At(range, 10, 1));
        scene.AssertFound(scene.Estimate(), metres: 0.001);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("logarithmic")]
    [InlineData("two bands")]
    [InlineData("one tone")]
    public void Any_frequency_grid_will_do(string grid)
    {
        var random = new Random(3);
        IEnumerable<int> tones = Enumerable.Range(0, grid == "one tone" ? 1 : 64);
        Scene scene = Scene.Wide with
        {
            SnrDb = grid == "one tone" ? 20 : 5,
            Frequencies = [.. tones.Select(k => grid switch
            {
                "random" => 30e9 + (0.6e9 * random.NextDouble()),
                "logarithmic" => 29e9 * Math.Pow(1.0004, k),
                _ => 28e9 + (10e6 * k) + (k / 32 * 2e9),
            }).Order()],
        };
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.2);
        Assert.Equal(grid == "one tone" ? null : 4, estimate.Paths[0].Length is { } length ? Math.Round(length, 1) : (double?)null);
    }

    [Fact]
    public void Missing_sweeps_tones_and_single_samples_are_worked_around()
    {
        var random = new Random(5);
        Scene scene = Scene.Wide with { SnrDb = 20 };
        ChannelEstimate estimate = scene.Channel().Changed((snapshot, n, k, value) =>
            n is 30 or 31 or 100 || k is >= 20 and < 30 || (snapshot == 1 && n > 64) || random.Next(10) == 0 ? Complex.NaN : value)
                .Estimated();

        scene.AssertFound(estimate, metres: 0.02);
        Assert.InRange(estimate.NoiseVariance, 0.009, 0.011);
        Assert.True(Complex.IsNaN(estimate.Paths[0].Amplitude[30]));
        estimate.AssertWarns("Only 125 of the 128 elements");
    }

    [Fact]
    public void Half_a_scan_is_still_referred_to_the_centre_of_the_whole_array()
    {
        Scene scene = Scene.Wide with { SnrDb = 30, Paths = [TruePath.At(2, 20, new Complex(0.6, 0.8))] };
        PathEstimate path = Assert.Single(scene.Channel().Changed((_, n, _, value) => n < 56 ? value : Complex.NaN).Estimated().Paths);

        Assert.Equal(20, double.RadiansToDegrees(path.Angle), 0.02);
        Assert.Equal(2, path.Range!.Value, 0.01);
        Assert.Equal(2, path.Length!.Value, 0.001);
        Assert.InRange((path.Gain - scene.Paths[0].Gain).Magnitude, 0, 0.02);
    }
}
