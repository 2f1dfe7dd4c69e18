using System.Globalization;
using System.Numerics;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Calibration.Tests;

public class DriftTests
{
    private static readonly SimulatedLab Drifting =
        SimulatedLab.Quiet with { Chain = new() { Drift = 7 }, Array = ArrayGeometry.Line(128, 0.005) };

    [Fact]
    public void Drift_of_more_than_a_turn_is_removed_and_reported()
    {
        RecordingContent corrected = Calibrator.Apply(Drifting.Scan(visitEvery: 4), calibration: null);

        Assert.InRange(Drifting.ErrorOf(corrected), 0, 0.01);
        Assert.Equal(double.RadiansToDegrees(7), double.Parse(corrected.Header.Provenance["drift_deg"], CultureInfo.InvariantCulture), 3.0);
        Assert.Empty(corrected.Header.Warnings);
    }

    [Fact]
    public void A_change_of_delay_and_a_jump_across_a_break_are_followed()
    {
        double[] band = FrequencyGrid.Even(20e9, 30e9, 41);
        Complex[] At(int step, double jump) =>
            [.. band.Select(f => Delay.Phasor(f, step * 0.2e-12) * Complex.FromPolarCoordinates(1, jump))];
        (int Step, double Jump)[] visits = [(0, 0), (10, 0), (20, 0), (20, 2), (30, 2), (40, 2)];
        var raw = new RecordingContent(new(ArrayGeometry.Line(40, 1), band, 1), (_, n, sweep) => At(n, n < 20 ? 0 : 2).CopyTo(sweep))
        {
            Stamp = (_, n) => new SweepStamp(default, n),
            ReferenceCount = visits.Length,
            Reference = j => new(0, new(default, visits[j].Step), At(visits[j].Step, visits[j].Jump)),
        };

        RecordingContent corrected = Calibrator.Apply(raw, calibration: null);

        Assert.All(corrected.ReadChannel().Samples.ToArray(), value => Assert.InRange((value - 1).Magnitude, 0, 1e-6));
        Assert.Contains("8 ps", corrected.Header.Provenance["drift"], StringComparison.Ordinal);
        Assert.Empty(corrected.Header.Warnings);
    }

    [Theory]
    [InlineData(null, 32, "more often")]
    [InlineData(-20.0, 4, "nothing was corrected")]
    public void Rare_visits_or_a_weak_reference_get_a_warning(double? snr, int every, string warning)
    {
        RecordingContent raw = (Drifting with { Scene = Drifting.Scene with { Snr = snr } }).Scan(every);

        Assert.Contains(warning, Assert.Single(Calibrator.Apply(raw, calibration: null).Header.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void One_visit_changes_nothing() =>
        Assert.Equal(
            Drifting.Scan().ReadChannel().Samples,
            Calibrator.Apply(Drifting.Scan(visitEvery: 1000), calibration: null).ReadChannel().Samples);

    [Theory]
    [InlineData(0, 0.45)]
    [InlineData(0.1, 0.85)]
    [InlineData(3, 1.01)]
    public void Smoothing_lessens_the_noise_of_a_slow_drift_and_does_not_blur_a_fast_one(double wander, double errorOverNoise)
    {
        var random = new KeyedRandom("series");
        double[] times = [.. Enumerable.Range(0, 200).Select(j => (double)j)];
        double walk = 0;
        double[] truth = [.. times.Select(t => Math.Sin(t / 30) + (walk += wander * random.Gaussian(2).Real))];
        double[] noisy = [.. truth.Select(value => value + random.Gaussian(2 * 0.01).Real)];
        double Error(double[] series) => Math.Sqrt(series.Zip(truth, (a, b) => (a - b) * (a - b)).Average());

        Assert.InRange(Error(TrendSmoother.Smooth(times, noisy, 0.01)) / Error(noisy), 0, errorOverNoise);
    }
}
