using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class WarningTests
{
    [Fact]
    public void Pure_noise_gives_no_paths()
    {
        foreach (Scene scene in new[] { Scene.Paper, Scene.Wide with { Snapshots = 1 } })
        {
            for (int seed = 0; seed < 20; seed++)
            {
                ChannelEstimate estimate = (scene with { Paths = [], SnrDb = 0 }).Estimate(seed);
                Assert.Empty(estimate.Paths);
                Assert.InRange(estimate.NoiseVariance, 0.8, 1.2);
                estimate.AssertWarns("No path");
            }
        }
    }

    [Fact]
    public void A_far_path_has_an_angle_but_no_range()
    {
        ChannelEstimate estimate = (Scene.Paper with { Paths = [TruePath.At(5, 30, 1), TruePath.At(5000, -20, 0.6)] }).Estimate();
        PathEstimate far = estimate.Paths[1];

        Assert.Equal(-20, double.RadiansToDegrees(far.Angle), 0.1);
        Assert.Equal((null, null, null), (far.Range, far.Position, far.PositionSigma));
        estimate.AssertWarns("range of path 2 cannot be determined");
    }

    [Fact]
    public void A_grating_lobe_is_called_ambiguous()
    {
        var scene = new Scene(ArrayGeometry.Line(24, 0.012), Scene.Paper.Frequencies, TruePath.At(200, 20, 1));
        scene.Estimate().AssertWarns("Path 1 is ambiguous");
    }

    [Theory]
    [InlineData(8)]
    [InlineData(0.6)]
    public void A_conjugated_channel_is_recognised(double range)
    {
        Scene scene = Scene.Wide with { Paths = [TruePath.At(range, 15, 1), TruePath.At(1.2 * range, -30, 0.5)] };
        scene.Channel().Changed((_, _, _, value) => Complex.Conjugate(value)).Estimated().AssertWarns("elaalab import --conjugate");
    }

    [Fact]
    public void A_weaker_wave_that_converges_where_close_elements_fade_together_is_not_a_conjugated_channel()
    {
        TruePath focused = TruePath.At(900, -30, 0.5) with
        {
            Distortion = (n, _) => Complex.FromPolarCoordinates(1, 1.5e-3 * Math.Pow(n - 47.5, 2)),
        };
        var scene = new Scene(ArrayGeometry.Line(96, 0.002), [30e9], TruePath.At(900, 15, 1), focused) { Snapshots = 1, SnrDb = 12 };
        ChannelEstimate estimate = scene.Estimate();

        Assert.Equal(2, estimate.Paths.Count);
        Assert.DoesNotContain(estimate.Warnings, warning => warning.Contains("conjugate", StringComparison.Ordinal));
    }

    [Fact]
    public void An_uncalibrated_array_is_a_poor_fit()
    {
        var random = new Random(1);
        Complex[] ports = [.. Enumerable.Range(0, 128).Select(_ => Complex.FromPolarCoordinates(1, 2 * Math.PI * random.NextDouble()))];
        ChannelEstimate estimate = (Scene.Wide with { SnrDb = 20 }).Channel().Changed((_, n, _, value) => value * ports[n]).Estimated();

        estimate.AssertWarns("The fit is poor");
        Assert.DoesNotContain(estimate.Warnings, warning => warning.Contains("conjugate", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2, "seems to hold more")]
    [InlineData(4, "does not need path 4")]
    public void A_wrong_number_of_paths_is_obeyed_and_questioned(int paths, string warning)
    {
        ChannelEstimate estimate = Scene.Wide.Channel().Estimated(paths);
        Assert.Equal(paths, estimate.Paths.Count);
        estimate.AssertWarns(warning);
    }

    [Fact]
    public void Delays_wrongly_called_absolute_are_not_used()
    {
        Scene scene = Scene.Wide with { AbsoluteDelays = true, CableLength = 1 };
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.2);
        estimate.AssertWarns("Cable delay may be left");
    }

    [Fact]
    public void A_second_bounce_keeps_the_position_of_its_wavefront()
    {
        static Complex Detour(int element, int k) => Complex.FromPolarCoordinates(1, -2 * Math.PI * k * 20e6 * 2 / Physics.SpeedOfLight);

        Scene scene =
            Scene.Wide with { AbsoluteDelays = true, Paths = [.. Scene.Wide.Paths[..2], Scene.Wide.Paths[2] with { Distortion = Detour }] };
        ChannelEstimate estimate = scene.Estimate();

        scene.AssertFound(estimate, metres: 0.2);
        estimate.AssertWarns("path 3 does not match a single bounce");
    }

    [Fact]
    public void A_strong_signal_that_no_wave_fits_is_not_called_noise()
    {
        var random = new Random(1);
        Complex[] ports = [.. Enumerable.Range(0, 64).Select(_ => Complex.FromPolarCoordinates(1, 2 * Math.PI * random.NextDouble()))];
        var scene = new Scene(ArrayGeometry.Line(64, 0.005), Scene.Wide.Frequencies, TruePath.At(3, 20, 1));
        scene.Channel().Changed((_, n, _, value) => value * ports[n]).Estimated().AssertWarns("no spherical wave fits");
    }

    [Fact]
    public void Snapshots_that_differ_in_phase_are_aligned_with_a_warning()
    {
        ChannelData channel = Scene.Paper.Channel().Changed((snapshot, _, _, value) => value * Complex.FromPolarCoordinates(1, snapshot));
        ChannelEstimate estimate = channel.Estimated();

        Scene.Paper.AssertFound(estimate, metres: 0.4);
        Assert.InRange((estimate.Paths[0].Gain - 1).Magnitude, 0, 0.05);
        estimate.AssertWarns("common phase changes");
    }

    [Theory]
    [InlineData(1, 0, "placed towards (0, 1, 0)")]
    [InlineData(0, 1, "placed towards (1, 0, 0)")]
    public void A_line_that_does_not_lie_along_y_says_where_it_puts_its_sources(double x, double z, string warning)
    {
        var array = new ArrayGeometry(Enumerable.Range(-32, 65).Select(n => new Point3(x, 0, z) * (n * 0.005)));
        ChannelEstimate estimate = new Scene(array, Scene.Wide.Frequencies, TruePath.At(3, -70 * x, 1, elevation: 20 * z)).Estimate();

        estimate.AssertWarns(warning);
        Assert.Equal(z == 0 ? null : 0.35, estimate.Paths[0].Elevation is { } elevation ? Math.Round(elevation, 2) : (double?)null);
    }

    [Fact]
    public void Aliased_delays_are_pointed_out() =>
        (Scene.Wide with { Frequencies = FrequencyGrid.Even(30e9, 32e9, 11), SnrDb = 10 }).Estimate()
            .AssertWarns("Delays repeat every 1.5 m");
}
