namespace ElaaLab.Estimation.Tests.Rooms;

public class WallTests
{
    private static readonly RoomScene Office = RoomScene.Office;

    [Theory]
    [InlineData(0.7, 0.1)]
    [InlineData(0, 0.1)]
    [InlineData(0.7, 0)]
    public void A_room_that_is_no_box_gives_its_kinds_and_walls(double cable, double diffuse)
    {
        RoomScene room = Office with { Cable = cable, Diffuse = diffuse };

        ChannelEstimate estimate = room.Channel().Estimated();

        room.AssertFound(estimate, metres: 0.04);
        Assert.Equal(
            [PathKind.Direct, .. room.Walls.Select(_ => PathKind.Mirror), PathKind.Scatterer],
            room.Sources.Select(source => room.Match(estimate, source.Position).Kind));
        Assert.Equal(4, estimate.Walls.Count);
        Assert.All(room.Walls[..3], wall => AssertWall(room, estimate, wall));
        Assert.Equal(
            room.Match(estimate, room.Walls[3].Mirrored(room.User)), estimate.Paths[estimate.Walls.Single(w => w.Normal is null).Paths[0]]);
        Assert.Equal(room.User.Length + cable, estimate.User().Length!.Value, 0.003);
        Assert.Equal(1, estimate.User().Gain.Magnitude, 0.02);
        Assert.Empty(estimate.Blockers);
        Assert.Empty(estimate.PortGains);
        Assert.Empty(estimate.Warnings);
        Assert.Null(estimate.Bend);
    }

    [Fact]
    public void A_double_bounce_names_both_its_walls_and_shows_no_third()
    {
        RoomScene room = Office with { Doubles = [(0, 1)] };

        ChannelEstimate estimate = room.Channel().Estimated();

        PathEstimate twice = room.Match(estimate, room.Sources[^2].Position);
        Assert.Equal(4, estimate.Walls.Count);
        Assert.Equal(2, estimate.Walls.Count(wall => wall.Paths.Any(index => estimate.Paths[index] == twice)));
        Assert.Equal(0, room.Walls[0].Height(twice.Bounces[0]), 0.05);
        Assert.Equal(0, room.Walls[1].Height(twice.Bounces[1]), 0.05);
    }

    [Fact]
    public void An_image_beyond_the_period_of_the_delays_gets_its_whole_length()
    {
        RoomScene room = Office with { Frequencies = FrequencyGrid.Even(28e9, 30e9, 31), Diffuse = 0 };
        Point3 image = room.Walls[0].Mirrored(room.User);

        ChannelEstimate estimate = room.Channel().Estimated();

        Assert.Equal(PathKind.Mirror, room.Match(estimate, image).Kind);
        Assert.Equal(image.Length - room.User.Length, room.Match(estimate, image).Length!.Value - estimate.User().Length!.Value, 0.01);
    }

    [Fact]
    public void A_planar_array_orients_the_floor()
    {
        RoomScene room =
            Office with { Array = ArrayGeometry.Grid(12, 32, 0.04, 0.04), Frequencies = FrequencyGrid.Even(3e9, 4e9, 51), Diffuse = 0.03 };

        ChannelEstimate estimate = room.Channel().Estimated();

        Assert.Equal(4, estimate.Walls.Count);
        Assert.All(room.Walls, wall => AssertWall(room, estimate, wall));
    }

    [Fact]
    public void An_upright_line_orients_no_wall()
    {
        RoomScene room = Office with { Array = new([.. Office.Array.Positions.Select(p => new Point3(0, 0, p.Y))]) };

        ChannelEstimate estimate = room.Channel().Estimated();

        Assert.NotEmpty(estimate.Walls);
        Assert.All(estimate.Walls, wall => Assert.Null(wall.Normal));
    }

    [Fact]
    public void Antennas_and_missing_data_leave_the_room_as_it_is()
    {
        RoomScene room = Office with
        {
            Distortion = (path, n, k) =>
                System.Numerics.Complex.FromPolarCoordinates(1 + (0.3 * Math.Sin(k / 12.0)), Math.Pow((k - 35) / 40.0, 2))
                * (path == 0 ? Math.Exp(-Math.Pow((n - 90) / 90.0, 2)) : 1),
        };
        ChannelData channel = room.Channel().Changed((_, n, k, value) => n % 17 == 3 || ((n * 31) + k) % 50 == 0 ? double.NaN : value);

        ChannelEstimate estimate = channel.Estimated();

        room.AssertFound(estimate, metres: 0.05);
        Assert.Equal(4, estimate.Walls.Count);
        Assert.Empty(estimate.Blockers);
        Assert.Equal(Math.Exp(-1) / Math.Exp(-1 / 81.0), estimate.User().Envelope[0], 0.05);
        Assert.True(double.IsNaN(estimate.User().Amplitude[3].Real));
    }

    [Fact]
    public void The_papers_scenes_have_scatterers_and_no_walls()
    {
        ChannelEstimate estimate = (Scene.Wide with { SnrDb = 10 }).Estimate();

        Assert.Equal([PathKind.Direct, PathKind.Scatterer, PathKind.Scatterer], estimate.Paths.Select(path => path.Kind));
        Assert.Empty(estimate.Walls);
        Assert.All(Enumerable.Range(1, 20), seed =>
            Assert.DoesNotContain((Scene.Paper with { SnrDb = 0 }).Estimate(seed).Paths, path => path.Kind == PathKind.Mirror));
    }

    private static void AssertWall(RoomScene room, ChannelEstimate estimate, TrueWall wall)
    {
        WallEstimate found = estimate.Walls.MaxBy(other => other.Normal?.Dot(wall.Normal.Unit()) ?? -1)!;
        Assert.InRange(found.Normal!.Value.Dot(wall.Normal.Unit()), Math.Cos(0.02), 1.001);
        Assert.InRange(found.Point.DistanceTo((room.User + wall.Mirrored(room.User)) * 0.5), 0, Math.Min(0.04, 4 * found.Sigma));
        Assert.Equal(0, wall.Height(estimate.Paths[found.Paths[0]].Bounces.Single()), 0.04);
    }
}
