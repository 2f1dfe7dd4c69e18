using System.Numerics;

namespace ElaaLab.Calibration.Tests;

public class RegriddingTests
{
    private static readonly double[] Segments = [.. FrequencyGrid.Even(1e9, 1.2e9, 41), .. FrequencyGrid.Even(3e9, 3.5e9, 11)];

    [Fact]
    public void A_cable_is_interpolated_within_each_segment_and_a_rounding_past_its_edge()
    {
        double[] wanted = [1.0025e9, 1.2e9 + 500, 3e9 - 500, 3.025e9];
        Complex[] Cable(double[] axis) => [.. axis.Select(hertz => Delay.Phasor(hertz, 30e-9))];
        Assert.All(
            new Regridding(Segments, wanted, "the calibration").Apply(Cable(Segments)).Zip(Cable(wanted)),
            pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-6));
    }

    [Fact]
    public void Nothing_is_made_up_between_two_segments() => Assert.Contains(
        "has no frequency from 1.2 GHz to 3 GHz",
        Assert.Throws<InputException>(() => new Regridding(Segments, FrequencyGrid.Even(1e9, 3.5e9, 11), "the calibration")).Message);

    [Fact]
    public void A_logarithmic_axis_has_no_gap() =>
        Assert.True(new Regridding([0, 1e6, 1e7, 1e8, 1e9, 1e10], [5e6, 5e8, 5e9], "the kit").Interpolates);
}
