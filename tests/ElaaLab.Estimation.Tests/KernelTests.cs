using System.Numerics;
using ElaaLab.Estimation.Joint.Fitting;
using ElaaLab.Estimation.Joint.Kernels;
using ElaaLab.Estimation.Joint.Model;
using ElaaLab.Estimation.Joint.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Tests;

/// <summary>Each vector kernel and each shortcut of algebra, against the plain way.</summary>
public class KernelTests
{
    private readonly Random random = new(1);

    [Fact]
    public async Task Threads_that_share_a_new_path_all_see_its_whole_mean_and_variance()
    {
        ChannelData channel = Scene.Paper.Channel();
        var problem = new Problem(
            new Observation(new MeanSweeps(channel), channel.Geometry), channel.Geometry.Neighbours, null, new Workers(1, default));
        var wave = new Wave(problem, new Source(new(1, 0, 0), 0.1, 10), Taper.None, Spectrum.Flat);
        for (int round = 0; round < 40; round++)
        {
            // A thread that finds the values ready catches up with the one that computes them, so the two keep meeting.
            FittedPath[] paths = [.. Enumerable.Range(0, 5000).Select(_ => new FittedPath(wave, 1, problem.Scattered.Clear, 0.5, 0))];
            int Misread() => paths.Count(path => path.Mean.Blocks is null || path.Variance[0] != 0.5);

            Assert.All(await Task.WhenAll(Task.Run(Misread), Task.Run(Misread)), wrong => Assert.Equal(0, wrong));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(64)]
    [InlineData(128)]
    public void The_block_transform_is_an_inverse_Fourier_transform(int size)
    {
        Complex[] values = [.. Enumerable.Range(0, size).Select(_ => Scene.Gaussian(random))];
        var fft = new BlockFft(size);
        var block = new ComplexLanes[size];
        for (int k = 0; k < size; k++)
        {
            block[fft.SlotOf(k - size)] = values[k];
        }

        fft.Transform(block);
        Fourier.Inverse(values, FourierOptions.NoScaling);
        Assert.All(values.Zip(block), pair => AssertClose(pair.First, pair.Second.Get(Lanes.Count - 1), 1e-12));
    }

    [Theory]
    [InlineData(0, 0.01)]
    [InlineData(0, 20)]
    [InlineData(4e6, 0.1)]
    [InlineData(4e6, 20)]
    public void Signatures_and_their_overlaps_are_sums_over_the_tones(double jitter, double spread)
    {
        var band = new Band([.. Enumerable.Range(0, 150).Select(k => 28e9 + (k * 1e7) + (jitter * random.NextDouble()))]);
        var lag = new Lanes([.. Enumerable.Range(0, Lanes.Count).Select(_ => 3.3 + (spread * random.NextDouble()))]);
        var signature = new ComplexLanes[band.Count];
        SweepMatrix.Signature(band, lag, Spectrum.Flat, signature);
        Overlap overlap = band.OverlapOf(Spectrum.Flat, Spectrum.Flat);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Complex Derivative(int order) =>
                band.Offsets.Select(k => Complex.Pow(new(0, k), order) * Complex.Exp(new(0, k * lag[lane]))).Aggregate(Complex.Add);

            AssertClose(Complex.Exp(new(0, -band.Offsets[^1] * lag[lane])), signature[^1].Get(lane), 1e-9);
            AssertClose(Derivative(0), overlap.At(lag).Get(lane), 1e-9);
            AssertClose(Derivative(1), overlap.WithSlopes(lag).Slope.Get(lane), 1e-7);
            AssertClose(Derivative(2), overlap.WithSlopes(lag).SecondDerivative.Get(lane), 1e-5);
        }
    }

    [Fact]
    public void The_beamformer_agrees_with_exact_distances_and_sines()
    {
        Point3[] places = [.. ArrayGeometry.Grid(5, 7, 0.5, 0.5).Positions];
        Complex[] values = Array.ConvertAll(places, _ => Scene.Gaussian(random));
        Point3[] sources = [.. Enumerable.Range(1, 21).Select(i => Point3.FromPolar(3 * i, 0.1 * i, -0.05 * i))];
        float[] power = new Beamformer(Array.ConvertAll(sources, p => new Source(p.Unit(), 1 / p.Length, 0)), wavelength: 1)
            .Power([.. places.Zip(values, (place, value) => new Beamformer.Sample(place, new((float)value.Real, (float)value.Imaginary)))]);

        foreach ((Point3 source, float found) in sources.Zip(power))
        {
            Complex sum = places.Zip(values, (place, value) => value * Complex.Exp(new(0, 2 * Math.PI * source.DistanceTo(place))))
                .Aggregate(Complex.Add);
            Assert.Equal(sum.Power() / places.Length, found, 0.01);
        }
    }

