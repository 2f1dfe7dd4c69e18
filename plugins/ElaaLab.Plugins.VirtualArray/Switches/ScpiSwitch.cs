using System.ComponentModel;
using System.Text.RegularExpressions;
using ElaaLab.Instruments;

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
        var matrix = new ScpiSwitch(frame.Instrument, frame.Identity);
        await matrix.OpenChannelsAsync(OpenAll ? null : Enumerable.Range(0, ports).Select(ChannelAt), cancellation);
        return matrix;
    }

    [GeneratedRegex("^[0-9]+(![0-9]+)*( *, *[0-9]+(![0-9]+)*)*$")]
    private static partial Regex ChannelList();

    private sealed record ScpiFrame(Instrument Instrument, string Identity) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => Instrument.DisposeAsync();
    }
}

/// <summary>Keeps one path of a SCPI switch closed, and breaks it before it makes the next.</summary>
internal sealed class ScpiSwitch(Instrument instrument, string identity) : ISwitch
{
    private string[] closed = [], opened = [];

    public string Identity => identity;

    /// <summary>A Keithley S46 cannot be asked about a channel, but lists those that are closed.</summary>
    private bool ListsClosed => identity.Contains("S46", StringComparison.OrdinalIgnoreCase) || identity.Contains("SYSTEM 46", StringComparison.OrdinalIgnoreCase);

    /// <summary>Opens the given channels, or all.</summary>
    public async Task OpenChannelsAsync(IEnumerable<string>? channels, CancellationToken cancellation)
    {
        await instrument.ReadErrorsAsync(cancellation);
        await instrument.SetAsync(channels?.SelectMany(Relays).Distinct().Chunk(32).Select(some => $"ROUT:OPEN {List(some)}") ?? ["ROUT:OPEN:ALL"], cancellation);
    }

    public async Task SetAsync(string channel, CancellationToken cancellation)
    {
        (opened, closed) = ([.. closed.Except(Relays(channel))], Relays(channel));
        if (opened.Length > 0)
        {
            await instrument.WriteLineAsync($"ROUT:OPEN {List(opened)}", cancellation);
            await instrument.WaitUntilDoneAsync(instrument.Timeout, cancellation);
        }

        await instrument.WriteLineAsync($"ROUT:CLOS {List(closed)}", cancellation);
        await instrument.WaitUntilDoneAsync(instrument.Timeout, cancellation);
        await instrument.CheckErrorsAsync(cancellation);
    }

    public async Task ConfirmAsync(string channel, CancellationToken cancellation)
    {
        // A relay that sticks shut would join two elements, so the last path is checked as well.
        string[] relays = [.. closed, .. opened];
        string reply = await instrument.QueryAsync(ListsClosed ? ":CLOS?" : $"ROUT:CLOS? {List(relays)}", cancellation);
        string[] fields = reply.Split(['(', '@', ')', ',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries);
        bool[] states = ListsClosed ? [.. relays.Select(relay => fields.Any(field => field.TrimStart('0') == relay.TrimStart('0')))]
            : fields.Length == relays.Length && fields.All(field => field is "0" or "1") ? [.. fields.Select(field => field == "1")]
            : throw instrument.Unexpected(reply, "0 or 1 for each channel");
        foreach (var (relay, isClosed) in relays.Zip(states).Where(pair => pair.Second != closed.Contains(pair.First)))
        {
            throw instrument.TransientFailure($"channel {relay} is {(isClosed ? "still closed" : "open")} while {channel} is selected. Check that relay.");
        }
    }

    private static string[] Relays(string channel) => channel.Split(',', StringSplitOptions.TrimEntries);

    private static string List(string[] relays) => $"(@{string.Join(',', relays)})";
}
