using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Simulation;
using ElaaLab.Simulation.Propagation;

namespace ElaaLab.Priors.Tests;

public class RecordingFitTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(96, 0.005);
    private static readonly double[] Band = FrequencyGrid.Even(28e9, 28.2e9, 8);
    private static readonly Scene Alone = new()
    {
        Snr = 10,
        User = new() { Range = 5, Angle = 0.2 },
        Ising = new() { Beta = -1.1, Gamma = -0.1 },
        BlockedVariance = 0.03,
    };

    private static readonly Scene Room = Alone with { Scatterers = [new() { Range = 4, Angle = -0.6, Gain = 0.7 }] };

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 3)]
    [InlineData(false, 1)]
    public void Pairs_give_the_prior_on_a_bench_that_is_not_calibrated(bool fresh, int snapshots)
    {
        Scene scene = Alone with { Leakage = fresh ? LeakageKind.Fresh : LeakageKind.Static, VisibleVariance = fresh ? 0 : 0.01, Snr = 15 };
        var chain = new RfChain { CableDelay = 20e-9, PortDelay = 1e-9, PortGain = 2, PortPhase = 3 };
        var clear = new ClearScene(
            Recording(scene.WithoutBlockage() with { VisibleVariance = 0 }, 1000, snapshots, chain), perPath: false, default);

        PriorFit fit = new FitProcedure(new())
            .Fit([.. Enumerable.Range(0, 40).Select(point => new RecordingPair(Recording(scene, point, snapshots, chain), clear))]);

        Assert.Null(clear.Paths);
        Assert.False(fit.SoftEdges);
        AssertMatchesTheMasks(fit, scene, 40);
        Assert.Equal(0.03, fit.Prior.BlockedVariance, 0.006);
        Assert.Equal(scene.VisibleVariance, fit.Prior.VisibleVariance, 0.003);
    }

    [Fact]
    public void The_ripple_beside_a_diffracting_edge_is_not_taken_for_blockage()
    {
        var strip = new SceneScreen { Centre = new(0.5, 0.1, 0), Wander = new(0, 0.3, 0), Width = 0.15 };
        Scene scene = Alone with { Snr = 40, Ising = null, Screens = [strip] };
        var clear = new ClearScene(Recording(scene.WithoutBlockage(), 1000), perPath: false, default);

        PriorFit fit = new FitProcedure(new())
            .Fit([.. Enumerable.Range(0, 20).Select(point => new RecordingPair(Recording(scene, point), clear))]);

        double truth = Enumerable.Range(0, 20).SelectMany(point => new SceneModel(scene, Line, point).Truth(Band[0])[0].Visible)
            .Average(visible => visible ? 0 : 1);
        Assert.True(fit.SoftEdges);

        // The far edge's wave moves the half-amplitude point about an element from the geometric boundary, on each side.
        Assert.Equal(truth * Line.Count, fit.Couplings[0].Measured.BlockedShare * Line.Count, 3.0);
        Assert.InRange(fit.Prior.BlockedVariance, 0.01, 0.15);
    }

    [Fact]
    public void Pairs_with_several_strong_paths_are_compared_path_by_path()
    {
        var clear = new ClearScene(Recording(Room.WithoutBlockage(), 1000), perPath: false, default);

        PriorFit fit = new FitProcedure(new())
            .Fit([.. Enumerable.Range(0, 15).Select(point => new RecordingPair(Recording(Room, point), clear))]);

        Assert.Equal(2, clear.Paths!.Count);
        AssertMatchesTheMasks(fit, Room, 15);
    }

    [Fact]
    public void Unlabelled_recordings_give_what_their_true_masks_would()
    {
        PriorFit fit = PriorFitter.Fit(Enumerable.Range(0, 20).Select(point => Recording(Room, point).ReadChannel()));

        AssertMatchesTheMasks(fit, Room, 20);
        Assert.Equal(0.03, fit.Prior.BlockedVariance, 0.012);
        Assert.Equal(0.005, fit.Prior.Spacing!.Value, 1e-9);
    }

    [Fact]
    public void Samples_where_the_clear_channel_is_weak_get_no_weight_and_a_common_phase_is_ignored()
    {
        var random = new KeyedRandom("noise");
        ChannelData Channel(Complex turn)
        {
            var channel = new ChannelData(Line, Band, 2);
            for (int i = 0; i < channel.Samples.Length; i++)
            {
                // Elements 11 to 20 are dead, and so is the first frequency.
                channel.Samples[i] = (i / Band.Length % Line.Count is >= 10 and < 20 || i % Band.Length == 0 ? 0 : turn)
                    + random.Gaussian(1e-3);
            }

            return channel;
        }

        AmplitudePattern pattern = new ChannelRatio(Channel(Complex.ImaginaryOne), Channel(1)).ToPattern();

        Assert.Equal(Enumerable.Range(10, 10), Enumerable.Range(0, Line.Count).Where(n => !pattern.IsObserved(n)));
        Assert.All(pattern.Amplitudes.Where(a => a.IsKnown), a => Assert.InRange((a.Value - 1).Magnitude, 0, 0.05));
    }

    [Fact]
    public void A_reference_from_another_array_is_refused()
    {
        ChannelData other = new SimulatedBench(Alone, ArrayGeometry.Line(20, 0.005)).Channel(Band);

        var error = Assert.Throws<InputException>(() => PriorFitter.Fit([Recording(Alone, 0).ReadChannel()], reference: other));

        Assert.Contains("different elements", error.Message, StringComparison.Ordinal);
    }

    private static UnlabelledRecording Recording(Scene scene, int point, int snapshots = 2, RfChain? chain = null)
    {
        ChannelData channel = new SimulatedBench(scene, Line, snapshots) { Chain = chain ?? new() }.Channel(Band, point);
        return new($"{point}.h5", () => channel, Line, paths: null);
    }

    /// <summary>Comparing with a fit to the very masks that were drawn leaves out the luck of the draw.</summary>
    private static void AssertMatchesTheMasks(PriorFit fit, Scene scene, int points)
    {
        var masks = Enumerable.Range(0, points).SelectMany(point => new SceneModel(scene, Line, point).Truth(Band[0]))
            .Select(path => path.Visible.ToArray());
        IsingCouplings labelled = Draws.Of(Line, masks).Fit().Prior.Couplings;

        Assert.Equal(labelled.Beta, fit.Prior.Couplings.Beta, 0.04);
        Assert.Equal(labelled.Gamma, fit.Prior.Couplings.Gamma, 0.015);
    }
}
