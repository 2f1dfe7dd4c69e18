using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Plugins;
using ElaaLab.Recordings;
using ElaaLab.Simulation;

namespace ElaaLab.Calibration.Tests;

public sealed class CalibratorTests : IDisposable
{
    private readonly SimulatedLab lab = SimulatedLab.Quiet;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Back_to_back_prompts_for_each_port_removes_the_cables_and_makes_delays_absolute()
    {
        RecordingContent corrected = Calibrator.Apply(lab.Scan(), await lab.BackToBackAsync());

        Assert.Equal(8, lab.Prompts.Count);
        Assert.InRange(lab.ErrorOf(lab.Scan()), 1, 3);
        Assert.InRange(lab.ErrorOf(corrected), 0, 1e-9);
        Assert.True(corrected.Header.AbsoluteDelays);
        Assert.Empty(corrected.Header.Warnings);
    }

    [Fact]
    public async Task The_operator_is_told_of_a_loose_connector_at_once_and_the_port_is_measured_again()
    {
        RfCalibration calibration = await (lab with { LooseAfter = 3 }).BackToBackAsync();

        Assert.Matches(@"^Element 3 is \d\d dB weaker", lab.Prompts[3]);
        Assert.InRange(lab.ErrorOf(Calibrator.Apply(lab.Scan(), calibration)), 0, 1e-9);
    }

    [Fact]
    public async Task Over_the_air_prompts_once_and_removes_the_cables()
    {
        var source = new Point3(2, -0.5, 0.1);

        RfCalibration calibration = await new OverTheAirMethod { Source = source }.GuideAsync(lab);

        Assert.Single(lab.Prompts);
        Assert.InRange(lab.ErrorOf(Calibrator.Apply(lab.Scan(), calibration)), 0, 1e-9);
    }

    [Fact]
    public void A_recording_of_the_source_calibrates_over_the_air_with_its_drift_removed()
    {
        var source = new Point3(2, 0, 0);
        SimulatedLab chamber = lab with { Scene = lab.Scene with { User = new() { Position = source, Phase = 0 } } };
        RecordingContent recording = (chamber with { Chain = lab.Chain with { Drift = 1 } }).Scan(visitEvery: 1);

        RfCalibration calibration = new OverTheAirMethod { Source = source }.Solve(recording);

        Assert.InRange(lab.ErrorOf(Calibrator.Apply(lab.Scan(), calibration)), 0, 1e-9);
    }

    [Fact]
    public async Task The_antennas_delay_which_the_standard_does_not_pass_through_is_removed_too()
    {
        SimulatedLab withAntennas = lab with { Chain = lab.Chain with { CableDelay = lab.Chain.CableDelay + 0.3e-9 } };

        RfCalibration calibration = await new BackToBackMethod { Attenuation = 0, AntennaDelay = 0.3e-9 }.GuideAsync(lab);

        Assert.InRange(lab.ErrorOf(Calibrator.Apply(withAntennas.Scan(), calibration)), 0, 1e-9);
    }

