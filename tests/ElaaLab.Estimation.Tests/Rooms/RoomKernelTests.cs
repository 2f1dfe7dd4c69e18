using System.Numerics;
using ElaaLab.Estimation.Joint.Kernels;
using ElaaLab.Estimation.Joint.Model;
using ElaaLab.Estimation.Joint.Numerics;
using ElaaLab.Estimation.Rooms.Fitting;
using ElaaLab.Estimation.Rooms.Model;
using MathNet.Numerics;
using Blocker = ElaaLab.Estimation.Rooms.Model.Blocker;

namespace ElaaLab.Estimation.Tests.Rooms;

/// <summary>The room's physics and algebra, each against a plain sum or an exact series.</summary>
public class RoomKernelTests
{
    private const double Frequency = 28e9;
    private static readonly double Wavenumber = Physics.Wavenumber(Frequency);

    [Theory]
    [InlineData(0)]
    [InlineData(-2.5)]
    public void A_strip_has_the_field_of_the_Fresnel_integral(double height)
    {
        (var strip, var source) = (new TrueStrip(new(1, 0.1, 0), 0.3), new Point3(4, 0.5, height));

        Assert.All(Elements(), element =>
            Assert.InRange((Field(new(1, 0.1, 0.3, IsRound: false), element, source)
                - strip.Transmission(element, source, Frequency)).Magnitude, 0, 0.008));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.06)]
    public void A_cylinder_has_the_field_of_the_exact_series(double width)
    {
        (var axis, var source) = (new Point3(1, 0.1, 0), new Point3(4, 0.5, 0));
        Complex[] weights = [.. Enumerable.Range(0, (int)(Wavenumber * width / 2) + 25).Select(m => (m == 0 ? 1 : 2)
            * SpecialFunctions.BesselJ(m, Wavenumber * width / 2) / SpecialFunctions.HankelH2(m, Wavenumber * width / 2)
            * SpecialFunctions.HankelH2(m, Wavenumber * source.DistanceTo(axis)))];
        foreach (Point3 element in Elements())
        {
            double angle = Math.Acos((element - axis).Unit().Dot((source - axis).Unit()));
            Complex scattered =
                weights.Select((w, m) => w * SpecialFunctions.HankelH2(m, Wavenumber * element.DistanceTo(axis)) * Math.Cos(m * angle))
                .Aggregate(Complex.Add);
            Complex exact = 1 - (scattered / SpecialFunctions.HankelH2(0, Wavenumber * element.DistanceTo(source)));

            Assert.InRange((Field(new(axis.X, axis.Y, width, IsRound: true), element, source) - exact).Magnitude, 0, 0.02);
        }
    }

    [Fact]
    public void The_noise_model_whitens_what_it_was_fitted_to_and_knows_a_rays_precision()
    {
        RoomProblem problem = Problem(new ChannelData(ArrayGeometry.Line(64, 0.005), RoomScene.Office.Frequencies, 1)
            .Changed((_, n, k, _) => 0.1 * Scene.Gaussian(new Random((1000 * n) + k))).WithDiffuse(1, onset: 3, decay: 1));
        var noise = new NoiseModel(problem.Data, problem.Sweeps);
        Complex Product(SweepMatrix sweeps, int n) =>
            noise.Weighted(sweeps, problem.Workers) is var weighted
                ? Enumerable.Range(0, 71).Select(k => Complex.Conjugate(sweeps[n, k]) * weighted[n, k]).Aggregate(Complex.Add)
                : 0;

        Assert.Equal(1, Enumerable.Range(0, 64).Average(n => Product(problem.Sweeps, n).Real) / 71, 0.03);
        foreach (double delay in new[] { 1.0, 3.2, 5, 12 })
        {
            var ray = new SweepMatrix(64, problem.Data.Band);
            Array.ForEach([.. Enumerable.Range(0, 71)], k => ray[0, k] =
                Complex.FromPolarCoordinates(1, -problem.Data.Band.Offsets[k] * delay));
            Assert.Equal(1, Math.Pow(noise.At(delay).Level.Magnitude, 2) / Product(ray, 0).Real, 0.08);
        }

        Assert.InRange(noise.At(1).Level.Magnitude / noise.At(3.3).Level.Magnitude, 10, 1000);
    }

    [Fact]
    public void The_equations_have_the_slope_and_the_curvature_of_the_cost()
    {
        RoomScene scene = RoomScene.Office with { Walls = [], Strips = [new(new(0.9, 0.25, 0), 0.2)] };
        RoomProblem problem = Problem(scene.Channel());
        RoomPath[] paths = [.. scene.Sources.Select(s => new RoomPath(
            new(s.Position.Unit(), 1 / s.Position.Length, s.Position.Length + s.Before + scene.Cable), 1, problem.Paths.Scattered.Clear))];
        RoomFit fit = RoomRefiner.RefinePaths(new(problem, new(paths, [new(0.9, 0.25, 0.2, IsRound: false)], null))).WithNoiseLearnt();
        var equations = new RoomEquations(fit, Parts.Room);

        // A step of three standard errors in each parameter alone.
        foreach (int p in Enumerable.Range(0, equations.Size))
        {
            double size = 3 / Math.Sqrt(equations.Information[(p * equations.Size) + p]);
            double Cost(double sign) =>
                fit.With(equations.After([.. equations.Score.Select((_, i) => i == p ? sign * size : 0)])).Cost - fit.Cost;
            Assert.Equal(9, Cost(1) + Cost(-1), 2.5);
            Assert.Equal(equations.Score[p] * size, (Cost(-1) - Cost(1)) / 2, 1.5);
        }
    }

    private static IEnumerable<Point3> Elements() => Enumerable.Range(-30, 61).Select(i => new Point3(0, 0.02 * i, 0));

    private static Complex Field(Blocker blocker, Point3 element, Point3 source)
    {
        (EdgeWave left, EdgeWave right, bool isLit) = blocker.Between(element, source, Wavenumber);
        static Complex Of(EdgeWave wave) => wave.Amplitude(0) * Complex.FromPolarCoordinates(1, -Wavenumber * wave.Detour);
        return (isLit ? 1 : 0) + Of(left) + Of(right);
    }

    private static RoomProblem Problem(ChannelData channel) =>
        new(new Problem(new(new MeanSweeps(channel), channel.Geometry), channel.Geometry.Neighbours, null, new Workers(1, default)));
}
