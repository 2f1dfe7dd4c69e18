namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>A home-made controller, which may drive several switches.</summary>
internal sealed class SerialController(Instrument instrument) : IAsyncDisposable
{
    public Instrument Instrument => instrument;

    /// <summary>What each of its switches wants sent on exit.</summary>
    public List<byte[]> OffCommands { get; } = [];

    public static async Task<SerialController> StartAsync(
        Instrument instrument, TimeSpan bootTime, Action<string> log, CancellationToken cancellation)
    {
        await CommandLink.AwaitBootAsync(instrument, bootTime, cancellation);
        var controller = new SerialController(instrument);
        instrument.BeforeClosing(controller.TurnOffAsync, log);
        return controller;
    }

    public ValueTask DisposeAsync() => instrument.DisposeAsync();

    private async Task TurnOffAsync(CancellationToken cancellation)
    {
        foreach (byte[] command in OffCommands)
        {
            await instrument.WriteAsync(command, cancellation);
            await instrument.TryReadLineAsync(TimeSpan.FromMilliseconds(100), cancellation); // Closing the port drops what is not yet sent.
        }
    }
}
