using System.Numerics;
using System.Text.Json;
using ElaaLab.Simulation;

namespace ElaaLab.Calibration.Tests;

public class SoltTests
{
    /// <summary>
    /// Corrects a made-up device, as all the measured ones but the thru are one-ports. Prints it raw, then as scikit-rf corrects
    /// it.
    /// </summary>
    private const string ScikitRf = """
        import glob, json, sys
        import numpy as np, skrf as rf
        from skrf.calibration import SOLT, TwelveTerm, unterminate
        folder = sys.argv[1]
        raw = lambda name, kind="S_param": rf.Network(f"{folder}/raw/{name}_{kind}_001.s2p")
        thru, switch = raw("thru"), raw("thru", "switch")
        def kit(name):
            network = rf.Network(glob.glob(f"{folder}/kit/{name}*.s?p")[0])
            return rf.Network(frequency=thru.frequency, s=network.s[-len(thru):])
        names = ["short", "open", "match"]
        ideals = [rf.two_port_reflect(kit(n), kit(n)) for n in names] + [kit("Thru")]
        reflects = [rf.two_port_reflect(raw(n + "_p1").s11, raw(n + "_p2").s22) for n in names]
        rng = np.random.default_rng(1)
        device = rf.Network(frequency=thru.frequency, s=0.3 * (rng.normal(size=thru.s.shape) + 1j * rng.normal(size=thru.s.shape)))
        off = lambda n: unterminate(n, switch.s21, switch.s12)
        results = [
            device,
            TwelveTerm(reflects + [thru], ideals, n_thrus=1).apply_cal(device),
            TwelveTerm(reflects + [off(thru)], ideals, n_thrus=1).apply_cal(off(device)),
            SOLT(reflects + [thru], ideals[:3] + [None]).apply_cal(device),  # in 0.15, this class takes every thru as flush
        ]
        print("\n" + json.dumps([[[[z.real, z.imag] for z in n.s[:, i, j]] for j in (0, 1) for i in (0, 1)] for n in results]))
        """;

    [SkippableTheory]
    [InlineData("mismatch", "MISMATCH", 1, 0.005)]
    [InlineData("mismatch", "MISMATCH", 2, 0.005)]
    [InlineData("offsetshort", "OFFSET", 1, 0.02)]
    [InlineData("offsetshort", "OFFSET", 2, 0.02)]
    public void A_real_verification_standard_comes_out_near_its_reference_data(
        string standard, string reference, int port, double tolerance)
    {
        string parameter = $"S{port}{port}";
        RfCalibration onePort = new SolMethod { Kit = VnaData.Kit(), Port = port }.Solve(VnaData.Measured(port));
        RfCalibration twoPort = new SoltMethod { Kit = VnaData.Kit() }
            .Solve(VnaData.Measured(1, 2) with { SwitchTerms = [VnaData.Raw("thru", "switch")] });
        StandardData raw = VnaData.Raw($"{standard}_p{port}"), known = VnaData.Defined(reference);
        double[] common = [.. raw.Frequencies.Where(f => f <= known.Frequencies[^1])];

        Assert.Empty(onePort.Warnings.Concat(twoPort.Warnings));
        Complex[] byOne = Calibrator.Apply(raw, onePort).Trace("S11");
        Complex[] byTwo = Calibrator.Apply(raw, twoPort).Trace(parameter);
        foreach (Complex[] corrected in new[] { byOne, byTwo })
        {
            Assert.InRange(corrected.Zip(known.Trace("S11", common), (a, b) => (a - b).Magnitude).Max(), 0, tolerance);
        }
    }

