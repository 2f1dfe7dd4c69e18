using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Methods;
using ElaaLab.Simulation;
using ElaaLab.Studies.Design;
using ElaaLab.Studies.Scoring;

namespace ElaaLab.Studies.Tests.Methods;

public class RivalTests
{
    private static readonly double[] UnevenBand = [28e9, 28.05e9, 28.1e9, 28.2e9, 28.25e9, 28.4e9];

    private static readonly Dictionary<string, Setting> Arrays = new()
    {
        ["line"] = Settings.Clear(ArrayGeometry.Line(48, 0.005), UnevenBand, null, new(1, 0.3, 0), new(0.6, -0.5, 0)),
        ["line along x"] =
            Settings.Clear(new(Enumerable.Range(0, 48).Select(n => new Point3(0.005 * n, 1, 2))), UnevenBand, null, new Point3(0.4, 2, 2)),
        ["grid"] = Settings.Clear(ArrayGeometry.Grid(8, 10, 0.005, 0.005), UnevenBand, null, new(0.3, 0.1, 0.05), new(0.2, -0.1, -0.1)),
        ["ring"] = Settings.Clear(ArrayGeometry.Circle(64, 0.05), UnevenBand, null, new(-0.5, 0.2, 0), new(0.3, -0.4, 0)),
    };

    public static IEnumerable<object[]> MethodsAndArrays =>
        from method in new[] { "paper", "no-sns", "known-sns", "polar-omp" }
        from array in Arrays.Keys
        select new object[] { method, array };

    public static TheoryData<string> Blind => ["paper", "no-sns", "random-sns", "polar-omp"];

