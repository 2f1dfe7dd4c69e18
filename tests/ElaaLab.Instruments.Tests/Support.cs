using System.Globalization;
using System.Text;
using ElaaLab.Emulators;
using ElaaLab.Emulators.Links;
using ElaaLab.Emulators.Scpi;
using ElaaLab.Simulation;

namespace ElaaLab.Instruments.Tests;

internal static class Support
{
    /// <summary>Only a guard against hangs. A test that wants a timeout gives a short one to the call that must time out.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(50);

    public static CancellationToken Never => CancellationToken.None;

    public static Scene Scene { get; } = new() { Snr = null, User = new() { Range = 3, Angle = 0.3 } };

    public static Lab NewLab() => new(Scene, ArrayGeometry.Line(1, 1)) { Instant = true };

    public static InstrumentOptions At(IEndpoint endpoint) => new() { Resource = endpoint.Resource, Timeout = Patience };

    public static IEndpoint Serve(string link, ScpiDevice device) => link switch
    {
        "socket" => TcpServer.Socket(device),
        "vxi11" => new Vxi11Server(device),
        "hislip" => HislipServer.Serve(device),
        _ => PseudoTerminal.Serve(device),
    };

    /// <summary>Bytes of every value, so line feeds among them.</summary>
    public static byte[] Pattern(int count) => [.. Enumerable.Range(0, count).Select(n => (byte)(n + 10))];
}

/// <summary>An instrument that does as a test asks.</summary>
internal sealed class TestDevice : ScpiDevice
{
    public const string Name = "Maker,Model,0,1.0";

    public TestDevice(Lab? lab = null)
        : base(lab ?? Support.NewLab(), Name)
    {
        Query("BLOCk?", call => AsData(Block(Support.Pattern((int)call.Number(0, 1e7)))));
        Query("LENGth?", call => call[0].Length.ToString(CultureInfo.InvariantCulture));
        Command("SWEep", _ => BeginSweep(0));
        Command("OUTPut", call => OutputIsOn = call.Flag());
        Handle("SLOW?", async call =>
        {
            Asked.TrySetResult();
            await Release.Task.WaitAsync(call.Cancellation);
            return Encoding.ASCII.GetBytes("1");
        });
    }

    public TaskCompletionSource Asked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Lets <c>SLOW?</c> be answered.</summary>
    public TaskCompletionSource Release { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool OutputIsOn { get; private set; } = true;
}
