using System.Numerics;
using System.Text.Json;
using ElaaLab.Estimation;
using ElaaLab.Recordings;
using ElaaLab.Reports.Analysis;
using ElaaLab.Simulation;
using static ElaaLab.Reports.Tests.Staged;

namespace ElaaLab.Reports.Tests;

public sealed class StatisticsTests
{
    private static readonly double[] Band = FrequencyGrid.Even(27e9, 29e9, 401);
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(64, 0.005);

    [Theory]
    [InlineData(20e-9)]
    [InlineData(195e-9)]
    public void Two_paths_have_the_textbook_loss_and_delay_spread_also_across_the_wrap(double first)
    {
        ReportSection section = Formula(Line, Band, (_, f) => Delayed(f, first, 0.01) + Delayed(f, first + 10e-9, 0.005));

        Assert.All([Of(section).Overall, .. Of(section).Elements], values =>
        {
            Assert.Equal(-10 * Math.Log10(1.25e-4), values.PathLoss!.Value, 0.02);
            Assert.Equal(10e-9 * 0.5 / 1.25, values.DelaySpread!.Value, 0.02e-9);
            Assert.Equal((null, null, null), (values.KFactor, values.AngularSpread, values.DiffuseShare));
        });
    }

    [Theory]
    [InlineData(30, 0.04)]
    [InlineData(20, 0.05)]
    [InlineData(10, 0.15)]
    public void A_room_has_the_statistics_of_its_paths_and_its_diffuse_multipath_whatever_the_noise(double snr, double tolerance)
    {
        // The tolerance is for the late echoes below the threshold, which the measured delay spread leaves out.
        Scene scene = StagedRoom.Office with { Screens = [], Snr = snr };
        ReportSection section = Section(Line, Band, scene);
        double diffuse = Math.Pow(10, -0.8), decay = 10e-9, paths = section.Truth.Sum(path => path.Gain.Power()), all = paths + diffuse;
        double Moment(int order) => ((diffuse * order * Math.Pow(decay, order)) + section.Truth.Sum(path =>
            path.Gain.Power() * Math.Pow((path.Length - section.Truth[0].Length) / Physics.SpeedOfLight, order))) / all;

        LargeScaleParameters found = Of(section).Overall;

        Assert.Equal(-Numbers.Decibels(all), found.PathLoss!.Value, 0.1);
        Assert.Equal(1, found.DelaySpread!.Value / Math.Sqrt(Moment(2) - Moment(1).Squared()), tolerance);
        Assert.Equal(-Numbers.Decibels(all - 1), found.KFactor!.Value, 0.05);
        Assert.Equal(diffuse / all, found.DiffuseShare!.Value, 0.002);
    }

    [Fact]
    public void Two_equal_paths_have_the_spread_of_their_half_angle_and_one_alone_has_none()
    {
        Scene scene = new() { Snr = 40, BlockedVariance = 0, User = At(50, 30), Scatterers = [At(60, -10, 1, new ElementRange(1, 32))] };
        double spread = Math.Sqrt(-2 * Math.Log(Math.Cos(double.DegreesToRadians(20))));

        ChannelStatistics found = Of(Section(Line, Band, scene));

        Assert.Equal(spread, found.Elements[32].AngularSpread!.Value, 1e-3);
        Assert.Equal(0, found.Elements[32].KFactor!.Value, 0.01);
        Assert.Equal(0, found.Elements[0].AngularSpread!.Value, 1e-6);
        Assert.Equal((null, null), (found.Elements[0].KFactor, found.Elements[0].DelaySpread));
        Assert.Equal(Numbers.Decibels(2), found.Overall.KFactor!.Value, 0.02);
        Assert.Null(found.Overall.ElevationSpread);
    }

    [Fact]
    public void The_time_that_a_wave_takes_along_the_array_is_no_delay_spread_and_drift_of_the_phase_is_no_loss()
    {
        ArrayGeometry rail = ArrayGeometry.Line(100, 0.05);
        var content = new RecordingContent(new(rail, Band, 4), (snapshot, element, sweep) => Band
            .Select(f => (1 + Delayed(f, 2e-9)) * Delayed(f, 20e-9 + (element * 0.1e-9)) * Complex.Exp(new(0, snapshot * Math.PI / 2)))
            .ToArray().CopyTo(sweep));

        LargeScaleParameters found = ChannelStatistics.Of(content).Overall;

        Assert.Equal(1e-9, found.DelaySpread!.Value, 0.01e-9);
        Assert.Equal(-Numbers.Decibels(2), found.PathLoss!.Value, 0.02);
    }