    [Theory, MemberData(nameof(MethodsAndArrays))]
    public void A_clear_channel_without_noise_is_recovered_exactly_despite_missing_sweeps(string method, string array)
    {
        var trial = Arrays[array].Simulate(0);
        trial.Channel.Sweep(0, 3).Fill(Complex.NaN);
        trial.Channel.Sweep(1, 3).Fill(Complex.NaN);
        trial.Channel.Sweep(1, 7)[2] = Complex.NaN;

        ChannelEstimate estimate = Estimate(method, trial);

        Assert.All(trial.Truth.Zip(estimate.Paths), pair =>
        {
            Assert.InRange(pair.First.Position.DistanceTo(pair.Second.Position!.Value), 0, 1e-4);
            Assert.InRange((pair.First.Gain - pair.Second.Gain).Magnitude, 0, 1e-4);
            Assert.Equal(pair.First.Length, pair.Second.Length!.Value, 1e-4);
            Assert.Equal(pair.First.LineOfSight, pair.Second.LineOfSight);
        });
        Assert.Equal(1, estimate.Explained, 1e-6);
        Assert.InRange((estimate.Reconstruct!().Sweep(0, 5)[1] - trial.Channel.Sweep(0, 5)[1]).Magnitude, 0, 1e-3);
        Assert.Contains("left out 1 of the sweeps", Assert.Single(estimate.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("paper")]
    [InlineData("polar-omp")]
    public void A_line_whose_measured_positions_scatter_by_a_small_share_of_a_wavelength_is_still_a_line(string method)
    {
        var random = new Random(1);
        double Jitter() => random.Next(2) == 0 ? -0.4e-3 : 0.4e-3;
        var line = new ArrayGeometry(ArrayGeometry.Line(48, 0.005).Positions.Select(p => p + new Point3(Jitter(), 0, Jitter())));
        var source = new Point3(1, 0.3, 0);

        PathEstimate path = Assert.Single(Estimate(method, Settings.Clear(line, UnevenBand, 30, source).Simulate(0)).Paths);

        Assert.Equal(1, new ArrayFrame(line.Positions, wavelength: 0.0107).Rank);
        Assert.Null(path.Elevation);
        Assert.InRange(path.Position!.Value.DistanceTo(source), 0, 0.02);
    }

    [Theory]
    [InlineData(10.0)]
    [InlineData(30.0)]
    public void The_paper_method_finds_the_blocked_elements_and_the_noise_level(double snr)
    {
        var trial = Settings.Paper(snr).Simulate(0);

        ChannelEstimate estimate = Estimate("paper", trial);

        Assert.Equal(trial.Truth.SelectMany(path => path.Visible), estimate.Paths.SelectMany(path => path.Visibility.Select(p => p > 0.5)));
        Assert.InRange(estimate.NoiseVariance / Math.Pow(10, -snr / 10), 0.8, 1.1);
        Assert.Empty(estimate.Warnings);
    }

    [Theory]
    [InlineData("paper", 0.7, 1.3)]
    [InlineData("known-sns", 0.7, 1.3)]
    [InlineData("no-sns", 2, 20)]
    [InlineData("polar-omp", 2, 20)]
    [InlineData("random-sns", 2, 1000)]
    public void Only_methods_that_model_blockage_are_near_the_bound_at_25_dB(string method, double least, double most)
    {
        Setting setting = Settings.Paper(25);
        double excess = Enumerable.Range(0, 20).Select(setting.Simulate).Average(trial =>
            PathMatching.Match(trial.Truth, Estimate(method, trial).Paths, setting.Geometry)
                .Zip(trial.Truth, CramerRaoBound.Of(trial))
                .Average(path =>
                    Math.Pow((path.First?.Position ?? default).DistanceTo(path.Second.Position), 2) / path.Third!.PositionVariance));

        Assert.InRange(Math.Sqrt(excess), least, most);
    }

    [Theory, MemberData(nameof(Blind))]
    public void The_result_does_not_depend_on_the_scale_of_the_data(string method)
    {
        var trial = Settings.Paper(20).Simulate(1);
        ChannelEstimate before = Estimate(method, trial);
        foreach (ref Complex sample in trial.Channel.Samples)
        {
            sample /= 1 << 30;
        }

        Assert.All(
            before.Paths.Zip(Estimate(method, trial).Paths), pair => Assert.Equal(pair.First.Range!.Value, pair.Second.Range!.Value, 1e-6));
    }

    [Fact]
    public void Without_a_count_a_rival_borrows_that_of_joint_and_says_so()
    {
        ChannelEstimate estimate = Estimators.Create("Polar_OMP").Estimate(Settings.Paper(20).Simulate(0).Channel);

        Assert.Equal(3, estimate.Paths.Count);
        Assert.Contains("--paths", Assert.Single(estimate.Warnings), StringComparison.Ordinal);
    }

    [Theory, MemberData(nameof(Blind))]
    public void A_far_source_at_one_frequency_has_an_angle_but_no_range_and_no_length(string method)
    {
        Setting setting = Settings.Clear(ArrayGeometry.Line(32, 0.005), [30e9], 20, Point3.FromPolar(1e5, 0.4));

        PathEstimate path = Assert.Single(Estimate(method, setting.Simulate(0)).Paths);

        Assert.Equal(0.4, path.Angle, 0.02);
        Assert.Equal((null, null, null), (path.Range, path.Position, path.Length));
    }

    [Theory, MemberData(nameof(Blind))]
    public void An_empty_channel_is_refused_and_a_silent_one_has_no_paths(string method)
    {
        var channel = new ChannelData(ArrayGeometry.Line(8, 0.005), [30e9], 1);
        Assert.Throws<InputException>(() => Estimators.Create(method).Estimate(channel, new() { Paths = 1 }));

        channel.Samples.Clear();
        Assert.Empty(Estimators.Create(method).Estimate(channel, new() { Paths = 1 }).Paths);
    }

    [Theory]
    [InlineData("known-sns", "elaalab study")]
    [InlineData("papre", "Did you mean 'paper'?")]
    public void A_method_that_cannot_run_on_a_recording_is_refused_with_the_remedy(string name, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<InputException>(() => Estimators.Create(name)).Message, StringComparison.Ordinal);

    [Fact]
    public void Known_amplitudes_are_refused_for_another_array()
    {
        IEstimator known = Estimators.Create("known-sns", Arrays["line"].Simulate(0));

        Assert.Throws<InputException>(() => known.Estimate(Arrays["grid"].Simulate(0).Channel));
    }

    private static ChannelEstimate Estimate(string method, SimulatedChannel trial) =>
        Estimators.Create(method, trial).Estimate(trial.Channel, new() { Paths = trial.Truth.Count, Threads = 1 });
}
