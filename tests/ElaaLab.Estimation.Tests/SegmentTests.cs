namespace ElaaLab.Estimation.Tests;

public class SegmentTests
{
    /// <summary>Two segments of 100 MHz, 5.5 GHz apart, have fringes of delay every 54.5 mm.</summary>
    private static readonly Scene FarApart = new(
        ArrayGeometry.Line(32, 0.005),
        [.. FrequencyGrid.Even(24e9, 24.1e9, 21), .. FrequencyGrid.Even(29.5013e9, 29.6013e9, 21)],
        [TruePath.At(3, -20, 1)])
    {
        AbsoluteDelays = true,
        Snapshots = 1,
    };

    [Fact]
    public void The_error_bars_cover_the_fringes_that_noise_chooses_from()
    {
        ChannelEstimate[] estimates = [.. Enumerable.Range(1, 16).Select(seed => (FarApart with { SnrDb = -3 }).Estimate(seed))];
        double[] errors = [.. estimates.Select(estimate => estimate.User().Position!.Value.DistanceTo(FarApart.Paths[0].Position))];

        Assert.Contains(errors, error => error > 0.04);
        double meanSquare = errors.Zip(estimates, (error, one) => Math.Pow(error / one.User().PositionSigma!.Value, 2)).Average();
        Assert.InRange(Math.Sqrt(meanSquare), 0.4, 1.3);
        Assert.All(estimates, estimate => estimate.AssertWarns("off by a multiple of 0.0545 m"));
    }

    [Fact]
    public void A_strong_path_is_on_its_own_fringe_and_has_the_accuracy_of_the_whole_span()
    {
        ChannelEstimate estimate = (FarApart with { SnrDb = 20 }).Estimate();

        Assert.InRange(estimate.User().Position!.Value.DistanceTo(FarApart.Paths[0].Position), 0, 1e-3);
        Assert.InRange(estimate.User().PositionSigma!.Value, 0, 1e-3);
        Assert.Empty(estimate.Warnings);
    }
}
