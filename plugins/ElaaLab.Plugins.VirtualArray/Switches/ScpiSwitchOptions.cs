using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>The lines of <c>plugin: scpi-switch</c>.</summary>
internal sealed partial record ScpiSwitchOptions : SwitchOptions
{
    [Description("Open every relay at the start. With false, only the array's channels are opened, for a mainframe that others use too.")]
    public bool OpenAll { get; init; } = true;

    public override string? Objection(string channel) =>
        ChannelList().IsMatch(channel) ? null : "is not a channel. Write 101, 1!4, or \"101,205\" for a path through two relays";

    public override async Task<ISwitch> OpenAsync(int ports, Connections connections, CancellationToken cancellation)
    {
        var frame = await connections.ShareAsync(this, () => Instrument.OpenAsync(
            this, async instrument => new ScpiFrame(instrument, await instrument.IdentifyAsync(cancellation)), cancellation));
        var matrix = new ScpiSwitch(frame.Instrument, frame.Identity, [.. Enumerable.Range(0, ports).Select(ChannelAt)]);
        await matrix.OpenChannelsAsync(OpenAll, cancellation);
        return matrix;
    }

    [GeneratedRegex("^[0-9]+(![0-9]+)*( *, *[0-9]+(![0-9]+)*)*$")]
    private static partial Regex ChannelList();

    private sealed record ScpiFrame(Instrument Instrument, string Identity) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => Instrument.DisposeAsync();
    }
}
