using System.Numerics;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Analysers;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using ElaaLab.Plugins.Vna;

namespace ElaaLab.Plugins.Tests.Vna;

/// <summary>The driver and one emulated analyser that a test has prepared, with an antenna that the test moves.</summary>
internal sealed class AnalyserBench(bool instant = true)
{
    private readonly VnaPlugin plugin = new();

    public Lab Lab { get; } = new(Rig.Scene, ArrayGeometry.Line(3, 0.04)) { Instant = instant };

    public SweepSettings Sweep { get; set; } = new() { Start = 1e9, Stop = 1.2e9, Points = 21, IfBandwidth = 1000 };

    public VnaOptions Options { get; init; } = new() { Resource = "", Timeout = TimeSpan.FromSeconds(20) };

    public bool OverHislip { get; init; }

    public NetworkAnalyser Analyser(string model) => model switch
    {
        "Pna" => new Pna(Lab),
        "Ena" => new Ena(Lab),
        "Znb" => new Znb(Lab),
        "Zvl" => new Zvl(Lab),
        "Cmt" => new CopperMountain(Lab),
        "Fieldfox" => new FieldFox(Lab),
        _ => new Anritsu(Lab),
    };

    /// <summary>Opens the driver, sweeps at each element, and closes it.</summary>
    public async Task<Scan> ScanAsync(IStreamDevice analyser, params string[] setup)
    {
        await using IEndpoint endpoint = analyser is not ScpiDevice scpi
            ? PseudoTerminal.Serve(analyser)
            : OverHislip ? HislipServer.Serve(scpi) : TcpServer.Socket(scpi);
        VnaOptions options = Options with { Resource = endpoint.Resource, Setup = setup };
        await using IReceiver receiver = await plugin.OpenAsync(options, new(new(Sweep, Lab.Array), new Person()), Rig.Never);
        var (error, overloads) = (0.0, 0);
        for (int n = 0; n < Lab.Array.Count; n++)
        {
            ArrayElement element = Lab.Array[n];
            Lab.Antenna = () => element;
            Sweep sweep = await receiver.MeasureAsync(new(0, 0, element), Rig.Never);
            Complex[] truth = Lab.Sweep(Sweep.Frequencies())("S21");
            Assert.Equal(truth.Length, sweep.Traces[0].Length);
            error = Math.Max(error, sweep.Traces[0].Zip(truth).Max(pair => (pair.First - pair.Second).Magnitude));
            overloads += sweep.Overloaded ? 1 : 0;
        }

        return new(receiver.Info, error, overloads);
    }

    /// <summary>What a scan gave. The error is the largest difference from the scene on the campaign's own frequencies.</summary>
    internal sealed record Scan(DeviceInfo Info, double Error, int Overloads)
    {
        public void AssertRight() => Assert.InRange(Error, 0, 1e-6);

        public void AssertChanged() => Assert.InRange(Error, 0.01, double.MaxValue);
    }
}
