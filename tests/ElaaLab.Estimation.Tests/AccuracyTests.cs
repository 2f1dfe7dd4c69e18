using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class AccuracyTests
{
    [Fact]
    public void The_papers_scene_gives_its_paths_gains_shadows_and_noise_without_a_warning()
    {
        ChannelEstimate estimate = Scene.Paper.Estimate();

        Scene.Paper.AssertFound(estimate, metres: 0.4, wrongElements: 0);
        Assert.All(estimate.Paths.Zip(Scene.Paper.Paths), pair => Assert.InRange((pair.First.Gain - pair.Second.Gain).Magnitude, 0, 0.04));
        Assert.Equal([true, false, false], estimate.Paths.Select(path => path.LineOfSight));
        Assert.InRange(estimate.NoiseVariance, 0.09, 0.11);
        Assert.InRange(estimate.Explained, 0.92, 0.96);
        Assert.Empty(estimate.Warnings);
    }

    [Theory]
    [InlineData(0, 0.351)]
    [InlineData(30, 0.0116)]
    public void Errors_match_the_bound_and_the_error_bars(double snr, double bound)
    {
        Scene scene = Scene.Paper with { SnrDb = snr };
        (double Error, double Sigma)[] all = [.. Enumerable.Range(0, 100).SelectMany(seed => scene.Estimate(seed).Paths.Zip(
            scene.Paths, (found, path) => (found.Position!.Value.DistanceTo(path.Position), found.PositionSigma!.Value)))];

        Assert.InRange(Math.Sqrt(all.Average(one => one.Error * one.Error)) / bound, 0.85, 1.15);
        Assert.InRange(all.Count(one => one.Error < 2 * one.Sigma) / (double)all.Length, 0.92, 0.99);
    }

    [Theory]
    [InlineData(15, 50, -25, 61, 1, 20)]
    [InlineData(-10, 25, 15.5, 6, 23, 69)]
    [InlineData(31.6, -33.7, -28, 58, 11, 38)]
    [InlineData(43.3, 39.8, -41.8, 25, 21, 37)]
    public void A_third_of_the_array_may_be_shadowed_even_with_paths_close_in_angle(double a, double b, double c, int i, int j, int k)
    {
        Scene scene = Scene.Paper with
        {
            SnrDb = 20,
            Paths =
            [
                TruePath.At(8, a, 1).Blocking(i, i + 39),
                TruePath.At(7, b, 0.7).Blocking(j, j + 34),
                TruePath.At(6.5, c, 0.5).Blocking(k, k + 30),
            ],
        };
        scene.AssertFound(scene.Estimate(), metres: 1);
    }

    [Fact]
    public void Ten_paths_over_twenty_decibels_are_all_found()
    {
        var scene = new Scene(ArrayGeometry.Line(160, 0.005), FrequencyGrid.Even(30e9, 32e9, 201), [.. Enumerable.Range(0, 10).Select(i =>
            TruePath.At(2 + (7 * i % 11 / 4.0), -55 + (47 * i % 110), Math.Pow(10, -i / 9.0))
                .Blocking(1 + (31 * i % 100), 30 + (31 * i % 100)))])
        { Snapshots = 1 };
        scene.AssertFound(scene.Estimate(), metres: 0.2);
    }

    [Fact]
    public void Two_paths_that_cancel_where_their_delays_cross_are_not_called_blocked_there()
    {
        Scene scene = Scene.Wide with
        {
            Array = ArrayGeometry.Line(1000, 0.005),
            Paths = [TruePath.At(2, 15, 1).Blocking(70, 80), TruePath.At(1.5, 50, 0.8).Blocking(11, 22)],
        };
        scene.AssertFound(scene.Estimate(), metres: 0.01, wrongElements: 2);
    }

    [Fact]
    public void Lengths_include_the_cable_and_the_earliest_path_is_the_line_of_sight_even_if_weak()
    {
        Scene scene = Scene.Wide with { CableLength = 1.5, Paths = [Scene.Wide.Paths[0] with { Gain = 0.3 }, .. Scene.Wide.Paths[1..]] };
        ChannelEstimate estimate = scene.Estimate();

        Assert.Equal([false, false, true], estimate.Paths.Select(path => path.LineOfSight));
        Assert.Equal(scene.LengthOf(scene.Paths[1]) + 1.5, estimate.Paths[0].Length!.Value, 0.005);
        Assert.Equal(4 + 1.5, estimate.Paths[2].Length!.Value, 0.005);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_length_beyond_the_period_of_the_delays_is_unwrapped_by_the_ranges(bool absolute)
    {
        Scene scene = Scene.Wide with { SnrDb = 20, AbsoluteDelays = absolute, Paths = [TruePath.At(3, 20, 1), TruePath.At(9, -30, 0.5)] };
        ChannelEstimate estimate = scene.Estimate();

        Assert.True(estimate.Paths[0].LineOfSight);
        Assert.Equal(scene.LengthOf(scene.Paths[1]), estimate.Paths[1].Length!.Value, 0.01);
        Assert.Empty(estimate.Warnings);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(45)]
    [InlineData(56)]
    public void An_opaque_shadow_over_most_of_the_array_is_not_taken_for_a_taper(int blocked)
    {
        var scene = new Scene(ArrayGeometry.Line(64, 0.005), Scene.Wide.Frequencies, TruePath.At(3, 20, 1).Blocking(1, blocked))
        {
            SnrDb = 20,
            Leakage = 0,
        };
        PathEstimate path = Assert.Single(scene.Estimate().Paths);

        Assert.Equal(Enumerable.Range(1, blocked), path.BlockedElements());
        Assert.Equal(1, path.Gain.Magnitude, 0.03);
    }

    [Fact]
    public void Absolute_delays_make_positions_far_more_accurate()
    {
        double Rmse(Scene scene) => Math.Sqrt(Enumerable.Range(0, 8).SelectMany(seed => scene.Estimate(seed).Paths.Zip(
            scene.Paths, (found, path) => Math.Pow(found.Position!.Value.DistanceTo(path.Position), 2))).Average());

        Scene absolute = Scene.Wide with { AbsoluteDelays = true };
        absolute.AssertFound(absolute.Estimate(), metres: 0.005);
        Assert.InRange(Rmse(Scene.Wide) / Rmse(absolute), 5, 1000);
    }

    [Fact]
    public void Absolute_delays_give_a_range_where_the_wavefront_is_flat()
    {
        var scene = new Scene(
            ArrayGeometry.Line(16, 0.005), FrequencyGrid.Even(30e9, 30.5e9, 101), TruePath.At(30, 10, 1), TruePath.At(20, -40, 0.5))
        { AbsoluteDelays = true };
        scene.AssertFound(scene.Estimate(), metres: 0.2);
    }

    [Fact]
    public void The_reconstruction_leaves_only_noise()
    {
        ChannelData channel = Scene.Wide.Channel(), model = channel.Estimated().Reconstruct!();
        Complex[] left = channel.Changed((_, n, k, value) => value - model.Sweep(0, n)[k]).Samples.ToArray();
        Assert.InRange(left.Average(value => value.Magnitude * value.Magnitude), 0.97, 1.03);
    }

    [Theory]
    [InlineData(true, 4)]
    [InlineData(false, 1)]
    public void Amplitudes_come_with_their_variance_and_the_kind_of_leakage(bool fresh, double looks)
    {
        Scene scene = Scene.Paper with { SnrDb = 20, FreshLeakage = fresh, Paths = [TruePath.At(5, 20, 1).Blocking(1, 30)] };
        PathEstimate path = Assert.Single(scene.Estimate().Paths);

        Assert.Equal(looks, path.LeakageLooks);
        Assert.InRange(
            Enumerable.Range(30, 70).Average(n => Math.Pow((path.Amplitude[n] - 1).Magnitude, 2) / path.AmplitudeVariance[n]), 0.7, 1.4);
        Assert.InRange(path.Amplitude.Take(30).Average(value => value.Magnitude * value.Magnitude) * looks, 0.03, 0.08);
    }

    [Fact]
    public void The_variances_of_the_amplitudes_allow_for_the_noise_that_the_fit_absorbs()
    {
        // Three waves at one delay have twelve real unknowns, which absorb a fifth of the noise at thirty elements.
        Scene scene = Scene.Paper with
        {
            Array = ArrayGeometry.Line(30, 0.005),
            Paths = [.. Scene.Paper.Paths.Select(path => path with { Blocked = _ => false })],
        };
        double misfit = Enumerable.Range(0, 60).SelectMany(seed => scene.Channel(seed).Estimated(paths: 3).Paths)
            .SelectMany(path => path.Amplitude.Zip(path.AmplitudeVariance))
            .Average(element => Math.Pow((element.First - 1).Magnitude, 2) / element.Second);

        Assert.Equal(1, misfit, 0.05);
    }

    [Fact]
    public void Fresh_leakage_is_recognised_when_the_strongest_path_is_blocked_at_one_element()
    {
        Scene scene = Scene.Paper with { Paths = [TruePath.At(10, 15, 1).Blocking(70, 70), TruePath.At(6, 50, 0.8).Blocking(1, 11)] };
        Assert.All(Enumerable.Range(0, 30), seed => Assert.Equal(4, scene.Estimate(seed).Paths[0].LeakageLooks));
    }
}