    [Theory]
    [InlineData("four tones")]
    [InlineData("a narrow band")]
    [InlineData("two bands")]
    [InlineData("a gap")]
    [InlineData("echoes that fill the period")]
    [InlineData("noise")]
    public void A_delay_spread_that_the_data_cannot_tell_is_null(string cause)
    {
        ReportSection section = cause switch
        {
            "four tones" => Paper(),
            "a narrow band" => Section(Line, FrequencyGrid.Even(28e9, 28.005e9, 32), StagedRoom.Office),
            "two bands" => Section(Line, [.. Band[..100], .. Band[300..]], StagedRoom.Office),
            "a gap" => Formula(Line, Band, (_, f) => f is > 28e9 and < 28.1e9 ? Complex.NaN : 1 + Delayed(f, 9e-9)),
            "noise" => Section(Line, Band, StagedRoom.Office with { Snr = -7, Screens = [] }),
            _ => Section(Line, Band, StagedRoom.Office with { Snr = 30, Diffuse = new() { Power = 0, Decay = 100e-9 } }),
        };

        ChannelStatistics found = Of(section);

        Assert.NotNull(found.Overall.PathLoss);
        Assert.All([found.Overall, .. found.Elements], values => Assert.Null(values.DelaySpread));
    }

    [Fact]
    public void Dead_and_missing_elements_are_null_and_leave_the_rest_as_it_is()
    {
        ChannelStatistics found = Of(Formula(Line, Band, (n, f) => n switch
        {
            0 => 0,
            1 => Complex.NaN,
            2 when f > 28e9 => Complex.NaN,
            _ => 1 + Delayed(f, 10e-9),
        }));

        Assert.All(found.Elements.Take(2), values => Assert.Equal(new(), values));
        Assert.Null(found.Elements[2].DelaySpread);
        Assert.Equal(5e-9, found.Overall.DelaySpread!.Value, 0.01e-9);
        Assert.Equal(-Numbers.Decibels(2), found.Overall.PathLoss!.Value, 0.02);
    }

    [Theory]
    [InlineData(0.55)]
    [InlineData(20)]
    public void An_estimate_that_mistakes_the_noise_changes_neither_loss_nor_delay_spread(double factor)
    {
        ReportSection section = Section(Line, Band, StagedRoom.Office with { Screens = [] });
        ChannelEstimate mistaken = section.Estimate! with { NoiseVariance = factor * section.Estimate.NoiseVariance };

        LargeScaleParameters right = Of(section).Overall, found = Of(section with { Estimate = mistaken }).Overall;

        Assert.Equal((right.PathLoss!.Value, right.DelaySpread!.Value), (found.PathLoss, found.DelaySpread));
    }

