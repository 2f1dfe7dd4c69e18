using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class DiffuseTests
{
    private static readonly Scene Room = Scene.Wide with { SnrDb = 20, Snapshots = 1 };

    [Theory]
    [InlineData(0.25, 2)]
    [InlineData(0.03, 0.7)]
    public void Diffuse_multipath_is_measured_and_gives_neither_paths_nor_warnings(double power, double decay)
    {
        ChannelEstimate estimate = Room.Channel().WithDiffuse(power, onset: 4, decay).Estimated();

        Room.AssertFound(estimate, metres: 0.1);
        Assert.Equal(1, estimate.Diffuse!.Power / power, 0.1);
        Assert.Equal(1, estimate.Diffuse.Decay!.Value * Physics.SpeedOfLight / decay, 0.1);
        Assert.Equal(1, estimate.NoiseVariance / 0.01, 0.2);
        Assert.Empty(estimate.Warnings);
    }

    [Fact]
    public void A_narrow_band_gives_the_diffuse_power_but_no_decay()
    {
        ChannelEstimate estimate = (Scene.Paper with { SnrDb = 20 }).Channel().WithDiffuse(0.1, onset: 10, decay: 2).Estimated();

        Assert.Equal(0.1, estimate.Diffuse!.Power, 0.03);
        Assert.Null(estimate.Diffuse.Decay);
    }

    [Fact]
    public void Noise_errors_of_the_ports_and_missing_paths_are_not_diffuse_multipath()
    {
        var random = new Random(2);
        Complex[] ports = [.. Enumerable.Range(0, 128).Select(_ => 1 + (0.3 * Scene.Gaussian(random)))];

        Assert.Null(Room.Estimate().Diffuse);
        Assert.Null(Room.Channel().Changed((_, n, _, value) => value * ports[n]).Estimated().Diffuse);
        Assert.Null((Scene.Paper with { SnrDb = 20 }).Channel().Changed((_, n, _, value) => value * ports[n]).Estimated().Diffuse);
        Assert.Null(Room.Channel().Estimated(paths: 1).Diffuse);
    }

    [Fact]
    public void Forty_paths_that_stand_out_from_diffuse_multipath_are_all_found()
    {
        var scene = new Scene(ArrayGeometry.Line(96, 0.005), FrequencyGrid.Even(30e9, 32e9, 151), [.. Enumerable.Range(0, 40).Select(i =>
            TruePath.At(2 + (7 * i % 41 / 10.0), -55 + (47 * i % 110), Math.Pow(10, -i / 50.0)))])
        { Snapshots = 1, SnrDb = 20 };
        ChannelEstimate estimate = scene.Channel().WithDiffuse(0.2, onset: 2, decay: 3).Estimated();

        Assert.Equal(40, estimate.Paths.Count);
        Assert.All(scene.Paths, path => Assert.Contains(estimate.Paths, found =>
            found.Direction.DistanceTo(path.Position.Unit()) < 0.005 && Math.Abs(found.Length!.Value - scene.LengthOf(path)) < 0.02));
    }

    [Fact]
    public void Error_bars_hold_under_a_smooth_error_of_phase_without_being_needlessly_wide()
    {
        double[] errors = [.. Enumerable.Range(0, 20).Select(seed =>
        {
            // Eight slow waves with 0.1 rad in all, whose share of tilt and bow no fit can tell from the source's.
            var random = new Random(seed);
            Complex[] waves = [.. Enumerable.Range(0, 8).Select(_ => 0.05 * Scene.Gaussian(random))];
            double Phase(int n) =>
                waves.Select((wave, i) => (wave * Complex.FromPolarCoordinates(1, Math.PI * (i + 1) * n / 100)).Real).Sum();
            TruePath user = TruePath.At(3, 20, 1) with { Distortion = (n, _) => Complex.FromPolarCoordinates(1, Phase(n)) };
            PathEstimate found = (Scene.Paper with { SnrDb = 25, Paths = [user] }).Channel(seed).Estimated(paths: 1).User();
            return found.Position!.Value.DistanceTo(user.Position) / found.PositionSigma!.Value;
        })];

        Assert.InRange(errors.Count(error => error > 3), 0, 2);
        Assert.InRange(errors.Order().ElementAt(10), 0.3, 1.5);
    }

    [Fact]
    public void A_shadow_that_moves_between_snapshots_is_pointed_out()
    {
        Scene scene = Room with { Snapshots = 4, Paths = [TruePath.At(4, 15, 1)] };
        scene.Channel().Changed((snapshot, n, _, value) => n / 20 == snapshot + 1 ? value / 5 : value).Estimated()
            .AssertWarns("The scene changes between snapshots");
        Assert.Empty((Scene.Paper with { SnrDb = 40 }).Estimate().Warnings);
    }

    [Fact]
    public void A_shadow_that_moves_is_not_noise_and_takes_nothing_from_the_diffuse_power()
    {
        Scene scene = Room with { Snapshots = 4, Paths = [TruePath.At(4, 15, 1)] };
        ChannelData noise = (scene with { Paths = [] }).Channel();
        ChannelEstimate estimate = scene.Channel()
            .Changed((snapshot, n, k, value) => n / 32 == snapshot ? noise.Sweep(snapshot, n)[k] : value)
            .WithDiffuse(0.15, onset: 4, decay: 2).Estimated();

        Assert.Equal(1, estimate.Diffuse!.Power / 0.15, 0.1);
        Assert.Equal(1, estimate.NoiseVariance / 0.01, 0.3);
    }

    [Fact]
    public void Delays_that_repeat_put_no_weaker_path_ahead_of_the_strongest() => Assert.All(Enumerable.Range(0, 10), i =>
    {
        Scene scene = Room with
        {
            Frequencies = [28e9, 30e9, 32e9],
            Paths = [TruePath.At(2, 10, 1), TruePath.At(3 + (0.013 * i), -30, 0.3)],
        };
        ChannelEstimate estimate = scene.Estimate(i);

        Assert.True(estimate.Paths[0].LineOfSight);
        Assert.Empty(estimate.Warnings);
    });
}
