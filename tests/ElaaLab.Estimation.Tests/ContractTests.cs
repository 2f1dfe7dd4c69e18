using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class ContractTests
{
    [Fact]
    public void The_result_does_not_depend_on_the_number_of_threads()
    {
        ChannelData channel =
            (Scene.Wide with { Array = ArrayGeometry.Line(400, 0.005), Frequencies = FrequencyGrid.Even(30e9, 32e9, 601) }).Channel();
        IEnumerable<double> Numbers(int threads) => new JointEstimator().Estimate(channel, new() { Threads = threads }).Paths
            .SelectMany(path => path.Visibility.Concat([path.Angle, path.Range!.Value, path.PositionSigma!.Value, path.Gain.Real]));

        Assert.Equal(Numbers(1), Numbers(3));
    }

    [Fact]
    public void Progress_counts_the_paths_and_cancellation_stops_the_search()
    {
        using var cancellation = new CancellationTokenSource();
        List<int> counts = [];
        var progress = new Listener(count =>
        {
            counts.Add(count);
            if (count == 2)
            {
                cancellation.Cancel();
            }
        });

        Assert.ThrowsAny<OperationCanceledException>(() =>
            new JointEstimator().Estimate(Scene.Paper.Channel(), new() { Progress = progress }, cancellation.Token));
        Assert.Equal([1, 2], counts);
    }

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1e150)]
    public void The_scale_of_the_data_changes_only_the_gains_and_the_noise(double scale)
    {
        ChannelEstimate plain = Scene.Paper.Estimate(),
            scaled = Scene.Paper.Channel().Changed((_, _, _, value) => value * scale).Estimated();

        Assert.Equal(plain.Paths[2].Range!.Value, scaled.Paths[2].Range!.Value, 1e-6);
        Assert.Equal(plain.Paths[2].Gain.Magnitude, scaled.Paths[2].Gain.Magnitude / scale, 1e-6);
        Assert.Equal(plain.NoiseVariance, scaled.NoiseVariance / scale / scale, 1e-6);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0)]
    public void Data_without_noise_gives_the_paths_exactly(double leakage)
    {
        foreach (Scene scene in new[] { Scene.Paper, Scene.Wide }.Select(noisy => noisy with { SnrDb = 1000, Leakage = leakage }))
        {
            scene.AssertFound(scene.Estimate(), metres: 1e-3, wrongElements: 0);
        }
    }

    [Fact]
    public void Any_small_odd_or_partial_channel_gives_finite_numbers()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            ChannelEstimate estimate = OddChannel(random).Estimated(random.Next(3) == 0 ? random.Next(1, 5) : null);
            IEnumerable<double> numbers = estimate.Paths.SelectMany(path => path.Visibility.Concat(
                [path.Angle, path.Elevation ?? 0, path.Range ?? 0, path.Length ?? 0, path.PositionSigma ?? 0, path.Gain.Magnitude]));

            Assert.True(
                numbers.Append(estimate.NoiseVariance).All(double.IsFinite),
                $"Seed {seed} gave {estimate.Paths.Count} paths with a number that is not finite.");
            Assert.InRange(estimate.Explained, 0, 1);
            Assert.True(estimate.Paths.Count > 0 || estimate.Warnings.Count > 0, $"Seed {seed} gave neither paths nor a reason.");
        }
    }

    [Fact]
    public void The_prior_decides_where_nothing_was_measured_and_the_line_of_sight_has_its_own()
    {
        var blockedAtTheEnd = new IsingCouplings(-0.5, 0)
        {
            ElementGamma = [.. Enumerable.Range(0, 128).Select(n => n >= 120 ? 2.0 : -0.1)],
        };
        ChannelData channel = Scene.Wide.Channel().Changed((_, n, _, value) => n >= 120 ? Complex.NaN : value);
        ChannelEstimate estimate = new JointEstimator().Estimate(channel, new() { Prior = new() { LineOfSight = blockedAtTheEnd } });

        Assert.Equal([true, false, false], estimate.Paths.Select(path => path.Visibility[125] < 0.5));
    }

    [Fact]
    public void A_prior_is_converted_to_the_spacing_of_the_array()
    {
        var coarse = new IsingPrior { Couplings = new(-0.3, -0.4), Spacing = 0.05 };
        IReadOnlyList<double> Visibility(IsingPrior prior) =>
            (Scene.Paper with { SnrDb = 0 }).Estimate(options: new() { Prior = prior }).Paths[0].Visibility;

        Assert.Equal(Visibility(coarse.For(Scene.Paper.Array)), Visibility(coarse));
        Assert.NotEqual(Visibility(coarse with { Spacing = null }), Visibility(coarse));
    }

    [Fact]
    public void The_prior_of_a_line_finds_a_small_shadow_on_a_grid_and_is_pointed_out()
    {
        TruePath user = TruePath.At(0.4, 20, 1) with { Blocked = n => n / 12 is >= 3 and < 7 && n % 12 is >= 6 and < 10 };
        var scene = new Scene(ArrayGeometry.Grid(12, 12, 0.005, 0.005), Scene.Paper.Frequencies, user) { SnrDb = 0 };
        var prior = new IsingPrior { Couplings = new(-2.5, -0.01), Topology = ArrayTopology.Chain };
        ChannelEstimate estimate = scene.Estimate(options: new() { Prior = prior });

        scene.AssertFound(estimate, metres: 0.2, wrongElements: 3);
        estimate.AssertWarns("another number of neighbours");
    }

    [Fact]
    public void Options_that_cannot_be_met_are_refused()
    {
        EstimatorOptions[] wrong =
        [
            new() { Paths = 0 },
            new() { Paths = JointEstimator.MaxPaths + 1 },
            new() { Threads = 0 },
            new() { Box = new(default, new(1, double.NaN, 1)) },
            new() { Prior = new() { BlockedVariance = double.NaN } },
            new() { Prior = new() { Spacing = 0 } },
            new() { Prior = new() { Couplings = new(double.NaN, 0) } },
            new() { Prior = new() { Couplings = new(-1, 0) { EdgeBeta = [-1, -1] } } },
        ];
        Assert.All(wrong, options => Assert.Throws<InputException>(() => Scene.Paper.Estimate(options: options)));
    }

    private static ChannelData OddChannel(Random random)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        int elements = Any(1, 2, 3, 4, 7, 12, 26), tones = Any(1, 2, 3, 9);
        double spacing = Any(0, 1e-4, 0.005, 0.005, 0.005, 0.1), start = Any(0, 30e9, 30e9, 30e9), step = Any(1, 1e6, 1e9);
        ArrayGeometry array = Any(
            ArrayGeometry.Line(elements, spacing),
            ArrayGeometry.Circle(elements, spacing * 4),
            ArrayGeometry.Grid(2, elements, spacing, spacing),
            new ArrayGeometry(
                Enumerable.Range(0, elements).Select(_ => new Point3(random.Next(4), random.Next(4), random.Next(4)) * spacing)));
        var scene = new Scene(array, [.. Enumerable.Range(0, tones).Select(k => start + (k * step))], Scene.Paper.Paths)
        {
            Snapshots = Any(1, 2),
            SnrDb = Any(-10, 20, 1000),
            AbsoluteDelays = Any(true, false),
        };
        return scene.Channel(random.Next()).Changed(Any<Func<int, int, int, Complex, Complex>>(
            (_, _, _, value) => value,
            (_, _, _, value) => random.Next(3) == 0 ? Complex.NaN : value,
            (_, n, _, value) => n < 4 ? value : Complex.Infinity,
            (_, n, k, value) => n + k == 1 ? value * 1e9 : value,
            (_, n, k, _) => n + k == 0 ? 1 : 0,
            (_, _, _, _) => 1,
            (_, _, _, _) => 0,
            (_, _, _, _) => Complex.NaN));
    }

    private sealed class Listener(Action<int> heard) : IProgress<int>
    {
        public void Report(int value) => heard(value);
    }
}