    [Fact]
    public async Task Guided_solt_removes_the_mismatch_and_the_cable()
    {
        var chain = new RfChain { CableDelay = 9e-9, Mismatch = 0.2, CalibrationSnr = 300 };
        SimulatedLab rail = lab with { Chain = chain, Parameters = ["S21", "S11", "S12", "S22"] };

        RfCalibration calibration = await new SoltMethod().GuideAsync(rail);

        Assert.Equal(7, rail.Prompts.Count);
        Assert.InRange(rail.ErrorOf(Calibrator.Apply(rail.Scan(), calibration)), 0, 1e-9);
        Assert.Contains(
            "S12", Assert.Throws<InputException>(() => Calibrator.Apply(lab.Scan(), calibration)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_calibration_from_one_port_files_corrects_the_reflection_that_is_the_channel_and_warns_of_another_port()
    {
        StandardData Raw(double value) => new("standard", [1e9], new Dictionary<string, Complex[]> { ["S11"] = [value] });
        RfCalibration calibration = new SolMethod().Solve(new() { ShortCircuit = [Raw(-0.5)], OpenCircuit = [Raw(0.5)], Load = [Raw(0)] });
        SweepSource[] raw = [(_, _, sweep) => sweep.Fill(0.1), (_, _, sweep) => sweep.Fill(0.3)];
        RecordingContent Recorded(params string[] names) =>
            new(new(new([default(Point3)]), [1e9], 1) { Parameters = names }, raw[0]) { Raw = raw };

        RecordingContent corrected = Calibrator.Apply(Recorded("S22", "S11"), calibration);

        Assert.InRange((corrected.ReadChannel().Samples[0] - 0.2).Magnitude, 0, 1e-12);
        Assert.Contains(corrected.Header.Warnings, text => text.Contains("made for S11, but the channel is S22", StringComparison.Ordinal));
        Assert.Throws<InputException>(() => Calibrator.Apply(Recorded("S21", "S11"), calibration));
    }

    [Fact]
    public async Task An_interrupted_procedure_goes_on_with_the_ports_that_are_left()
    {
        string path = folder["a.cal.h5"];
        await Assert.ThrowsAsync<OperationCanceledException>(
            () => (lab with { Patience = 5, Prompts = [], Setups = ["worded", "setup"] }).BackToBackAsync(StoredSteps.For(path)));
        Assert.Contains("unfinished", Assert.Throws<InputException>(() => StoredSteps.For(path)).Message, StringComparison.Ordinal);

        RfCalibration resumed = await (lab with { Setups = ["reworded", "setup"] }).BackToBackAsync(StoredSteps.For(path, resume: true));
        resumed.Save(path);

        Assert.Equal(3, lab.Prompts.Count);
        Assert.Equal((await lab.BackToBackAsync()).Terms, resumed.Terms);
        Assert.Equal([path], Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task A_calibration_that_was_never_saved_corrects_a_file_which_keeps_it()
    {
        Recording.Save(folder["raw.h5"], lab.Scan().ReadChannel());
        RfCalibration calibration = await lab.BackToBackAsync();

        RecordingHeader header = Calibrator.Apply(folder["raw.h5"], calibration, folder["corrected.h5"]);

        using var corrected = Recording.Open(folder["corrected.h5"]);
        Assert.True(header.AbsoluteDelays);
        Assert.InRange(lab.ErrorOf(corrected.Content), 0, 1e-6);
        Assert.Equal(calibration.Terms, RfCalibration.Load(corrected.Content.CalibrationFile!, "kept").Terms);
        Assert.All(Assert.Single(calibration.Summarise()).Delays!, delay => Assert.InRange(delay, 27e-9, 33e-9));
        Assert.Throws<InputException>(() => Calibrator.Apply(folder["raw.h5"], calibration, folder["raw.h5"], overwrite: true));
        Assert.Throws<InputException>(() => calibration.Save(folder["raw.h5"], overwrite: true));
    }

    [Fact]
    public async Task Guided_solt_behind_each_port_removes_each_cable_and_makes_delays_absolute()
    {
        SimulatedLab rack = lab with { Chain = lab.Chain with { Mismatch = 0.2 }, Parameters = ["S21", "S11", "S12", "S22"] };

        RfCalibration calibration = await new SoltMethod { PerPort = true }.GuideAsync(rack);

        Assert.Equal((8 * 7, 8, true), (rack.Prompts.Count, calibration.Ports, calibration.AbsoluteDelays));
        Assert.InRange(rack.ErrorOf(Calibrator.Apply(rack.Scan(), calibration)), 0, 1e-9);
    }

    [Fact]
    public void Standards_that_are_missing_or_malformed_are_refused()
    {
        var two = new Dictionary<string, Complex[]> { ["S11"] = [1, 1] };

        Assert.Throws<InputException>(() => new StandardData("short", [1e9], two));
        Assert.Throws<InputException>(() => new StandardData("short", [2e9, 1e9], two));
        Assert.Throws<InputException>(() => new SolMethod().Solve(new() { ShortCircuit = [new("short", [1e9, 2e9], two)] }));
        Assert.Throws<InputException>(() => new BackToBackMethod().Solve(Array.Empty<StandardData>()));
        Assert.Throws<InputException>(() => new BackToBackMethod().Solve([new StandardData("port", [1e9, 2e9], two)]));
    }

    [Fact]
    public async Task Interpolation_is_exact_though_the_cables_turn_the_phase_by_over_half_a_circle_per_step()
    {
        SimulatedLab finer = lab with { Frequencies = FrequencyGrid.Even(27.003e9, 27.99e9, 77) };

        RecordingContent corrected = Calibrator.Apply(finer.Scan(), await lab.BackToBackAsync());

        Assert.InRange(finer.ErrorOf(corrected), 0, 1e-8);
        Assert.Contains("interpolated", corrected.Header.Provenance["calibration"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_delay_is_found_on_uneven_grids_and_none_in_noise()
    {
        double[] logarithmic = [.. Enumerable.Range(0, 200).Select(k => 1e8 * Math.Pow(1.02, k))];
        var random = new KeyedRandom("noise");

        Assert.Equal(70e-9, Delay.Of(logarithmic, [.. logarithmic.Select(f => Delay.Phasor(f, 70e-9) + random.Gaussian(0.01))]), 1e-10);
        Assert.Equal(-1e-9, Delay.Of(lab.Frequencies, [.. lab.Frequencies.Select(f => Delay.Phasor(f, -1e-9))]), 1e-15);
        Assert.Equal(0, Delay.Of(logarithmic, [.. logarithmic.Select(_ => random.Gaussian(1))]));
    }

    [Fact]
    public void Smoothing_weakens_an_echo_and_keeps_the_main_path()
    {
        double[] band = FrequencyGrid.Even(27e9, 29e9, 401);

        Complex[] smooth =
            Ripple.Remove(band, [.. band.Select(f => Delay.Phasor(f, 40e-9) + (0.2 * Delay.Phasor(f, 60e-9)))], width: 200e6);

        Assert.InRange(band.Select((f, k) => (smooth[k] - Delay.Phasor(f, 40e-9)).Magnitude).Average(), 0, 0.03);
    }

    [Fact]
    public async Task A_wider_band_or_another_port_count_is_refused_unless_one_cable_serves_all()
    {
        RfCalibration calibration = await lab.BackToBackAsync();
        var larger = new RecordingHeader(ArrayGeometry.Line(9, 0.005), lab.Frequencies, 1);

        Assert.Contains(
            "extrapolated",
            Assert.Throws<InputException>(() => calibration.Check(new(lab.Array, [27.5e9, 28.001e9], 1))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "8 ports, but the array has 9", Assert.Throws<InputException>(() => calibration.Check(larger)).Message,
            StringComparison.Ordinal);
        Assert.Empty((calibration with { IsShared = true, Terms = [calibration.Terms[0]] }).Check(larger));
    }

    [Fact]
    public async Task Different_settings_get_a_warning_that_a_later_calibration_takes_back()
    {
        static DeviceInfo Analyser(string power) =>
            new("VNA") { Settings = new Dictionary<string, string> { ["power_dbm"] = power, ["averages"] = power } };
        RfCalibration calibration = await lab.BackToBackAsync();
        RecordingContent raw = lab.Scan();
        var devices = new Dictionary<string, DeviceInfo> { ["receiver"] = Analyser("-10") };
        raw = raw with { Header = raw.Header with { Devices = devices, Warnings = ["Other."] } };

        RecordingContent first = Calibrator.Apply(raw, calibration with { Receiver = Analyser("0") });
        RecordingContent second = Calibrator.Apply(first, calibration with { Receiver = Analyser("-10.0") });

        Assert.Contains("power_dbm = 0, but the receiver has -10", Assert.Single(first.Header.Warnings.Skip(1)), StringComparison.Ordinal);
        Assert.Equal(["Other."], second.Header.Warnings);
        Assert.InRange(lab.ErrorOf(second), 0, 1e-9);
    }

    [Theory]
    [InlineData(1, 10, true)]
    [InlineData(4, 10, true)]
    [InlineData(1, 30, false)]
    public async Task A_noisy_reference_gets_a_warning(int sweeps, double snr, bool warns)
    {
        RfCalibration calibration = await (lab with { Chain = lab.Chain with { CalibrationSnr = snr } }).BackToBackAsync(sweeps: sweeps);

        Assert.Equal(
            warns,
            calibration.Check(lab.Scan().Header).Any(warning => warning.Text.Contains("reference is weak", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_loose_port_gets_a_warning_and_a_dead_one_is_refused()
    {
        static RfCalibration Solve(params double[] levels) => new BackToBackMethod { Attenuation = 0 }.Solve(
            [.. levels.Select(level => new StandardData("port.s2p", [1e9], new Dictionary<string, Complex[]> { ["S21"] = [level] }))]);

        Assert.Contains("port 2 is up to 40 dB weaker", Assert.Single(Solve(1, 0.01, 1).Warnings), StringComparison.Ordinal);
        Assert.Contains("passes nothing", Assert.Throws<InputException>(() => Solve(1, 0)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_imported_channel_is_kept_as_the_raw_sweeps()
    {
        var imported = new RecordingContent(new(lab.Array, lab.Frequencies, 1), lab.Scan().Channel);

        RecordingContent corrected = Calibrator.Apply(imported, await lab.BackToBackAsync());

        Assert.InRange(lab.ErrorOf(corrected), 0, 1e-9);
        Assert.Same(imported.Channel, Assert.Single(corrected.Raw));
        Assert.Equal(["S21"], corrected.Header.Parameters);
    }

    [Fact]
    public async Task A_drifting_switch_defeats_the_estimator_until_it_is_calibrated()
    {
        SceneSource user = new() { Range = 3, Angle = 0.26 }, scatterer = new() { Range = 2, Angle = -0.5, Gain = 0.6 };
        var scene = new Scene { Snr = 10, User = user, Scatterers = [scatterer], BlockedShare = 0.1 };
        var real = new SimulatedLab(
            scene,
            SimulatedLab.Cables with { Drift = 1, CalibrationSnr = 50 },
            ArrayGeometry.Line(64, 0.005),
            FrequencyGrid.Even(28e9, 28.1e9, 8))
        {
            Snapshots = 4,
        };
        RfCalibration calibration = await real.BackToBackAsync();

        double Error(int trials, Func<int, RecordingContent> record) => Math.Sqrt(Enumerable.Range(0, trials).Average(point =>
        {
            var found = new JointEstimator().Estimate(record(point).ReadChannel(), new() { Paths = 2, Threads = 1 }).Paths;
            return scene.Sources.Sum(source => Math.Pow(found.Min(path => path.Position?.DistanceTo(source.Locate(real.Array))) ?? 10, 2));
        }));

        double ideal = Error(30, point => (real with { Chain = new() }).Scan(point: point));
        Assert.InRange(Error(30, point => Calibrator.Apply(real.Scan(visitEvery: 8, point), calibration)) / ideal, 0, 1.25);
        Assert.InRange(Error(2, point => real.Scan(point: point)) / ideal, 10, double.MaxValue);
    }
}
