using System.Numerics;
using System.Runtime.InteropServices;
using ElaaLab.Emulators.Scpi;
using ElaaLab.Simulation;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// Channel 1 of a two-port SCPI analyser, as its last user left it: averaging, and sending text. Its data is stale until a
/// triggered sweep has ended, and an average that was not cleared keeps some of the sweep before.
/// </summary>
internal abstract class NetworkAnalyser : ScpiDevice
{
    private const double Lowest = 9e3, Highest = 1.1e12;

    private double start, stop;
    private int points;
    private bool averageCleared;
    private Func<string, Complex[]> shown = _ => [], measuring = _ => [];

    protected NetworkAnalyser(Lab lab, string identity)
        : base(lab, identity)
    {
        Setting("[SENSe1:]FREQuency:STARt", () => start, call => stop = Math.Max(stop, start = call.Number(Lowest, Highest)));
        Setting("[SENSe1:]FREQuency:STOP", () => stop, call => start = Math.Min(start, stop = call.Number(Lowest, Highest)));
        Setting("[SENSe1:]SWEep:POINts", () => Integer(points), call => points = (int)call.Number(1, 100_001));
        Setting(
            "[SENSe1:]SWEep:TYPe", () => Logarithmic ? "LOG" : "LIN", call => Logarithmic = call.Word("LINear", "LOGarithmic") == "LOG");
        Setting("[SENSe1:]BWIDth[:RESolution]", () => Bandwidth, SetBandwidth);
        Setting("[SENSe1:]BANDwidth[:RESolution]", () => Bandwidth, SetBandwidth);
        Setting("[SENSe1:]AVERage[:STATe]", () => Averaging ? "1" : "0", call => Averaging = call.Flag());
        Setting("[SENSe1:]AVERage:COUNt", () => Integer(AverageCount), call => AverageCount = (int)call.Number(1, 65_536));
        Command("[SENSe1:]AVERage:CLEar", _ => averageCleared = true);
        Query("[SENSe1:]CORRection[:STATe]?", _ => "0");
        ByteOrderSetting();
    }

    public bool RfIsOn { get; protected set; }

    protected bool Logarithmic { get; set; }

    protected double Bandwidth { get; private set; }

    protected double Power { get; private set; }

    protected bool Averaging { get; private set; }

    protected int AverageCount { get; private set; }

    protected double SweepTime => Lab.Instant ? 0 : points * ((1 / Bandwidth) + 1e-5);

    protected double[] Axis => Logarithmic
        ? [.. FrequencyGrid.Even(Math.Log(start), Math.Log(stop), points).Select(Math.Exp)]
        : FrequencyGrid.Even(start, stop, points);

    protected override void Preset()
    {
        base.Preset();
        (start, stop, points, Bandwidth, Power, Logarithmic) = (10e6, 20e9, 201, 1e4, -10, false);
        (Averaging, AverageCount, RfIsOn) = (true, 4, true);
        shown = measuring = _ => [];
    }

    /// <summary>The source's commands on all but Anritsu's.</summary>
    protected void SourceSettings()
    {
        PowerSetting("SOURce1:POWer1[:LEVel][:IMMediate][:AMPLitude]");
        Setting("OUTPut1[:STATe]", () => RfIsOn ? "1" : "0", call => RfIsOn = call.Flag());
        Query("[SENSe1:]SWEep:TIME?", _ => Real(SweepTime));
    }

    protected void PowerSetting(string header) => Setting(header, () => Power, call => Power = call.Number(-90, 20));

    /// <summary>
    /// Measures with the antenna where it is now. An average is full only if it was cleared, and gets as many sweeps as it counts.
    /// </summary>
    protected void Trigger(int sweeps, bool sourceOn)
    {
        Func<string, Complex[]> before = shown = IsBusy ? shown : measuring;
        BeginSweep(sweeps * SweepTime);
        double[] axis = Axis;
        Func<string, Complex[]> scene = Lab.Sweep(axis);
        double fresh = !sourceOn ? 0 : !Averaging || averageCleared ? 1 : Math.Min(0.9, (double)sweeps / AverageCount);
        Dictionary<string, Complex[]> traces = Measured.Distinct().ToDictionary(name => name, name => fresh == 1
            ? scene(name)
            : [.. scene(name).Select((value, k) => (fresh * value) + (sourceOn ? (1 - fresh) * before(name).ElementAtOrDefault(k) : 0))]);
        if (Power > 15 && traces.Values.Any(trace => trace.Any(value => value.Magnitude > 1)))
        {
            Report(new(1000, "Receiver overload"));
        }

        (measuring, averageCleared) = (name => traces.GetValueOrDefault(name, []), false);
    }

    /// <summary>What its traces measure.</summary>
    protected abstract IEnumerable<string> Measured { get; }

    protected byte[] Data(string parameter)
    {
        Complex[] trace = (IsBusy ? shown : measuring)(parameter);
        return AsData(Numbers(MemoryMarshal.Cast<Complex, double>(trace.Length == points ? trace : new Complex[points])));
    }

    /// <summary>The name of an S-parameter of a two-port, or of one of the given ratios, in upper case.</summary>
    protected static string Parameter(string text, params string[] ratios) =>
        ratios.Concat(SimulatedBench.Parameters).FirstOrDefault(name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw ScpiError.IllegalValue();

    /// <summary>The IF filter comes in steps, and the next wider one is taken without a word.</summary>
    private void SetBandwidth(ScpiCall call)
    {
        double wanted = call.Number(1, 15e6), decade = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        Bandwidth = decade * Array.Find([1, 1.5, 2, 3, 5, 7, 10], step => step * decade >= wanted * (1 - 1e-9));
    }
}
