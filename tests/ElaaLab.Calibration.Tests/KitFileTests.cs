using System.Numerics;

namespace ElaaLab.Calibration.Tests;

public sealed class KitFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{ delay: 0.03 ns, loss: 2.2 GΩ/s, z0: 50 Ω, C0: 50 fF, C1: −0.3 fF/GHz, C2: 0.02 fF/GHz² }")]
    [InlineData("{ length: 8.99377374 mm, loss: 2200 MOhm/s, c0: 0.05pF, c1: -300 x 10^-27 F/Hz, c2: 20×10⁻³⁶ F/Hz2, c3: 0 }")]
    [InlineData("[{ delay: 30 ps, loss: '0,011465374322 dB/√GHz', z0: 50, c0: 50E-15 F, c1: -3e-25 F/Hz, c2: 2e-35 F/Hz^2 }, {}]")]
    public void The_same_open_in_any_data_sheets_units_is_the_same(string open)
    {
        Complex expected = Open("{ delay: 30 ps, loss: 2.2 Gohm/s, c0: 50e-15 F, c1: -300e-27 F/Hz, c2: 20e-36 F/Hz^2 }")[1];

        Assert.Equal(1, Open(open)[0]);
        Assert.InRange((Open(open)[1] - expected).Magnitude, 0, 1e-11);
    }

    [Theory]
    [InlineData("open: { c1: -310.13 }", "line 2.*'c1'.*F/Hz, fF/GHz")]
    [InlineData("open: { c0: 49.4 F }", "power of ten")]
    [InlineData("open: { c0: 1 fF/GHz }", "units F, fF, pF")]
    [InlineData("open: { l0: 1 pH }", "'l0' is not a key of the open")]
    [InlineData("open: { c0: 1 fF, C0: 2 fF }", "twice")]
    [InlineData("short: { delay: 30 }", "'delay'.*ps")]
    [InlineData("short: { delay: 30 s }", "limit")]
    [InlineData("short: { delay: 30 ps, length: 9 mm }", "not both")]
    [InlineData("short: { delay: 30 ps, loss: 2.2 }", "Gohm/s.*dB/sqrt")]
    [InlineData("short: { loss: 0.01 dB/sqrt(GHz) }", "needs a delay")]
    [InlineData("short: { z0: 0 }", "above 0")]
    [InlineData("short: [{}, {}, {}]", "each of two ports")]
    [InlineData("thru: { delay: 1 ps, z0: 1 }\ncutoff: 9 GHz", "waveguide")]
    [InlineData("match: {}", "not a key of a kit")]
    [InlineData("impedance: 75", "no short")]
    [InlineData("open: {}\nmax_frequency: 9 GHz", "nothing is extrapolated")]
    [InlineData("open: {}\ncutoff: 9 GHz", "cutoff is 9 GHz")]
    public void A_mistake_is_named(string lines, string message) => Assert.Matches(
        message,
        Assert.Throws<InputException>(() => Kit($"name: kit\n{lines}").OpenCircuit[0].Trace("S11", [1e9, 10e9])).Message);

    private StandardSet Kit(string lines) => KitFile.Load(folder.Write("kit.yaml", lines));

    private Complex[] Open(string lines) => Kit($"open: {lines}").OpenCircuit[0].Trace("S11", [0, 20e9]);
}
