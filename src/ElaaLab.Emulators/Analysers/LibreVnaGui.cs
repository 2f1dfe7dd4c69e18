using System.Globalization;
using System.Numerics;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using static System.FormattableString;

namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// The server of LibreVNA-GUI. It has an event register for an error queue, bends settings to its limits, and serves one client.
/// </summary>
internal sealed class LibreVnaGui : ScpiDevice
{
    private double start = 1e6, stop = 6e9, points = 501, bandwidth = 1e3, averages = 1, level = -10;
    private bool connected;
    private Wire? client;
    private Run? shown, running;

    public LibreVnaGui(Lab lab, string version = "1.6.4")
        : base(lab, $"LibreVNA,LibreVNA-GUI,EMULATED,{version}")
    {
        Command("SYSTem:ERRor[:NEXT]?", _ => throw new ScpiError(-113, "Undefined header")); // It has no such query.
        Query("*ESR?", _ => Integer(EventStatus()));
        Setting("DEVice:CONNect", () => connected ? "EMULATED" : "Not connected", _ => connected = true);
        Setting("DEVice:MODE", () => "VNA", call => call.Word("VNA"));
        Setting("VNA:SWEEP", () => "FREQUENCY", call => call.Word("FREQUENCY"));
        Setting("VNA:FREQuency:START", () => start, call => stop = Math.Max(stop, start = Bent(call, 1e5, 6e9)));
        Setting("VNA:FREQuency:STOP", () => stop, call => start = Math.Min(start, stop = Bent(call, 1e5, 6e9)));
        Setting("VNA:ACQuisition:POINTS", () => points, call => points = Math.Floor(Bent(call, 2, 4501)));
        Setting("VNA:ACQuisition:IFBW", () => bandwidth, call => bandwidth = Bent(call, 6, 5e4));
        Setting("VNA:ACQuisition:AVG", () => averages, call => averages = Math.Floor(Bent(call, 1, 99)));
        Setting("VNA:STIMulus:LVL", () => level, call => level = Bent(call, -42, 0));
        Command("VNA:ACQuisition:SINGLE", Start);
        Command("VNA:ACQuisition:STOP", _ => running = shown);
        Query("VNA:ACQuisition:FINished?", _ => IsBusy ? "FALSE" : "TRUE");
        Query("VNA:TRACe:DATA?", call => (IsBusy ? shown : running) is { } run
            ? AsData(Text(run, call.Word("S11", "S12", "S21", "S22")))
            : "EMPTY");
    }

    public override Task GreetAsync(Wire wire, CancellationToken cancellation)
    {
        Interlocked.Exchange(ref client, wire)?.Drop();
        return Task.CompletedTask;
    }

    protected override string Real(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    private static double Bent(ScpiCall call, double min, double max) =>
        Math.Clamp(call.Number(double.MinValue, double.MaxValue), min, max);

    private static string Text(Run run, string parameter) =>
        string.Join(
            ',', run.Axis.Zip(run.Scene(parameter), (hertz, value) => Invariant($"[{hertz:F0},{value.Real:G9},{value.Imaginary:G9}]")));

    private void Start(ScpiCall call)
    {
        if (call.Word("TRUE", "FALSE") == "TRUE")
        {
            shown = IsBusy ? shown : running;
            ScpiError.Conflict().ThrowUnless(connected);
            BeginSweep(averages * points / bandwidth);
            double[] axis = [.. FrequencyGrid.Even(start, stop, (int)points).Select(hertz => Math.Round(hertz))];
            running = new(axis, Lab.Sweep(axis));
        }
    }

    private int EventStatus() => NextError() is { } error ? (error.Code > -200 ? 32 : 16) | EventStatus() : 0;

    private sealed record Run(double[] Axis, Func<string, Complex[]> Scene);
}
