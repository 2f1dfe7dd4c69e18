using System.Numerics;
using ElaaLab.Formats;
using ElaaLab.Recordings;

namespace ElaaLab.Calibration.Tests;

/// <summary>Unknown thru, one-path, TRL and kits given by coefficients, on the sweeps that Scripts/kits.py writes.</summary>
public sealed class KitMethodTests(KitMethodTests.Sweeps sweeps) : IClassFixture<KitMethodTests.Sweeps>
{
    private const double Wr62Cutoff = Physics.SpeedOfLight / (2 * 15.799e-3);

    private static readonly StandardSet Kit = KitFile.Load(Repository.PathTo("samples/calibration/kit.yaml"));

    [SkippableTheory]
    [InlineData("solt", "thru")]
    [InlineData("solr", "cable")]
    [InlineData("trl", "flush")]
    public async Task A_device_comes_out_as_it_is_and_as_scikit_rf_corrects_it(string name, string thru)
    {
        KitMethod method = name switch
        {
            "solt" => new SoltMethod { Kit = Kit },
            "solr" => new SolrMethod { Kit = Kit, ThruDelay = 3e-9 },
            _ => new TrlMethod { Kit = new() { Cutoff = Wr62Cutoff }, LineLength = 6e-3 },
        };

        RfCalibration calibration = Stored(method.Solve(await sweeps.MeasuredAsync(thru)));

        Assert.Equal((name, ""), (calibration.Method, string.Concat(calibration.Warnings)));
        AssertIs(name, Calibrator.Apply(sweeps["device"], calibration));
        AssertIs("truth", Calibrator.Apply(sweeps["device"], calibration));
    }

    [SkippableFact]
    public async Task One_path_agrees_with_scikit_rf_for_one_sweep_and_is_complete_with_a_flipped_one()
    {
        StandardSet measured = await sweeps.MeasuredAsync("thru") with { SwitchTerms = [] };

        RfCalibration calibration = Stored(new OnePathMethod { Kit = Kit }.Solve(measured));

        Assert.Empty(calibration.Warnings);
        AssertIs("enhanced", Calibrator.Apply(sweeps["device"], calibration));
        AssertIs("one-path", Calibrator.Apply(sweeps["device"], sweeps["flipped"], calibration));
        AssertIs("truth", Calibrator.Apply(sweeps["device"], sweeps["flipped"], calibration));
    }

    [SkippableFact]
    public async Task A_waveguide_thru_with_a_length_leaves_the_planes_at_its_ends()
    {
        StandardSet measured = await sweeps.MeasuredAsync("long-thru") with { Line = sweeps["long-line"] };
        string lines = FormattableString.Invariant($"cutoff: {Wr62Cutoff} Hz\nthru: {{ length: 20 mm }}\nline: {{ length: 26 mm }}");

        RfCalibration calibration = new TrlMethod { Kit = KitFile.Load(sweeps.Folder.Write("kit.yaml", lines)) }.Solve(measured);

        Assert.Empty(calibration.Warnings);
        AssertIs("truth", Calibrator.Apply(sweeps["device"], calibration));
    }

    [SkippableFact]
    public async Task An_unknown_waveguide_needs_its_cutoff_and_an_unknown_cable_its_rough_delay()
    {
        StandardSet guide = await sweeps.MeasuredAsync("guide");

        RfCalibration calibration = new SolrMethod { Kit = Kit with { Cutoff = Wr62Cutoff }, ThruDelay = 1e-9 }.Solve(guide);

        Assert.Empty(calibration.Warnings);
        AssertIs("truth", Calibrator.Apply(sweeps["device"], calibration));
        AssertWarns("cannot be known", new SolrMethod { Kit = Kit, ThruDelay = 1e-9 }, guide);
        AssertWarns("multiple of 10 ns", new SolrMethod { Kit = Kit }, guide with { Thru = sweeps["cable"] });
        AssertWarns("needs the switch terms", new SolrMethod { Kit = Kit }, guide with { SwitchTerms = [] });
    }

    [SkippableFact]
    public async Task Trl_names_each_standard_that_does_not_suit()
    {
        StandardSet measured = await sweeps.MeasuredAsync("flush"), halfWave = measured with { Line = sweeps["half-wave"] };

        // 13 mm of this guide is 160 degrees at 13.97 GHz and 200 at 15.94 GHz. The root is right on both sides.
        AssertWarns("0 or 180 at 14 GHz to 15.9 GHz,", new TrlMethod(), halfWave);
        AssertIs("truth", Calibrator.Apply(sweeps["device"], new TrlMethod().Solve(halfWave)));
        AssertWarns("from what its length gives", new TrlMethod { LineLength = 6e-3 }, measured);
        AssertWarns("were not swapped", new TrlMethod(), measured with { Thru = measured.Line, Line = measured.Thru });
        AssertWarns("reflect comes out as only", new TrlMethod(), measured with { Reflect = measured.Load });
        AssertWarns("wrong sign", new TrlMethod(), measured with { Reflect = measured.ShortCircuit });
        StandardSet twice = measured with { Line = measured.Thru };
        Assert.Contains("whole band", Assert.Throws<InputException>(() => new TrlMethod().Solve(twice)).Message);
    }

