using System.Numerics;
using CsCheck;
using ElaaLab.Recordings;
using ElaaLab.Reports.Analysis;
using ElaaLab.Simulation;
using static ElaaLab.Reports.Tests.Staged;

namespace ElaaLab.Reports.Tests;

public sealed class AnalysisTests
{
    private static readonly double[] Band = FrequencyGrid.Even(27e9, 29e9, 401);

    [Fact]
    public void A_path_peaks_at_its_delay_and_power_on_even_and_uneven_tones() =>
        Gen.Select(Gen.Double[0, 150e-9], Gen.Double[0.01, 10], Gen.Bool).Sample(
            (delay, gain, uneven) =>
            {
                double[] tones = [.. Band.Select((f, k) => uneven ? f + (1e6 * Math.Sin(k * k)) : f)];
                var transform = new DelayTransform(tones);
                float[] profile = transform.Profile([.. tones.Select(f => Delayed(f, delay, gain))]);
                var window = DelayWindow.Around([profile], transform);
                double[] shown = window.Cut(profile);

                double found = (window.First + Array.IndexOf(shown, shown.Max())) * transform.BinNanoseconds;
                Assert.Equal(1e9 * delay, found, 0.51 * transform.BinNanoseconds);
                Assert.InRange(Numbers.Decibels(shown.Max() / gain / gain), -0.6, 0.001);
            },
            seed: "0000000000000", iter: 40);

    [Theory]
    [InlineData(2)]
    [InlineData(512)]
    public void The_fft_agrees_with_Math_NET_s(int size)
    {
        Complex[] values = [.. Enumerable.Range(0, size).Select(n => new Complex(Math.Sin(n * n), Math.Cos(3 * n)))];
        Complex[] expected = [.. values];
        MathNet.Numerics.IntegralTransforms.Fourier.Inverse(expected, MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling);

        new InverseFft(size).Apply(values);

        Assert.All(values.Zip(expected), pair => Assert.Equal(0, (pair.First - pair.Second).Magnitude, 1e-10));
    }

    [Fact]
    public void The_delay_window_holds_paths_on_both_sides_of_the_wrap_and_little_else()
    {
        var transform = new DelayTransform(Band);
        float[] profile = transform.Profile([.. Band.Select(f => Delayed(f, 190e-9) + Delayed(f, 210e-9, 0.3))]);

        var (first, last) = DelayWindow.Around([profile], transform).Nanoseconds(transform);

        Assert.InRange(first, 180, 189);
        Assert.InRange(last, 211, 220);
    }

    [Fact]
    public void The_beamformer_agrees_with_a_plain_sum()
    {
        ReportSection section =
            Section(ArrayGeometry.Grid(5, 7, 0.02, 0.03), FrequencyGrid.Even(28e9, 29e9, 3), new() { Snr = 5, User = At(1, 20) });
        ChannelData channel = section.Recording.ReadChannel();
        var beamformer = new Beamformer(ExcerptOf(section), channel.Geometry);
        Point3 PointAt(int row, int column) => Point3.FromPolar(0.3 * Math.Pow(10, row), (column - 10) * 0.07, 0.1 * row);

        double[][] picture = beamformer.Scan(4, 21, (row, column) => [PointAt(row, column)], CancellationToken.None)[0];

        foreach (var (row, column) in Enumerable.Range(0, 4 * 21).Select(cell => Math.DivRem(cell, 21)))
        {
            Point3 point = PointAt(row, column);
            Complex Gathered(int k) => channel.Geometry.Positions
                .Select((at, n) =>
                    channel.Sweep(0, n)[k] / Delayed(channel.Frequencies[k], at.DistanceTo(point) / Physics.SpeedOfLight) / 35)
                .Aggregate(Complex.Add);
            Assert.Equal(Enumerable.Range(0, 3).Average(k => Gathered(k).Magnitude.Squared()), picture[row][column], 2e-4);
        }
    }

    [Fact]
    public void A_near_path_is_a_spot_at_its_angle_and_delay_and_one_that_the_model_lacks_is_in_the_residual()
    {
        var array = ArrayGeometry.Line(160, 0.005);
        Scene direct = new() { Snr = null, User = At(2, 20.5) };
        SceneWall wall = new() { Point = new(0, -1.5, 0), Normal = new(0, 1, 0) };
        ReportSection both = Section(array, Band, direct with { Walls = [wall] });
        ReportSection section = both with { Estimate = Section(array, Band, direct).Estimate };
        var spectrum = new AngleDelaySpectrum(ExcerptOf(section), new(array), section.Paths);
        double nanoseconds = new DelayTransform(Band).BinNanoseconds;

        double[][][] pictures = spectrum.Scan(CancellationToken.None);

        foreach (var (picture, path) in pictures.Zip([both.Paths[0], both.Paths[0], both.Paths[1]]))
        {
            var (column, powers) = picture.Index().MaxBy(column => column.Item.Max());
            int bin = spectrum.Window.First + powers.IndexOf(powers.Max());
            Assert.Equal(double.RadiansToDegrees(path.Angle), column - 89.5, 0.6);
            Assert.Equal(1e9 * path.Length!.Value / Physics.SpeedOfLight, bin * nanoseconds, 0.15);
            Assert.Equal(Numbers.Decibels(path.Gain.Power()), Numbers.Decibels(powers.Max()), 0.6);
        }
    }

    [Fact]
    public void An_error_ellipse_is_the_contour_that_holds_95_percent()
    {
        const double XX = 0.01, XY = 0.002, YY = 0.001;

        Assert.All(ErrorEllipse.Of([XX, XY, 0, XY, YY, 0, 0, 0, 0], new(1, 0, 0), new(0, 1, 0)), p => Assert.Equal(
            MathNet.Numerics.Distributions.ChiSquared.InvCDF(2, 0.95),
            ((YY * p.U * p.U) - (2 * XY * p.U * p.V) + (XX * p.V * p.V)) / ((XX * YY) - (XY * XY)),
            1e-6));
    }

    [Fact]
    public void A_recording_of_terabytes_is_sampled_within_a_fixed_budget()
    {
        long samples = 0;
        var header = new RecordingHeader(ArrayGeometry.Line(50_000, 0.005), FrequencyGrid.Even(1e9, 2e9, 100_001), 1000);
        var section =
            new ReportSection("huge", new RecordingContent(header, (_, _, sweep) => { samples += sweep.Length; sweep.Fill(1); }), null);

        ChannelExcerpt excerpt = ExcerptOf(section);

        Assert.InRange(samples, 1, 1 << 24);
        Assert.InRange(excerpt.Elements[^1].Index, 49_500, 49_999);
        Assert.Equal(1, ChannelStatistics.Of(section.Recording).Snapshots);
        Assert.InRange(samples, 1, 1 << 25);
        Assert.Contains("of 50000 elements, the first 1 of 1000 snapshots", excerpt.Omissions, StringComparison.Ordinal);
    }

    private static ChannelExcerpt ExcerptOf(ReportSection section) => new(section, new(section.Header.Geometry), CancellationToken.None);
}
