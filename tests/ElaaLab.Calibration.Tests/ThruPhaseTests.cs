using System.Numerics;
using ElaaLab.Calibration.Solving;
using ElaaLab.Simulation;

namespace ElaaLab.Calibration.Tests;

public sealed class ThruPhaseTests
{
    [Fact]
    public void The_root_of_a_noisy_rippled_cable_is_right_or_is_said_to_be_in_doubt()
    {
        int certain = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new KeyedRandom("thru", seed);
            double Between(double low, double high) => low * Math.Pow(high / low, random.Uniform());
            double start = Between(1e9, 40e9), delay = Between(20e-12, 100e-9), noise = Between(1e-6, 1e-2), echo = Between(1e-4, 1e-2);
            double[] band = FrequencyGrid.Even(start, start * (1 + Between(0.003, 1)), (int)Between(50, 2000));
            double stated = delay * (1 + (0.1 * random.Centred())), step = band[1] - band[0];
            Complex[] thru = [.. band.Select(f => 0.5 * Delay.Phasor(f, delay) / (1 - (echo * Delay.Phasor(f, 2 * delay))))];
            if (Math.Abs(stated - delay) > 1 / (8 * step))
            {
                continue;
            }

            var found = new ThruPhase(band, [.. thru.Select(s21 => (s21 * s21) + random.Gaussian(noise / 16))], stated);

            double[] agreement = [.. found.Roots.Zip(thru, (root, s21) => (root / s21).Real)];
            Assert.True(agreement.All(value => value > 0.5) || (found.Doubts.Count > 0 && agreement.All(value => value < -0.5)), $"{seed}");
            certain += found.Doubts.Count == 0 ? 1 : 0;
        }

        Assert.InRange(certain, 400, 1000);
    }

    [Theory]
    [InlineData(1, null, "cannot be known")]
    [InlineData(1, 55e-12, "")]
    [InlineData(201, null, "")]
    public void One_frequency_needs_the_delay_of_an_adapter_and_a_band_does_not(int points, double? stated, string doubt)
    {
        double[] band = FrequencyGrid.Even(8e9, 12e9, 201)[..points];

        var found = new ThruPhase(band, [.. band.Select(f => Delay.Phasor(f, 2 * 50e-12))], stated);

        Assert.Equal(doubt.Length == 0, found.Doubts.Count == 0);
        Assert.Contains(doubt, string.Concat(found.Doubts), StringComparison.Ordinal);
        Assert.True(doubt.Length > 0 || (found.Roots[0] - Delay.Phasor(8e9, 50e-12)).Magnitude < 1e-9);
    }

    [Fact]
    public void Noise_alone_is_said_to_jump()
    {
        var random = new KeyedRandom("noise", 1);
        double[] band = FrequencyGrid.Even(8e9, 12e9, 201);

        Assert.Contains("jumps", string.Concat(new ThruPhase(band, [.. band.Select(_ => random.Gaussian(1))], null).Doubts));
    }
}