    [SkippableFact]
    public async Task A_real_adapter_as_the_unknown_thru_comes_out_near_its_definition_and_as_in_scikit_rf()
    {
        const string ScikitRf = """
            import glob, sys
            import numpy as np, skrf as rf
            raw = lambda name, kind="S_param": rf.Network(f"{sys.argv[1]}/raw/{name}_{kind}_001.s2p")
            thru, switch, names = raw("thru"), raw("thru", "switch"), ["short", "open", "match"]
            kit = lambda name: rf.Network(frequency=thru.frequency, s=rf.Network(glob.glob(f"{sys.argv[1]}/kit/{name}*")[0]).s[-len(thru):])
            measured = [rf.two_port_reflect(raw(n + "_p1").s11, raw(n + "_p2").s22) for n in names] + [thru]
            ideals = [rf.two_port_reflect(kit(n), kit(n)) for n in names] + [kit("Thru")]
            s = rf.UnknownThru(measured, ideals, switch_terms=(switch.s21, switch.s12)).apply_cal(thru.copy()).s
            np.savetxt(sys.argv[2], np.c_[thru.f, s.transpose(0, 2, 1).reshape(-1, 4).view(float)], header="Hz S RI R 50")
            """;
        await Outside.PythonAsync("skrf", ScikitRf, VnaData.Folder, sweeps.Folder["adapter.s2p"]);
        StandardSet measured = VnaData.Measured(1, 2) with { SwitchTerms = [VnaData.Raw("thru", "switch")] };

        RfCalibration calibration = new SolrMethod { Kit = VnaData.Kit() with { Thru = null } }.Solve(measured);

        TouchstoneNetwork thru = Calibrator.Apply(measured.Thru!, calibration);
        Assert.Empty(calibration.Warnings);
        AssertIs("adapter", thru);
        Assert.InRange(Distance(thru.Trace("S21"), VnaData.Defined("Thru").Trace("S21", thru.Frequencies)), 0, 0.02);
    }

    [Theory]
    [InlineData("solr")]
    [InlineData("one-path")]
    [InlineData("trl")]
    public async Task A_guided_calibration_of_each_port_takes_the_cables_off_a_recording(string name)
    {
        // The enhanced response leaves the echo between the ports: the mismatch squared, times the cube of a channel near 1.
        SimulatedLab lab = SimulatedLab.Quiet with { Parameters = ["S21", "S11", "S12", "S22"] };
        lab = lab with { Chain = lab.Chain with { Mismatch = 0.1 } };
        KitMethod method = name switch { "solr" => new SolrMethod(), "trl" => new TrlMethod(), _ => new OnePathMethod() };

        RfCalibration calibration = Stored(await (method with { PerPort = true }).GuideAsync(lab, new() { Sweeps = 1 }));

        RecordingContent corrected = Calibrator.Apply(lab.Scan(), calibration);
        Assert.True(corrected.Header.AbsoluteDelays);
        Assert.InRange(lab.ErrorOf(corrected), 0, name == "one-path" ? 0.03 : 1e-9);
        Assert.Equal(8 * (name == "solr" ? 7 : 4), lab.Prompts.Count);
    }

    private static RfCalibration Stored(RfCalibration calibration) => RfCalibration.Load(CalibrationFile.ToBytes(calibration), "stored");

    private static double Distance(Complex[] a, Complex[] b) => a.Zip(b, (x, y) => (x - y).Magnitude).Max();

    private static void AssertWarns(string words, KitMethod method, StandardSet measured) =>
        Assert.Contains(words, string.Join('\n', method.Solve(measured).Warnings), StringComparison.Ordinal);

    private void AssertIs(string expected, TouchstoneNetwork found) => Assert.All(
        TwoPort.Names, name => Assert.InRange(Distance(found.Trace(name), sweeps[expected].Trace(name, found.Frequencies)), 0, 1e-9));

    public sealed class Sweeps : IDisposable
    {
        private Task? written;

        public TempFolder Folder { get; } = new();

        public StandardData this[string name] => StandardData.Load(Folder[$"{name}.s2p"]);

        public async Task<StandardSet> MeasuredAsync(string thru)
        {
            await (written ??= Outside.PythonAsync(
                "skrf", File.ReadAllText(Repository.PathTo("tests/ElaaLab.Calibration.Tests/Scripts/kits.py")), Folder.Path));
            return new()
            {
                ShortCircuit = [this["short"]],
                OpenCircuit = [this["open"]],
                Load = [this["load"]],
                Reflect = [this["reflect"]],
                Thru = this[thru],
                Line = this["line"],
                SwitchTerms = [this["switch"]],
            };
        }

        public void Dispose() => Folder.Dispose();
    }
}
