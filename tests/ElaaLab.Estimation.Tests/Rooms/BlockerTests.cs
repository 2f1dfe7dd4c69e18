using System.Numerics;

namespace ElaaLab.Estimation.Tests.Rooms;

public class BlockerTests
{
    private static readonly TrueStrip Person = new(new(0.9, 0.25, 0), 0.2);
    private static readonly RoomScene Office = RoomScene.Office with { Strips = [Person] };

    [Theory]
    [InlineData(0.9, 0.25, 0.2, 0.1)]
    [InlineData(0.6, -0.22, 0.3, 0.1)]
    [InlineData(1.2, 0.1, 0.04, 0.1)]
    [InlineData(0.9, 0.25, 0.2, 0)]
    public void A_blocker_is_placed_and_casts_every_paths_shadow(double x, double y, double width, double diffuse) =>
        AssertBlockers(Office with { Strips = [new(new(x, y, 0), width)], Diffuse = diffuse });

    [Fact]
    public void Two_blockers_are_told_apart() =>
        AssertBlockers(Office with { Strips = [new(new(1.1, 0.33, 0), 0.1), new(new(0.6, -0.12, 0), 0.12)] });

    [Theory]
    [InlineData(0.9, 0.14, 0.5)]
    [InlineData(2.1, 0.32, 0.3)]
    public void A_user_who_is_nearly_hidden_is_placed_or_doubted(double x, double y, double width)
    {
        RoomScene room = Office with { Strips = [new(new(x, y, 0), width)] };

        PathEstimate user = room.Channel().Estimated().User();

        Assert.InRange(user.Position?.DistanceTo(room.User) / user.PositionSigma ?? 0, 0, 4);
    }