    [SkippableFact]
    public async Task The_two_port_correction_agrees_with_scikit_rf_with_and_without_switch_terms()
    {
        string printed = await Outside.PythonAsync("skrf", ScikitRf, VnaData.Folder);
        Complex[][][] networks = [.. JsonSerializer.Deserialize<double[][][][]>(printed.Trim().Split('\n')[^1])!
            .Select(network => network.Select(trace => trace.Select(z => new Complex(z[0], z[1])).ToArray()).ToArray())];
        StandardSet plain = VnaData.Measured(1, 2);
        var device = new StandardData("device", plain.Thru!.Frequencies, TwoPort.Names.Zip(networks[0]).ToDictionary());

        StandardSet switched = plain with { SwitchTerms = [VnaData.Raw("thru", "switch")] }, defined = VnaData.Kit();
        (StandardSet, StandardSet)[] cases = [(plain, defined), (switched, defined), (plain, defined with { Thru = null })];
        foreach (var ((measured, kit), expected) in cases.Zip(networks[1..]))
        {
            var corrected = Calibrator.Apply(device, new SoltMethod { Kit = kit }.Solve(measured));
            Assert.All(
                TwoPort.Names,
                (name, i) => Assert.InRange(corrected.Trace(name).Zip(expected[i], (a, b) => (a - b).Magnitude).Max(), 0, 1e-9));
        }
    }

    [Fact]
    public void Any_device_is_recovered_from_behind_any_error_boxes_switch_terms_and_leakage()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new KeyedRandom("boxes", seed);
            TwoPort Network() => new(random.Gaussian(0.05), 1 + random.Gaussian(0.05), 1 + random.Gaussian(0.05), random.Gaussian(0.05));
            TwoPort left = Network(), right = Network(), thru = Network(), device = Network();
            TwoPort switchTerms = new(0, random.Gaussian(0.05), random.Gaussian(0.05), 0);
            TwoPort leak = new(0, random.Gaussian(1e-4), random.Gaussian(1e-4), 0);
            TwoPort Measure(TwoPort inner)
            {
                TwoPort whole = Cascade(Cascade(left, inner), right);
                whole = whole with { S21 = whole.S21 + leak.S21, S12 = whole.S12 + leak.S12 };
                var (forward, reverse) = (Terminate(whole, switchTerms.S21), Terminate(whole.Flipped, switchTerms.S12));
                return new(forward.Reflected, forward.Passed, reverse.Passed, reverse.Reflected);
            }

            PortErrors Port(TwoPort box)
            {
                Reflection Standard(Complex actual) => new(Terminate(box, actual).Reflected, actual);
                return PortErrors.Solve(
                    Standard(-1 + random.Gaussian(0.01)), Standard(1 + random.Gaussian(0.01)), Standard(random.Gaussian(0.01)));
            }

            TwoPort found = TwoPortErrors.Solve(Port(left), Port(right.Flipped), Measure(thru), thru, leak, switchTerms)
                .Correct(Measure(device));

            Assert.All(Enumerable.Range(0, 4), i => Assert.InRange((found[i] - device[i]).Magnitude, 0, 1e-11));
        }
    }

    [SkippableFact]
    public void The_same_file_for_two_standards_is_refused()
    {
        StandardSet measured = VnaData.Measured(1) with { OpenCircuit = [VnaData.Raw("short_p1")] };

        Assert.Contains(
            "three different",
            Assert.Throws<InputException>(() => new SolMethod { Kit = VnaData.Kit() }.Solve(measured)).Message,
            StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_thru_that_was_not_joined_and_switch_terms_from_a_reflect_get_warnings()
    {
        string Warnings(StandardSet measured) =>
            string.Concat(new SoltMethod { Kit = VnaData.Kit() }.Solve(measured).Warnings);

        Assert.Contains(
            "weak reference", Warnings(VnaData.Measured(1, 2) with { Thru = VnaData.Raw("open_p1") }), StringComparison.Ordinal);
        Assert.Contains(
            "switch terms",
            Warnings(VnaData.Measured(1, 2) with { SwitchTerms = [VnaData.Raw("short_p1", "switch")] }),
            StringComparison.Ordinal);
    }

    private static TwoPort Cascade(TwoPort a, TwoPort b)
    {
        Complex loop = 1 - (a.S22 * b.S11);
        return new(
            a.S11 + (a.S21 * a.S12 * b.S11 / loop), a.S21 * b.S21 / loop, a.S12 * b.S12 / loop, b.S22 + (b.S21 * b.S12 * a.S22 / loop));
    }

    private static (Complex Reflected, Complex Passed) Terminate(TwoPort network, Complex load) =>
        (network.S11 + (network.S21 * network.S12 * load / (1 - (network.S22 * load))), network.S21 / (1 - (network.S22 * load)));
}