    [Fact]
    public void The_likelihood_is_that_of_a_dense_Gaussian()
    {
        Fit fit = SomeFit();
        Observation data = fit.Data;
        double expected = 0;
        for (int n = 0; n < data.Elements; n++)
        {
            var residual = CreateVector.Dense(data.Band.Count, k => data.Sweeps[n, k]);
            var covariance = CreateMatrix.DenseIdentity<Complex>(data.Band.Count);
            foreach (FittedPath path in fit.Paths)
            {
                var signature = CreateVector.Dense(data.Band.Count, k => path.Wave.Signature(data.Band, n, k));
                residual -= signature * path.Mean[n];
                covariance += signature.OuterProduct(signature.Conjugate()) * (path.Variance[n] * 2 / fit.Noise);
            }

            expected += (residual.ConjugateDotProduct(covariance.Solve(residual)).Real * 2 / fit.Noise)
                + Math.Log(covariance.Determinant().Real);
        }

        Assert.Equal(expected, fit.Likelihood.Misfit + fit.Likelihood.LogDeterminant, 1e-7 * expected);
    }

    [Fact]
    public void The_descent_is_the_slope_of_the_misfit()
    {
        Fit start = SomeFit(), fit = start.With(Array.ConvertAll(start.Paths, path => path with { Leakage = 0 }));
        double[] descent = new NormalEquations(fit).Gradient;
        for (int p = 0; p < descent.Length; p++)
        {
            double Misfit(double by) => Refiner.Moved(fit, [.. descent.Select((_, q) => q == p ? by : 0)]).Likelihood.Misfit;
            Assert.Equal((Misfit(-1e-6) - Misfit(1e-6)) / 4e-6, descent[p], 1e-3 + (1e-5 * Math.Abs(descent[p])));
        }
    }

    [Fact]
    public void Flipping_paths_changes_the_likelihood_as_starting_over_does()
    {
        Fit fit = SomeFit();
        var system = new ElementSystem(fit, withSlopes: false);
        var gains = new Lanes[8];
        system.Load(1);
        new FlipTree().Evaluate(system, fit, [0, 1, 2], block: 1, gains);
        for (int way = 0; way < gains.Length; way++)
        {
            FittedPath Flipped(FittedPath path, int l)
            {
                RealVector visible = ((way >> l) & 1) == 1 ? path.Shadow.Blocked : path.Shadow.Visible;
                return path with { Shadow = new Shadow(path.Shadow.Prior, visible, visible) };
            }

            var flipped = new ElementSystem(fit.With([.. fit.Paths.Select(Flipped)]), withSlopes: false);
            flipped.Load(1);
            Assert.Equal((system.Misfit + system.LogDeterminant - flipped.Misfit - flipped.LogDeterminant)[1], gains[way][1], 1e-8);
        }
    }

    [Fact]
    public void Filling_holes_leaves_the_data_of_earlier_fits_alone()
    {
        Fit fit = SomeFit(holes: true), filled = HoleFilling.Fill(fit);

        Assert.NotEqual(Complex.Zero, filled.Data.Sweeps[3, 2]);
        Assert.Equal(Complex.Zero, fit.Data.Sweeps[3, 2]);
        Assert.Equal(fit.Cost, fit.In(fit.Problem).Cost);
    }

    private static void AssertClose(Complex expected, Complex actual, double tolerance) =>
        Assert.InRange((expected - actual).Magnitude, 0, tolerance);

    /// <summary>A poor fit to a small planar channel, with paths that overlap in delay.</summary>
    private Fit SomeFit(bool holes = false)
    {
        ChannelData channel = (Scene.Paper with
        {
            Array = ArrayGeometry.Grid(3, 7, 0.01, 0.01),
            Frequencies = FrequencyGrid.Even(30e9, 31e9, 6),
            Snapshots = 2,
        }).Channel().Changed((_, n, k, value) => holes && n == 3 && k == 2 ? Complex.NaN : value);
        var problem = new Problem(
            new Observation(new MeanSweeps(channel), channel.Geometry), channel.Geometry.Neighbours, null, new Workers(1, default));
        FittedPath Path(int l)
        {
            var source = new Source(Point3.FromPolar(1, 0.3 * l, 0.2), 2 + l, 1 + (0.1 * l));
            Shadow shadow = Shadow.Inferred(
                problem.Scattered, new([.. problem.Data.Looks.Blocks.Select((_, block) => new Lanes((block + l) % 2 == 0 ? 30.0 : -30))]));
            return new(new Wave(problem, source, Taper.None, Spectrum.Flat), Scene.Gaussian(random), shadow, 0.01 * l, Leakage: 0.05);
        }

        return new Fit(problem, [Path(0), Path(1), Path(2)], noise: 0.3, leakage: 0.05);
    }
}