    [Fact]
    public void A_blocker_on_the_way_to_a_wall_is_placed_inside_the_room()
    {
        RoomScene clear = RoomScene.Office with { Diffuse = 0.02 };
        TrueWall wall = clear.Walls[2];
        Point3 source = wall.Mirrored(clear.User);
        var image = new TrueStrip((source * 0.65) + new Point3(0, 0.28, 0), 0.25);
        RoomScene room = clear with
        {
            Distortion = (path, n, k) => path == 3 ? image.Transmission(clear.Array.Positions[n], source, clear.Frequencies[k]) : 1,
        };

        BlockerEstimate found = Assert.Single(room.Channel().Estimated().Blockers);

        Assert.InRange(wall.Height(image.Centre), -1, -0.3);
        Assert.InRange(found.Position.DistanceTo(wall.Mirrored(image.Centre)), 0, Math.Min(0.15, 4 * found.PositionSigma));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Four_tones_place_the_user_and_the_blocker(int seed)
    {
        RoomScene room = Office with
        {
            Array = ArrayGeometry.Line(200, 0.005),
            Frequencies = FrequencyGrid.Even(28e9, 28.00216e9, 4),
            Snapshots = 2,
            Diffuse = 0.04,
        };

        ChannelEstimate estimate = room.Channel(seed).Estimated();

        Assert.InRange(estimate.User().Position!.Value.DistanceTo(room.User), 0, Math.Min(0.04, 4 * estimate.User().PositionSigma!.Value));
        Assert.InRange(Assert.Single(estimate.Blockers).Position.DistanceTo(Person.Centre), 0, 0.02);
        Assert.Equal(room.Sources.Length, estimate.Paths.Count);
    }

    [Fact]
    public void A_shadow_that_no_blocker_explains_keeps_its_mask()
    {
        RoomScene room = Office with { Distortion = (path, n, _) => path == 2 && n is >= 20 and < 60 ? 0 : 1 };

        ChannelEstimate estimate = room.Channel().Estimated();

        Assert.Single(estimate.Blockers);
        IReadOnlyList<double> visibility = room.Match(estimate, room.Sources[2].Position).Visibility;
        Assert.All(Enumerable.Range(22, 36), n => Assert.InRange(visibility[n], 0, 0.5));
        Assert.All(Enumerable.Range(0, 18), n => Assert.InRange(visibility[n], 0.5, 1));
    }

    [Fact]
    public void Paths_behind_strips_of_their_own_are_not_forced_behind_shared_blockers()
    {
        TruePath Behind(TruePath path, TrueStrip strip) => path with
        {
            Blocked = _ => false,
            Distortion = (n, k) => strip.Transmission(Scene.Wide.Array.Positions[n], path.Position, Scene.Wide.Frequencies[k]),
        };

        TruePath[] paths =
            [Behind(Scene.Wide.Paths[0], new(new(0.4, 0.2, 0), 0.12)), Behind(Scene.Wide.Paths[2], new(new(0.4, -0.3, 0), 0.12))];

        ChannelEstimate estimate = (Scene.Wide with { Paths = paths, SnrDb = 10 }).Estimate();

        Assert.Equal(2, estimate.Paths.Count);
        Assert.Null(estimate.Diffuse);
        Assert.Equal(0.1, estimate.NoiseVariance, 0.01);
    }

    [Fact]
    public void The_model_leaves_the_noise_and_the_diffuse_power_on_any_number_of_threads()
    {
        ChannelData channel = Office.Channel();

        (ChannelEstimate one, ChannelEstimate many) = (channel.Estimated(), new JointEstimator().Estimate(channel, new() { Threads = 3 }));

        Complex[] model = one.Reconstruct!().Samples.ToArray();
        Assert.Equal(0.11, channel.Samples.ToArray().Zip(model, (a, b) => Math.Pow((a - b).Magnitude, 2)).Average(), 0.008);
        Assert.Equal(0.1, one.Diffuse!.Power, 0.008);
        Assert.Equal(0.01, one.NoiseVariance, 0.002);
        Assert.Equal(one.Paths.Select(path => path.Position), many.Paths.Select(path => path.Position));
    }

    [Fact]
    public void A_reference_measures_the_loss_and_the_room_stays()
    {
        ChannelEstimate estimate = Office.Channel().Estimated(new EstimatorOptions { Reference = RoomScene.Office.Channel() });

        Assert.Single(estimate.Blockers);
        Assert.Equal(4, estimate.Walls.Count);
        Assert.All(Office.Array.Positions.Index(), element =>
        {
            double amplitude = Person.Transmission(element.Item, Office.User, 28.7e9).Magnitude;
            Assert.Equal(amplitude, estimate.User().Amplitude[element.Index].Magnitude, 0.2);
            Assert.True(amplitude is > 0.35 and < 0.65 || amplitude < 0.5 == estimate.User().Visibility[element.Index] < 0.5);
        });
    }

    [Fact]
    public void A_walk_is_followed_through_the_snapshots()
    {
        RoomScene room = Office with { Strips = [new(new(0.9, -0.1, 0), 0.2, Step: new(0.01, 0.08, 0))], Snapshots = 6 };
        ChannelData channel = room.Channel();

        ChannelEstimate estimate = channel.Estimated(new EstimatorOptions { Track = true });

        room.AssertFound(estimate, metres: 0.04);
        Assert.Empty(estimate.Blockers);
        Assert.Empty(estimate.Warnings);
        Assert.Equal(0.01, estimate.NoiseVariance, 0.002);
        Assert.Equal(6, estimate.Snapshots.Count);
        foreach ((int s, SnapshotEstimate snapshot) in estimate.Snapshots.Index())
        {
            Assert.InRange(snapshot.Blockers.Single().Position.DistanceTo(room.Strips[0].At(s).Centre), 0, 0.015);
            Assert.InRange(room.WrongElements(snapshot.Visibility[0], room.User, s), 0, 2);
        }

        ChannelEstimate untracked = channel.Estimated();
        untracked.AssertWarns("--track");
        Assert.Empty(untracked.Blockers);
    }

    [Fact]
    public void A_person_who_walks_in_is_absent_from_the_first_snapshot()
    {
        RoomScene room = RoomScene.Office with { Walls = [], Strips = [new(new(0.9, 6.25, 0), 0.2, Step: new(0, -3, 0))], Snapshots = 3 };

        ChannelEstimate estimate = room.Channel().Estimated(new EstimatorOptions { Track = true });

        Assert.Equal([0, 0, 1], estimate.Snapshots.Select(snapshot => snapshot.Blockers.Count));
        Assert.Throws<InputException>(() => room.Channel().Estimated(new EstimatorOptions { Track = true, Paths = 2 }));
    }

    [Fact]
    public void A_snapshot_that_was_cut_short_keeps_its_blocker_and_is_named()
    {
        RoomScene room = Office with { Strips = [Person with { Step = new(0, -0.08, 0) }], Snapshots = 3 };
        ChannelData channel = room.Channel().Changed((s, n, _, value) => s == 2 && n >= 120 ? double.NaN : value);

        ChannelEstimate estimate = channel.Estimated(new EstimatorOptions { Track = true });

        estimate.AssertWarns("missing from snapshot 3");
        BlockerEstimate found = estimate.Snapshots[2].Blockers.Single();
        Assert.InRange(found.Position.DistanceTo(room.Strips[0].At(2).Centre), 0, Math.Min(0.03, 4 * found.PositionSigma));
    }

    [Fact]
    public void A_measured_metal_profile_is_placed_against_its_reference()
    {
        var options = new EstimatorOptions { Reference = Channels.Measured("measured/arc/uTM_shaped-09-clear.h5") };

        ChannelEstimate estimate = Channels.Measured("measured/arc/uTM_shaped-09-target.h5").Estimated(options);

        Assert.InRange(estimate.Blockers.Single().Position.Length, 0, 0.05);
        Assert.Equal(0.08, estimate.Blockers[0].Width, 0.02);
    }

    [Fact]
    public void Any_small_scene_that_moves_is_tracked_with_finite_numbers()
    {
        ArrayGeometry[] arrays = [ArrayGeometry.Line(6, 0.005), ArrayGeometry.Line(40, 0.012), ArrayGeometry.Grid(5, 6, 0.005, 0.005),
            ArrayGeometry.Circle(32, 0.1)];
        foreach ((ArrayGeometry array, int tones) in arrays.SelectMany(_ => (int[])[1, 3, 18], (array, tones) => (array, tones)))
        {
            double[] frequencies = [.. Enumerable.Range(0, tones).Select(k => 30e9 + (k * 2e7))];
            var scene = new Scene(array, frequencies, TruePath.At(1, 20, 1)) { Snapshots = 3, SnrDb = 25 };
            ChannelData channel = scene.Channel().Changed((s, n, _, value) => 3 * n / array.Count == s ? value * 0.1 : value);

            ChannelEstimate estimate = channel.Estimated(new EstimatorOptions { Track = true });

            Assert.Equal(3, estimate.Snapshots.Count);
            Assert.All(estimate.Snapshots.SelectMany(snapshot => snapshot.Visibility)
                .SelectMany(path => path), p => Assert.InRange(p, 0, 1));
            Assert.All(estimate.Snapshots.SelectMany(snapshot => snapshot.Blockers), found => Assert.InRange(found.PositionSigma, 0, 100));
            Assert.All(estimate.Paths, path => Assert.True(double.IsFinite(path.Angle + path.Gain.Magnitude + (path.PositionSigma ?? 0))));
        }
    }

    [Fact]
    public void Tracking_a_still_scene_repeats_its_shadows()
    {
        ChannelEstimate estimate = Scene.Paper.Estimate(options: new() { Track = true });

        Assert.Equal(4, estimate.Snapshots.Count);
        Assert.All(estimate.Snapshots, snapshot => Assert.Equal(estimate.Paths.Select(path => path.Visibility), snapshot.Visibility));
    }

    private static void AssertBlockers(RoomScene room)
    {
        ChannelEstimate estimate = room.Channel().Estimated();

        room.AssertFound(estimate, metres: 0.05);
        Assert.Equal(room.Strips.Length, estimate.Blockers.Count);
        foreach (TrueStrip strip in room.Strips)
        {
            BlockerEstimate found = estimate.Blockers.MinBy(blocker => blocker.Position.DistanceTo(strip.Centre))!;
            Assert.InRange(found.Position.DistanceTo(strip.Centre), 0, Math.Min(0.015, 4 * found.PositionSigma));
            Assert.Equal(strip.Width, found.Width, Math.Min(0.008, 4 * found.WidthSigma));
            Assert.Contains(0, found.Paths);
        }

        Assert.All(room.Sources, source =>
            Assert.InRange(room.WrongElements(room.Match(estimate, source.Position).Visibility, source.Position), 0, 4));
    }
}
