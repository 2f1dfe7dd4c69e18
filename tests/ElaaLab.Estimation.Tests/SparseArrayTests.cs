using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class SparseArrayTests
{
    /// <summary>42 antennas on a ceiling 2.4 m high.</summary>
    private static readonly ArrayGeometry Ceiling = new(
        from x in Enumerable.Range(0, 7) from y in Enumerable.Range(0, 6) select new Point3(1.2 * x, 0.6 * y, 2.4));

    private static readonly SourceBox Room = new(new(-0.5, -0.5, 0), new(7.7, 3.5, 2.4));

    [Theory]
    [InlineData(true, 0.7)]
    [InlineData(false, 4.1)]
    public void A_source_under_a_ceiling_array_is_found_at_one_frequency_and_the_box_says_on_which_side(bool boxed, double height) =>
        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            var random = new Random(seed);
            var source = new Point3(7.2 * random.NextDouble(), 3 * random.NextDouble(), 0.7);
            var scene = new Scene(Ceiling, [920e6], new TruePath(source, 1)) { Snapshots = 1, SnrDb = 20 };
            ChannelEstimate estimate = scene.Channel(seed).Estimated(new EstimatorOptions { Box = boxed ? Room : null });

            Assert.InRange(Assert.Single(estimate.Paths).Position!.Value.DistanceTo(source with { Z = height }), 0, 0.05);
            Assert.Equal(boxed ? 0 : 1, estimate.Warnings.Count);
        });

    [Fact]
    public void Sixteen_elements_at_random_on_a_line_find_a_near_source_at_one_frequency() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var random = new Random(seed);
        var line = new ArrayGeometry([.. Enumerable.Range(0, 16).Select(_ => new Point3(0, 2 * random.NextDouble(), 0))]);
        var source = new Point3(1 + random.NextDouble(), 2 * random.NextDouble(), 0);
        ChannelEstimate estimate = (new Scene(line, [10e9], new TruePath(source, 1)) { Snapshots = 1, SnrDb = 20 }).Estimate(seed);

        Assert.InRange(Assert.Single(estimate.Paths).Position!.Value.DistanceTo(source), 0, 0.02);
    });

    [Fact]
    public void A_near_field_that_is_too_large_to_search_asks_for_a_box_and_is_searched_within_one()
    {
        var random = new Random(1);
        Point3 Anywhere() => new Point3(random.NextDouble(), random.NextDouble(), random.NextDouble()) * 3;
        Point3 source = Anywhere(), half = new(0.3, 0.3, 0.3);
        var array = new ArrayGeometry([.. Enumerable.Range(0, 20).Select(_ => Anywhere())]);
        var scene = new Scene(array, [5.8e9], new TruePath(source, 1)) { Snapshots = 1, SnrDb = 20 };

        scene.Estimate().AssertWarns("too large to search. Give a box");
        scene.AssertFound(scene.Estimate(options: new() { Box = new(source - half, source + half) }), metres: 0.01);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(-29.4)]
    public void The_box_chooses_among_grating_lobes(double degrees)
    {
        var scene = new Scene(ArrayGeometry.Line(24, 0.012), Scene.Paper.Frequencies, TruePath.At(200, 20, 1));
        Point3 place = Point3.FromPolar(200, double.DegreesToRadians(degrees)), half = new(40, 40, 40);
        ChannelEstimate estimate = scene.Channel().Estimated(new EstimatorOptions { Box = new(place - half, place + half) });

        Assert.Equal(degrees, double.RadiansToDegrees(Assert.Single(estimate.Paths).Angle), 0.3);
        Assert.DoesNotContain(estimate.Warnings, warning => warning.Contains("ambiguous", StringComparison.Ordinal));
    }

    [Fact]
    public void A_box_that_holds_no_source_changes_no_position_and_is_pointed_out()
    {
        ChannelEstimate estimate = Scene.Wide.Channel().Estimated(new EstimatorOptions { Box = new(new(0.5, -4, 0), new(1, -3, 0)) });

        Scene.Wide.AssertFound(estimate, metres: 0.2);
        estimate.AssertWarns("No path comes from inside the box");
    }

    [Fact]
    public void A_box_that_leaves_out_the_user_or_lies_above_a_line_is_pointed_out()
    {
        static ChannelEstimate Within(Point3 corner, Point3 opposite) =>
            Scene.Wide.Channel().Estimated(new EstimatorOptions { Box = new(corner, opposite) });

        Within(new(0, -4, -1), new(6, -1, 1)).AssertWarns("only because the box leaves out the stronger paths 1 and 2");
        Within(new(0, -4, 1), new(6, 4, 1.5)).AssertWarns("which misses the box");
        Assert.Empty(Within(new(0, -4, -1), new(6, 4, 1)).Warnings);
    }

    [Fact]
    public void A_beam_with_a_smooth_error_of_phase_stays_in_the_plane_of_an_arc()
    {
        var arc = new ArrayGeometry(ArrayGeometry.Circle(72, 0.76).Positions.Skip(12).Take(49));
        static Complex Pattern(double place, int tone) =>
            Complex.Exp(new(-place * place * (1 + (0.3 * tone)), 0.05 * Math.Cos(3 * place)));

        var horn = new TruePath(new(1, 0.05, 0), 1) { Distortion = (n, k) => Pattern((n - 24) / 9.0, k) };
        var scene = new Scene(arc, [5e9, 6e9, 7e9, 8e9], horn) { Snapshots = 1, SnrDb = 40 };
        PathEstimate found = scene.Estimate().User();

        Assert.InRange(found.Position!.Value.DistanceTo(horn.Position), 0, Math.Min(0.1, 3 * found.PositionSigma!.Value));
    }

    [SkippableTheory]
    [InlineData("horn/line-0033-300", 0.35, 0, 0.025)]
    [InlineData("horn/plane-0015-300", 0.35, 0, 0.025)]
    [InlineData("arc/full-uTM_shaped-00-clear", 0.93, -0.04, 0.1)]
    [InlineData("arc/full-twodielTM_8f-18-target", 0.9, -0.04, 0.1)]
    [InlineData("arc/uTM_shaped-00-target", 0.98, -0.04, 0.1)]
    public void A_measured_horn_is_placed_whole(string name, double x, double y, double metres)
    {
        PathEstimate user = Channels.Measured($"measured/{name}.h5").Estimated().User();

        Assert.InRange(user.Position!.Value.DistanceTo(new(x, y, 0)), 0, metres);
        Assert.Empty(user.BlockedElements());
    }
}
