using System.Numerics;
using static ElaaLab.Estimation.Tests.Support.Channels;

namespace ElaaLab.Estimation.Tests;

public class RealismTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_antennas_taper_is_neither_a_shadow_nor_more_paths(bool wideband)
    {
        Scene plain = wideband ? Scene.Wide with { SnrDb = 10 } : Scene.Paper with { SnrDb = 30 };
        double middle = plain.Array.Count / 2.0;
        Scene scene = plain with
        {
            Paths = [.. plain.Paths.Select(path => path with { Distortion = (n, _) => Math.Exp(-1.5 * Math.Pow((n / middle) - 1, 2)) })],
        };
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.15);
        Assert.Equal(Math.Exp(-1.5), estimate.Paths[0].Envelope[0], 0.03);
    }

    [Fact]
    public void A_response_that_is_far_from_flat_does_not_split_a_path()
    {
        static Complex Response(int element, int k) => (1.3 - (k / 150.0)) * (1 + Complex.FromPolarCoordinates(0.4, -k / 4.0));

        Scene scene = Scene.Wide with { SnrDb = 10, Paths = [.. Scene.Wide.Paths.Select(path => path with { Distortion = Response })] };
        scene.AssertFound(scene.Estimate(), metres: 0.1);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(18)]
    public void Diffraction_at_a_strip_gives_one_path_and_the_geometric_shadow(double zone)
    {
        // The Fresnel integral over the strip, by the midpoint rule.
        Complex[] field = [.. Enumerable.Range(0, 200).Select(n => 1 - (new Complex(0.5, 0.5) / (100 * zone) * Enumerable.Range(0, 5000)
            .Select(i => Complex.FromPolarCoordinates(1, -Math.PI / 2 * Math.Pow((69.505 + (i / 100.0) - n) / zone, 2)))
            .Aggregate(Complex.Add)))];
        TruePath path = TruePath.At(4, 20, 1) with { Distortion = (n, _) => field[n] };
        Scene scene = Scene.Wide with { Array = ArrayGeometry.Line(200, 0.005), SnrDb = 10, Paths = [path] };
        PathEstimate found = Assert.Single(scene.Estimate().Paths);

        Assert.InRange(found.Position!.Value.DistanceTo(path.Position), 0, 0.01);
        Assert.InRange(found.BlockedElements()[0], 70, 72);
        Assert.InRange(found.BlockedElements()[^1], 119, 121);
        Assert.InRange(found.BlockedElements().Length, 48, 52);
    }

    [Theory]
    [InlineData(0.08, 0.7, 0.1)]
    [InlineData(0.05, 0.9, 0.25)]
    [InlineData(0.06, 0.6, -0.05)]
    public void The_waves_from_a_thin_poles_edges_are_its_shadow_and_no_paths(double width, double x, double y)
    {
        Point3 user = new(2.5, 0.4, 0), pole = new(x, y, 0);
        var scene = new Scene(ArrayGeometry.Line(64, 0.015), FrequencyGrid.Even(9.5e9, 10.44e9, 48)) { Snapshots = 1, SnrDb = 20 };
        double Beside(int n) => (user - scene.Array.Positions[n]).Unit().Cross(pole - scene.Array.Positions[n]).Z;

        // The Fresnel integral over a strip that faces the ray, by the midpoint rule.
        Complex Passed(int n, int tone)
        {
            double range = user.DistanceTo(scene.Array.Positions[n]);
            double near = (user - scene.Array.Positions[n]).Unit().Dot(pole - scene.Array.Positions[n]);
            double zone = Math.Sqrt(Physics.SpeedOfLight / scene.Frequencies[tone] * near * (1 - (near / range)) / 2);
            return 1 - (new Complex(0.5, 0.5) * width / (50 * zone) * Enumerable.Range(0, 50)
                .Select(i => Complex.FromPolarCoordinates(1, -Math.PI / 2 * Math.Pow((Beside(n) + ((i - 24.5) * width / 50)) / zone, 2)))
                .Aggregate(Complex.Add));
        }

        PathEstimate found = Assert.Single((scene with { Paths = [new(user, 1) { Distortion = Passed }] }).Estimate().Paths);

        HashSet<int> wrong = [.. Enumerable.Range(1, 64).Where(number => Math.Abs(Beside(number - 1)) < width / 2)];
        wrong.SymmetricExceptWith(found.BlockedElements());
        Assert.InRange(wrong.Count, 0, 2);
        Assert.InRange(found.Position!.Value.DistanceTo(user), 0, Math.Min(0.02, 3 * found.PositionSigma!.Value));
    }

    [Theory]
    [InlineData(0.15, 0.2)]
    [InlineData(0.3, 0)]
    [InlineData(0.4, 0)]
    public void What_passes_through_a_blocker_is_not_another_path(double real, double imaginary)
    {
        TruePath path = TruePath.At(4, 20, 1) with { Distortion = (n, _) => n is >= 40 and < 80 ? new Complex(real, imaginary) : 1 };
        PathEstimate found = Assert.Single((Scene.Wide with { SnrDb = 20, Paths = [path] }).Estimate().Paths);
        Assert.Equal(Enumerable.Range(41, 40), found.BlockedElements());
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    [InlineData(5, false)]
    public void A_sharp_loss_of_a_few_decibels_is_measured_and_is_neither_a_path_nor_a_shadow(double loss, bool wideband)
    {
        double passed = Math.Pow(10, -loss / 20);
        Scene plain = wideband ? Scene.Wide : Scene.Paper with { SnrDb = 20 };
        TruePath path = TruePath.At(4, 20, 1) with { Distortion = (n, _) => n is >= 20 and < 55 ? passed : 1 };
        Scene scene = plain with { Paths = [path, plain.Paths[1]] };
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.3);
        Assert.Equal(passed, estimate.Paths[0].Amplitude.Skip(20).Take(35).Average(amplitude => amplitude.Real), 0.03);
    }

    [Fact]
    public void A_beam_that_narrows_over_three_octaves_is_one_path_and_leaves_only_noise()
    {
        double[] band = FrequencyGrid.Even(2e9, 16e9, 29);
        TruePath horn = TruePath.At(1, 0, 1) with { Distortion = (n, k) => Math.Exp(-Math.Pow((n - 45) / 30.0 * band[k] / 9e9, 2)) };
        var scene = new Scene(ArrayGeometry.Line(96, 0.009), band, horn) { Snapshots = 1, SnrDb = 25 };
        ChannelData channel = scene.Channel();
        ChannelEstimate estimate = channel.Estimated();

        scene.AssertFound(estimate, metres: 0.005, wrongElements: 0);
        Assert.InRange(estimate.Explained, 0.98, 1);
        ChannelData model = estimate.Reconstruct!();
        Complex[] left = channel.Changed((_, n, k, value) => value - model.Sweep(0, n)[k]).Samples.ToArray();
        Assert.InRange(left.Average(value => value.Magnitude * value.Magnitude) / Math.Pow(10, -2.5), 0.9, 1.3);
    }

    [Fact]
    public void Errors_of_gain_and_phase_at_each_port_widen_the_error_bars()
    {
        var random = new Random(2);
        Complex[] ports = [.. Enumerable.Range(0, 128).Select(_ => 1 + (0.15 * Scene.Gaussian(random)))];
        Scene scene = Scene.Wide with { SnrDb = 20 };
        ChannelEstimate estimate = scene.Channel().Changed((_, n, _, value) => value * ports[n]).Estimated();

        scene.AssertFound(estimate, metres: 0.1, wrongElements: 2);
        estimate.AssertWarns("strays from a spherical wave");
    }

    [SkippableTheory]
    [InlineData(250)]
    [InlineData(300)]
    [InlineData(350)]
    [InlineData(400)]
    public void A_measured_horn_is_one_unblocked_path_just_beyond_the_gap(int gap)
    {
        ChannelEstimate estimate = Measured($"horn60/gap{gap}mm.h5").Estimated();
        PathEstimate path = Assert.Single(estimate.Paths);

        Assert.InRange(estimate.Explained, 0.95, 1);
        Assert.InRange(path.Position!.Value.Y, -0.004, 0.004);
        Assert.InRange((path.Position.Value.X * 1000) - gap, 35, 70);
        Assert.Empty(path.BlockedElements());
    }

    [SkippableTheory]
    [InlineData(250, 105)]
    [InlineData(250, 141)]
    [InlineData(300, 180)]
    [InlineData(350, 104)]
    [InlineData(350, 132)]
    [InlineData(400, 85)]
    [InlineData(400, 141)]
    [InlineData(400, 196)]
    public void Twenty_attenuated_elements_are_found_in_a_measured_horn(int gap, int first)
    {
        ChannelData channel =
            Measured($"horn60/gap{gap}mm.h5").Changed((_, n, _, value) => n + 1 >= first && n + 1 < first + 20 ? value / 10 : value);
        PathEstimate path = Assert.Single(channel.Estimated().Paths);

        Assert.Equal(Enumerable.Range(first, 20), path.BlockedElements());
        Assert.InRange((path.Position!.Value.X * 1000) - gap, 35, 70);
    }

    [SkippableTheory]
    [InlineData("1000-2000", 0.06)]
    [InlineData("250-1000", 1)]
    public void A_measured_rooms_echoes_do_not_pull_the_source_beyond_its_error_bar(string band, double metres)
    {
        PathEstimate user = Measured($"measured/room/Balder-{band}.h5").Estimated().User();
        Assert.InRange(user.Position!.Value.DistanceTo(new(1.504, -2.064, 0)), 0, Math.Min(metres, 3 * user.PositionSigma!.Value));
    }

    [SkippableFact]
    public void In_a_measured_room_the_line_of_sight_is_the_direct_sound_and_the_rest_is_diffuse()
    {
        ChannelEstimate estimate = Measured("room/balder.h5").Estimated();
        PathEstimate earliest = estimate.Paths.MinBy(path => path.Length)!;

        Assert.True(earliest.LineOfSight);
        Assert.InRange(earliest.Position!.Value.DistanceTo(new(1.5, -2.06, 0)), 0, 0.1);
        Assert.NotNull(estimate.Diffuse?.Decay);
        Assert.DoesNotContain(estimate.Warnings, warning => warning.Contains("poor", StringComparison.Ordinal));
    }
}
