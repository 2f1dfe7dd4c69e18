using System.Runtime.InteropServices;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// Channel 1 of a SCPI analyser, as its last user left it: averaging, and sending text. Its data is stale until a
/// triggered sweep has ended, and an average that was not cleared keeps some of the sweep before.
/// </summary>
internal abstract partial class NetworkAnalyser : ScpiDevice
{
    private const double Lowest = 9e3, Highest = 1.1e12, OtherChannelSweepTime = 600;

    private double start, stop;
    private int points;
    private bool averageCleared, averagingIsOn;
    private Func<string, Complex[]> shown = _ => [], measuring = _ => [];

    protected NetworkAnalyser(Lab lab, string identity)
        : base(lab, identity)
    {
        Setting("[SENSe1:]FREQuency:STARt", () => start, call => stop = Math.Max(stop, start = call.Number(Lowest, Highest)));
        Setting("[SENSe1:]FREQuency:STOP", () => stop, call => start = Math.Min(start, stop = call.Number(Lowest, Highest)));
        Setting("[SENSe1:]SWEep:POINts", () => Integer(points), call => points = (int)call.Number(1, 100_001));
        Setting("[SENSe1:]SWEep:TYPe", () => SweepType, call => SweepType = call.Word("LINear", "LOGarithmic", "SEGMent"));
        Setting("[SENSe1:]BWIDth[:RESolution]", () => Bandwidth, SetBandwidth);
        Setting("[SENSe1:]BANDwidth[:RESolution]", () => Bandwidth, SetBandwidth);
        Setting("[SENSe1:]AVERage[:STATe]", () => Averaging ? "1" : "0", call => averagingIsOn = call.Flag());
        Setting("[SENSe1:]AVERage:COUNt", () => Integer(AverageCount), call => AverageCount = (int)call.Number(1, 65_536));
        Command("[SENSe1:]AVERage:CLEar", _ => averageCleared = true);
        Switch("[SENSe1:]CORRection[:STATe]", Scope.Calibration, Distortions.Divide);
        ByteOrderSetting();
    }

    public bool RfIsOn { get; protected set; }

    /// <summary>With the correction on, each of them is driven in turn.</summary>
    public int Ports { get; set; } = 2;

    /// <summary>Whether there is a second channel, which is the active one and has a slow sweep.</summary>
    public bool HasOtherChannel { get; set; }

    /// <summary>All that decides when it sweeps, as text to compare.</summary>
    public abstract string TriggerMode { get; }

    /// <summary>The receivers and the source of each trace: <c>S21</c>, or <c>b2/a1,1</c>.</summary>
    public abstract IEnumerable<string> Measured { get; }

    protected double Bandwidth { get; private set; }

    protected double Power { get; private set; }

    protected virtual bool Averaging => averagingIsOn;

    protected int AverageCount { get; private set; }

    protected double SweepTime => Lab.Instant ? 0 : Axis.Length * ((1 / Bandwidth) + 1e-5);

    protected double[] Axis => IsSegmented ? SegmentAxis
        : SweepType == "LOG" ? [.. FrequencyGrid.Even(Math.Log(start), Math.Log(stop), points).Select(Math.Exp)]
        : FrequencyGrid.Even(start, stop, points);

    protected override void Preset()
    {
        base.Preset();
        (start, stop, points, Bandwidth, Power, SweepType) = (10e6, 20e9, 201, 1e4, -10, "LIN");
        segments.Clear();
        (averagingIsOn, AverageCount, RfIsOn) = (true, 4, true);
        shown = measuring = _ => [];
        functions.ForEach(function => function.Values.Clear());
    }

    /// <summary>The source's commands on all but Anritsu's.</summary>
    protected void SourceSettings()
    {
        PowerSetting("SOURce1:POWer1[:LEVel][:IMMediate][:AMPLitude]");
        Setting("OUTPut1[:STATe]", () => RfIsOn ? "1" : "0", call => RfIsOn = call.Flag());
        Query("[SENSe1:]SWEep:TIME?", _ => Real(SweepTime));
    }

    protected void SweepGenerationSetting() =>
        Choice("[SENSe1:]SWEep:GENeration", Scope.Channel, Distortions.Smooth, "STEPped", "ANALog");

    protected void PowerSetting(string header) => Setting(header, () => Power, call => Power = call.Number(-90, 20));

    /// <summary>
    /// Measures with the antenna where it is now. An average is full only if it was cleared, and gets as many sweeps as it counts.
    /// </summary>
    protected void Trigger(int sweeps, bool sourceOn, bool withOtherChannel)
    {
        Func<string, Complex[]> before = shown = IsBusy ? shown : measuring;
        int driven = ValueOf("CORRection[") == "1" ? Ports : 1;
        BeginSweep((sweeps * driven * SweepTime) + (withOtherChannel && HasOtherChannel ? OtherChannelSweepTime : 0));
        double[] axis = Axis;
        Func<string, Complex[]> scene = Lab.Sweep(axis);
        double fresh = !sourceOn ? 0 : !Averaging || averageCleared ? 1 : Math.Min(0.9, (double)sweeps / AverageCount);
        Dictionary<string, Complex[]> traces = Measured.Distinct().ToDictionary(name => name, name => fresh == 1
            ? scene(name)
            : [.. scene(name).Select((value, k) => (fresh * value) + (sourceOn ? (1 - fresh) * before(name).ElementAtOrDefault(k) : 0))]);
        NoteLevel(overloaded: Power > 15 && traces.Values.Any(trace => trace.Any(value => value.Magnitude > 1)));
        (measuring, averageCleared) = (name => traces.GetValueOrDefault(name, []), false);
    }

    protected virtual void NoteLevel(bool overloaded)
    {
        if (overloaded)
        {
            Report(new(1000, "Receiver overload"));
        }
    }

    protected byte[] Data(string parameter)
    {
        Complex[] trace = (IsBusy ? shown : measuring)(parameter);
        int count = Axis.Length;
        return AsData(Numbers(MemoryMarshal.Cast<Complex, double>(trace.Length == count ? Distort(trace) : new Complex[count])));
    }

    protected string SParameter(string text) => TraceNames.SParameter(text) is var (to, from) && Math.Max(to, from) <= Ports
        ? TraceNames.Name(to, from)
        : throw ScpiError.IllegalValue();

    /// <summary>A ratio of two waves, such as b2 and a1.</summary>
    protected string Ratio(string numerator, string denominator, string source) =>
        new[] { numerator[1..], denominator[1..], source }.All(port => int.Parse(port, CultureInfo.InvariantCulture) <= Ports)
            ? $"{numerator}/{denominator},{source}".ToLowerInvariant()
            : throw ScpiError.IllegalValue();

    /// <summary>The IF filter comes in steps, and the next wider one is taken without a word.</summary>
    private void SetBandwidth(ScpiCall call)
    {
        double wanted = call.Number(1, 15e6), decade = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        Bandwidth = decade * Array.Find([1, 1.5, 2, 3, 5, 7, 10], step => step * decade >= wanted * (1 - 1e-9));
    }
}
