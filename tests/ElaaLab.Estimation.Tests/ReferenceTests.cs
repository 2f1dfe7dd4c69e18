using System.Numerics;

namespace ElaaLab.Estimation.Tests;

public class ReferenceTests
{
    private static readonly Scene Clear = Scene.Wide with
    {
        SnrDb = 25,
        Paths = [.. Scene.Wide.Paths.Select(path => new TruePath(path.Position, path.Gain))],
    };

    [Fact]
    public void A_shallow_shadow_and_its_loss_are_measured_through_dead_ports_drift_and_missing_data()
    {
        // The ports are uneven and four are weak in both recordings, which is no shadow.
        var random = new Random(1);
        Complex[] ports = [.. Enumerable.Range(0, 128).Select(n => n is >= 100 and < 104 ? 0.2 : 1 + (0.1 * Scene.Gaussian(random)))];
        static Complex Dip(int n, int tone) => 1 - (0.65 * Math.Exp(-Math.Pow((n - 50) / 20.0, 2)));
        Scene blocked = Clear with { Paths = [Clear.Paths[0] with { Distortion = Dip }, .. Clear.Paths[1..]] };
        ChannelData reference = Clear.Channel(2).Changed((_, n, k, value) => n < 6 || k == 9 ? Complex.NaN : value * ports[n]);
        ChannelEstimate estimate = blocked.Channel().Changed((_, n, _, value) => value * ports[n] * Complex.FromPolarCoordinates(1, 2))
            .Estimated(new EstimatorOptions { Reference = reference });

        Assert.Equal(Enumerable.Range(41, 21), estimate.User().BlockedElements());
        Assert.All(Enumerable.Range(6, 90), n => Assert.Equal(Dip(n, 0).Real, estimate.User().Amplitude[n].Magnitude, 0.03));
        Assert.True(Complex.IsNaN(estimate.User().Amplitude[0]));
        Assert.All(Clear.Paths[1..], path =>
            Assert.Empty(estimate.Paths.MinBy(found => found.Direction.DistanceTo(path.Position.Unit()))!.BlockedElements()));
    }

    [Fact]
    public void The_papers_shadows_are_the_same_with_a_reference()
    {
        Scene blocked = Scene.Paper with { SnrDb = 20 };
        Scene clear = blocked with { Paths = [.. blocked.Paths.Select(path => new TruePath(path.Position, path.Gain))] };
        ChannelEstimate estimate = blocked.Estimate(options: new() { Reference = clear.Channel(2) });

        blocked.AssertFound(estimate, metres: 0.2, wrongElements: 0);
        Assert.Empty(estimate.Warnings);
    }

    [Fact]
    public void A_reference_of_another_scene_is_pointed_out()
    {
        Scene moved = Clear with { Paths = [TruePath.At(4, 5, 1)] };
        Scene gone = Clear with { Paths = [Clear.Paths[0] with { Gain = 0 }, .. Clear.Paths[1..]] };

        moved.Estimate(options: new() { Reference = Clear.Channel(2) }).AssertWarns("The reference does not have the line of sight");
        gone.Estimate(options: new() { Reference = Clear.Channel(2) }).AssertWarns("It may be wholly blocked");
    }

    [Theory]
    [InlineData(2.5, "by -8 dB")]
    [InlineData(0.1, "by +20 dB")]
    public void A_reference_at_another_level_is_pointed_out(double factor, string words) =>
        Clear.Estimate(options: new() { Reference = Clear.Channel(2).Changed((_, _, _, value) => value * factor) }).AssertWarns(words);

    [Fact]
    public void A_reference_on_other_elements_or_frequencies_or_without_signal_is_refused()
    {
        (ChannelData Reference, string Cause)[] wrong =
        [
            ((Clear with { Array = ArrayGeometry.Line(128, 0.006) }).Channel(), "different elements"),
            ((Clear with { Frequencies = FrequencyGrid.Even(28e9, 30e9, 101) }).Channel(), "different frequencies"),
            (Clear.Channel().Changed((_, _, _, _) => 0), "holds no signal"),
        ];
        Assert.All(wrong, one => Assert.Contains(
            one.Cause,
            Assert.Throws<InputException>(() => Clear.Estimate(options: new() { Reference = one.Reference })).Message,
            StringComparison.Ordinal));
    }

    [SkippableFact]
    public void The_shadow_of_a_measured_metal_profile_is_found()
    {
        var options = new EstimatorOptions { Reference = Channels.Measured("measured/arc/uTM_shaped-09-clear.h5") };
        PathEstimate user = Channels.Measured("measured/arc/uTM_shaped-09-target.h5").Estimated(options).User();

        Assert.Equal([23, 24, 25, 26], user.BlockedElements());
    }
}