    [Fact]
    public void A_port_s_gain_is_no_path_loss()
    {
        ReportSection section = Formula(Line, Band, (n, f) => Delayed(f, 10e-9, n % 2 == 0 ? 2 : 0.5));
        ChannelEstimate estimate = new()
        {
            Method = "truth",
            Paths = [],
            NoiseVariance = 0,
            Explained = 1,
            PortGains = [.. Enumerable.Range(0, Line.Count).Select(n => new Complex(0, n % 2 == 0 ? 2 : 0.5))],
        };

        Assert.All(Of(section with { Estimate = estimate }).Elements, values => Assert.Equal(0, values.PathLoss!.Value, 1e-9));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void The_k_factor_of_rician_fading_in_noise_is_recovered_in_both_ways(double decibels)
    {
        Scene scene = new() { Snr = 10, User = At(5, 10), Diffuse = new() { Power = -decibels, Decay = 20e-9 } };
        ReportSection section = Section(ArrayGeometry.Line(200, 0.005), Band, scene);

        // Power that a method leaves unexplained counts against the direct path, whether or not it is called diffuse.
        double explained = 1 / (1.1 + Math.Pow(10, -decibels / 10));
        LargeScaleParameters found =
            Of(section with { Estimate = section.Estimate! with { Diffuse = null, Explained = explained } }).Overall;

        Assert.Equal(decibels, found.MomentKFactor!.Value, 0.3);
        Assert.Equal(decibels, found.KFactor!.Value, 0.3);
    }

    [SkippableFact]
    public async Task Every_value_agrees_with_the_definitions_in_NumPy()
    {
        const string Script = """
            import json, sys, h5py, numpy as np, scipy.stats
            file, given = h5py.File(sys.argv[1]), json.load(open(sys.argv[2]))
            h, f, at = file["channel"][()].astype(complex), file["frequency"][()], file["position"][()]
            diffuse, K, looks = given["diffuse"], len(f), len(h) * len(at)
            source, gain, seen = (np.array(given[key]) for key in ("sources", "gains", "seen"))

            power = (abs(h) ** 2).mean((0, 2))
            window = np.sin(np.pi * (np.arange(K) + 0.5) / K) ** 2
            profile = (abs(np.fft.ifft(h * window, 8 * K) * 8 * K / window.sum()) ** 2).mean(0)
            floor = np.quantile(profile.mean(0), 0.1) / scipy.stats.gamma.ppf(0.1, looks, scale=1 / looks)
            noise, delay = floor * window.sum() ** 2 / (window ** 2).sum(), np.arange(8 * K) / (8 * K * (f[1] - f[0]))
            gate = profile.mean(0) > max(profile.mean(0).max() / 1e4, 2 * floor)
            kept, delay = profile[:, gate] - floor, delay[gate]
            variance = np.array([(p @ delay ** 2) / p.sum() - (p @ delay / p.sum()) ** 2 for p in kept])
            variance -= 1 / (3 * (K * (f[1] - f[0])) ** 2)
            steady = np.sqrt(2 * power ** 2 - (abs(h) ** 4).mean((0, 2)))

            ray = source[:, None] - at
            paths = gain[:, None] ** 2 * (source ** 2).sum(1)[:, None] / (ray ** 2).sum(2) * seen
            def row(power, variance, steady, paths, ray):
                spread = lambda angle: np.sqrt(-2 * np.log(abs(paths @ np.exp(1j * angle)) / paths.sum()))
                return [-10 * np.log10(power - noise), 1e9 * np.sqrt(variance), spread(np.arctan2(ray[:, 1], ray[:, 0])),
                        spread(np.arcsin(ray[:, 2] / np.linalg.norm(ray, axis=1))), 10 * np.log10(paths[0] / (paths[1:].sum() + diffuse)),
                        10 * np.log10(steady / (power - steady - noise)), diffuse / (paths.sum() + diffuse)]
            whole = row(power.mean(), np.average(variance, weights=kept.sum(1)), steady.mean(), paths.mean(1), source)
            print(json.dumps([whole] + [row(power[n], variance[n], steady[n], paths[:, n], ray[:, n]) for n in range(len(at))]))
            """;
        using var folder = new TempFolder();
        Scene scene = StagedRoom.Box with
        {
            Bounces = 1,
            Screens = [],
            BlockedVariance = 0,
            Scatterers = [At(3, -30, 0.4, new ElementRange(5, 20))],
        };
        ReportSection section = Section(ArrayGeometry.Grid(4, 12, 0.05, 0.05), Band, scene, snapshots: 2);
        section = section with
        {
            Estimate = section.Estimate! with { Paths = [.. section.Paths.Select(path => path with { Elevation = path.Elevation ?? 0 })] },
        };
        Recording.Save(folder["a.h5"], section.Recording.ReadChannel());
        string given = folder.Write("a.json", JsonSerializer.Serialize(new
        {
            diffuse = section.Estimate.Diffuse!.Power,
            sources = section.Truth.Select(path => new[] { path.Position.X, path.Position.Y, path.Position.Z }),
            gains = section.Truth.Select(path => path.Gain.Magnitude),
            seen = section.Truth.Select(path => path.Visible),
        }));

        double[][] expected =
            JsonSerializer.Deserialize<double[][]>(await Outside.PythonAsync("scipy,h5py", Script, folder["a.h5"], given))!;

        ChannelStatistics found = Of(section);
        Assert.Equal(49, expected.Length);
        foreach (var (row, p) in expected.Zip([found.Overall, .. found.Elements]))
        {
            // The script's grid of delays is finer, so its gate ends a little elsewhere.
            double?[] values =
                [p.PathLoss, 1e9 * p.DelaySpread, p.AngularSpread, p.ElevationSpread, p.KFactor, p.MomentKFactor, p.DiffuseShare];
            Assert.All(values, (value, i) => Assert.Equal(row[i], value!.Value, i == 1 ? 0.03 : 1e-3));
        }
    }

    private static ChannelStatistics Of(ReportSection section) => ChannelStatistics.Of(section.Recording, section.Estimate);
}
