using ElaaLab.Instruments;

namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>Keeps one path of a SCPI switch closed, and breaks it before it makes the next.</summary>
internal sealed class ScpiSwitch(Instrument instrument, string identity) : ISwitch
{
    private string[] closed = [], opened = [];

    public string Identity => identity;

    /// <summary>A Keithley S46 cannot be asked about a channel, but lists those that are closed.</summary>
    private bool ListsClosed => identity.Split(',') is [var maker, var model, ..]
        && maker.Contains("Keithley", StringComparison.OrdinalIgnoreCase)
        && (model.Contains("S46", StringComparison.OrdinalIgnoreCase) || model.Contains("SYSTEM 46", StringComparison.OrdinalIgnoreCase));

    /// <summary>Opens the array's channels by name, so that one which does not exist is found now and not in mid-scan.</summary>
    public async Task OpenChannelsAsync(IEnumerable<string> channels, bool andAllOthers, CancellationToken cancellation)
    {
        await instrument.ReadErrorsAsync(cancellation);
        var commands = channels.SelectMany(Relays).Distinct().Chunk(16).Select(some => $"ROUT:OPEN {List(some)}");
        await instrument.SetAsync(andAllOthers ? commands.Prepend("ROUT:OPEN:ALL") : commands, cancellation);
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
        if (relays.Zip(states).FirstOrDefault(pair => pair.Second != closed.Contains(pair.First)) is ({ } relay, var isClosed))
        {
            throw instrument.TransientFailure(
                $"channel {relay} is {(isClosed ? "still closed" : "open")} while {channel} is selected. Check that relay.");
        }
    }

    private static string[] Relays(string channel) => channel.Split(',', StringSplitOptions.TrimEntries);

    private static string List(string[] relays) => $"(@{string.Join(',', relays)})";
}
