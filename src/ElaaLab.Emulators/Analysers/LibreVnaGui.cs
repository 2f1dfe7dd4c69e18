using static System.FormattableString;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// The server of LibreVNA-GUI. It has an event register for an error queue, bends settings to its limits, and serves one client.
/// A single sweep is complete at its last point, but runs until one more arrives, and until then <c>SINGLE TRUE</c> starts nothing.
/// </summary>
internal sealed class LibreVnaGui : ScpiDevice
{
    private readonly List<Trace> traces = [new("S11", "S11"), new("S12", "S12"), new("S21", "S21"), new("S22", "S22")];
    private double start = 1e6, stop = 6e9, points = 501, bandwidth = 1e3, averages = 1, level = -10;
    private bool connected, logarithmic;
    private long runsUntil = long.MaxValue;
    private Wire? client;
    private Run? shown, running;

    public LibreVnaGui(Lab lab, string version = "1.6.5")
        : base(lab, $"LibreVNA,LibreVNA-GUI,EMULATED,{version}")
    {
        bool recent = Version.Parse(version) >= new Version(1, 6, 2);
        Forget("SYSTem:ERRor[:NEXT]?");
        Query("*ESR?", _ => Integer(EventStatus()));
        Setting("DEVice:CONNect", () => connected ? "EMULATED" : "Not connected", _ => connected = true);
        Setting("DEVice:MODE", () => "VNA", call => call.Word("VNA"));
        Query("DEVice:STAtus:ADCOVERload?", _ => Text(Overloaded));
        Query("VNA:CALibration:ACTIVE?", _ => Calibrated ? "SOLT_12" : "None");
        Setting("VNA:SWEEP", () => "FREQUENCY", call => call.Word("FREQUENCY"));
        Setting("VNA:FREQuency:START", () => start, call => stop = Math.Max(stop, start = Bent(call, 1e5, 6e9)));
        Setting("VNA:FREQuency:STOP", () => stop, call => start = Math.Min(start, stop = Bent(call, 1e5, 6e9)));
        Setting("VNA:ACQuisition:POINTS", () => points, call => points = Math.Floor(Bent(call, 2, 4501)));
        Setting("VNA:ACQuisition:IFBW", () => bandwidth, call => bandwidth = Bent(call, 6, 5e4));
        Setting("VNA:ACQuisition:AVG", () => averages, call => averages = Math.Floor(Bent(call, 1, 99)));
        Setting("VNA:STIMulus:LVL", () => level, call => level = Bent(call, -42, 0));
        Query("VNA:ACQuisition:FINished?", _ => Text(!IsBusy));
        Setting("VNA:ACQuisition:SINGLE", () => Text(IsSingle), call =>
        {
            (bool was, IsSingle) = (IsSingle, call.Word("TRUE", "FALSE") == "TRUE");
            if (IsSingle && !(recent && was && IsRunning))
            {
                Start();
            }
        });
        if (recent)
        {
            Setting("VNA:SWEEPTYPE", () => logarithmic ? "LOG" : "LIN", call => logarithmic = call.Word("LIN", "LOG") == "LOG");
            Setting("VNA:ACQuisition:RUN", () => Text(IsRunning), _ => Start());
            Command("VNA:ACQuisition:STOP", _ => (running, runsUntil) = (IsBusy ? shown : running, 0));
        }

        AddTraceCommands();
    }

    public bool IsRunning => Environment.TickCount64 < runsUntil;

    public bool IsSingle { get; private set; }

    public bool Calibrated { get; set; }

    public bool Overloaded { get; set; }

    /// <summary>Leaves a logarithmic sweep, and traces that are paused, de-embedded, or not what their names say.</summary>
    public void LeaveDirty()
    {
        logarithmic = true;
        traces.Clear();
        traces.Add(new("S21", "S11") { Paused = true });
        traces.Add(new("ELAALAB_S21", "S22") { Paused = true, Deembedded = true });
    }

    public override Task GreetAsync(Wire wire, CancellationToken cancellation)
    {
        Interlocked.Exchange(ref client, wire)?.Drop();
        return Task.CompletedTask;
    }

    protected override string Real(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    private static double Bent(ScpiCall call, double min, double max) =>
        Math.Clamp(call.Number(double.MinValue, double.MaxValue), min, max);

    private static string Text(bool flag) => flag ? "TRUE" : "FALSE";

    /// <summary>Its arguments are parted by spaces, and read in upper case.</summary>
    private static ScpiCall Spaced(ScpiCall call, int skip) => call with { Arguments = call[0].ToUpperInvariant().Split(' ')[skip..] };

    private void AddTraceCommands()
    {
        Trace Named(ScpiCall call) => traces.Find(trace => trace.Name == Spaced(call, 0)[0]) ?? throw ScpiError.IllegalValue();

        Query("VNA:TRACe:LIST?", _ => string.Join(',', traces.Select(trace => trace.Name)));
        Command("VNA:TRACe:NEW", call => traces.Add(new(Spaced(call, 0)[0], "S11")));
        Command("VNA:TRACe:DELete", call => traces.Remove(Named(call)));
        Command("VNA:TRACe:PARAMeter", call => Named(call).Parameter = Spaced(call, 1).Word("S11", "S12", "S21", "S22"));
        Command("VNA:TRACe:TYPE", call => Spaced(call, 1).Word("OVERWRITE"));
        Command("VNA:TRACe:RESUME", call => Named(call).Paused = false);
        Command("VNA:TRACe:DEEMBedding:ACTive", call => Named(call).Deembedded = Spaced(call, 1).Word("TRUE", "FALSE") == "TRUE");
        Query("VNA:TRACe:DEEMBedding:ACTive?", call => Text(Named(call).Deembedded));
        Query("VNA:TRACe:DATA?", call => Data(Named(call)));
    }

    private string Data(Trace trace)
    {
        Run? latest = IsBusy ? shown : running;
        if ((trace.Shown = trace.Paused ? trace.Shown ?? latest : latest) is not { } run)
        {
            return "EMPTY";
        }

        Complex[] values = run.Scene(trace.Parameter);
        values = Calibrated || trace.Deembedded ? Distortions.Divide(values, run.Axis, 0) : values;
        return AsData(string.Join(
            ',', run.Axis.Zip(values, (hertz, value) => Invariant($"[{hertz:F0},{value.Real:G9},{value.Imaginary:G9}]"))));
    }

    private void Start()
    {
        shown = IsBusy ? shown : running;
        ScpiError.Conflict().ThrowUnless(connected);
        double seconds = averages * points / bandwidth;
        BeginSweep(seconds);
        runsUntil = IsSingle ? Environment.TickCount64 + (long)(Lab.Paced(seconds).TotalMilliseconds + (1e3 / bandwidth)) : long.MaxValue;
        IEnumerable<double> exact = logarithmic
            ? FrequencyGrid.Even(Math.Log(start), Math.Log(stop), (int)points).Select(Math.Exp)
            : FrequencyGrid.Even(start, stop, (int)points);
        double[] axis = [.. exact.Select(hertz => Math.Round(hertz))];
        running = new(axis, Lab.Sweep(axis));
    }

    private int EventStatus() => NextError() is { } error ? (error.Code > -200 ? 32 : 16) | EventStatus() : 0;

    private sealed record Run(double[] Axis, Func<string, Complex[]> Scene);

    private sealed class Trace(string name, string parameter)
    {
        public string Name => name;

        public string Parameter { get; set; } = parameter;

        public bool Paused { get; set; }

        public bool Deembedded { get; set; }

        public Run? Shown { get; set; }
    }
}
