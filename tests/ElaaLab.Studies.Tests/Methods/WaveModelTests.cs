using System.Numerics;
using CsCheck;
using ElaaLab.Methods.Waves;

namespace ElaaLab.Studies.Tests.Methods;

public class WaveModelTests
{
    private static readonly double[] Frequencies = [27e9, 28.1e9, 30e9];
    private static readonly WaveModel Model = new(ArrayGeometry.Grid(3, 4, 0.05, 0.04), Frequencies, 28e9);

    private static readonly Gen<Wave> Waves = Gen.Select(
        Gen.Double[-1.3, 1.3], Gen.Double[-1, 1], Gen.Double[0.01, 2], Gen.Double[0, 20],
        (a, e, c, l) => new Wave(a, e, c, l, new(0.6, -0.3)));

    [Fact]
    public void A_response_is_the_spherical_wave_of_the_paper() => Waves.Sample(
        wave =>
        {
            Point3 source = Point3.FromPolar(1 / wave.Curvature, wave.Azimuth, wave.Elevation);
            Assert.All(Model.Response(wave), (h, i) =>
            {
                double distance = source.DistanceTo(Model.Geometry.Positions[i / 3]), f = Frequencies[i % 3];
                double cycles = ((f * (distance - source.Length + wave.Length)) - (28e9 * wave.Length)) / Physics.SpeedOfLight;
                Assert.InRange((h - Complex.FromPolarCoordinates(source.Length / distance, -2 * Math.PI * cycles)).Magnitude, 0, 1e-9);
            });
        },
        seed: "0000000000a1", iter: 30, threads: 1);

    [Fact]
    public void The_slopes_agree_with_finite_differences() => Gen.Select(Waves, Gen.Int[0, Wave.Unknowns - 1]).Sample(
        (wave, unknown) =>
        {
            Complex[] Moved(double by)
            {
                Wave moved = wave.MovedBy([.. Enumerable.Range(0, Wave.Unknowns).Select(i => i == unknown ? by : 0)]);
                return [.. Model.Response(moved).Select(h => h * moved.Gain)];
            }

            Complex[] ahead = Moved(1e-6), behind = Moved(-1e-6);
            Slope[] slopes = Model.Slopes(wave);
            Assert.All(Model.Response(wave), (h, i) =>
            {
                Slope slope = slopes[(i / 3 * Wave.Unknowns) + unknown];
                Complex exact = h * (slope.Constant + (slope.PerWavenumber * Model.WavenumberOffsets[i % 3]));
                Assert.InRange((exact - ((ahead[i] - behind[i]) / 2e-6)).Magnitude, 0, 1e-5);
            });
        },
        seed: "0000000000a1", iter: 60, threads: 1);
}
