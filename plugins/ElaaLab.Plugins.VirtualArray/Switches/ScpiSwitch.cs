namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>
/// Keeps one path of a SCPI switch closed, and breaks it before it makes the next. An RF multiplexer such as the Keysight 34941A
/// cannot open a channel: closing one opens the others of its bank.
/// </summary>
internal sealed class ScpiSwitch(Instrument instrument, string identity, string[] channels) : ISwitch
{
    private const int RelaysPerCommand = 16;

    private readonly HashSet<string> closeOnly = [];
    private string[] closed = [], opened = [];

    public string Identity => identity;

    /// <summary>A Keithley S46 cannot be asked about a channel, but lists those that are closed.</summary>
    private bool ListsClosed => identity.Split(',') is [var maker, var model, ..]
        && maker.Contains("Keithley", StringComparison.OrdinalIgnoreCase)
        && (model.Contains("S46", StringComparison.OrdinalIgnoreCase) || model.Contains("SYSTEM 46", StringComparison.OrdinalIgnoreCase));

    /// <summary>Opens the array's relays by name, to find now those that do not exist and those that cannot be opened.</summary>
    public async Task OpenChannelsAsync(bool andAllOthers, CancellationToken cancellation)
    {
        await instrument.ReadErrorsAsync(cancellation);
        foreach (string[] some in channels.SelectMany(Relays).Distinct().Chunk(RelaysPerCommand))
        {
            foreach (string relay in await instrument.TrySetAsync($"ROUT:OPEN {List(some)}", cancellation) ? [] : some)
            {
                await OpenOrNoteAsync(relay, cancellation);
            }
        }

        if (andAllOthers && !await instrument.TrySetAsync("ROUT:OPEN:ALL", cancellation) && closeOnly.Count == 0)
        {
            throw instrument.Failure("the switch refused 'ROUT:OPEN:ALL'. Set 'open_all: false'.");
        }
    }

    public async Task SetAsync(string channel, CancellationToken cancellation)
    {
        (opened, closed) = ([.. closed.Except(Relays(channel)).Except(closeOnly)], Relays(channel));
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
        HashSet<string> found = [];
        foreach (string[] some in relays.Union(closeOnly).Chunk(RelaysPerCommand))
        {
            found.UnionWith(await ClosedAmongAsync(some, cancellation));
        }

        if (relays.FirstOrDefault(relay => found.Contains(relay) != closed.Contains(relay)) is { } wrong)
        {
            throw instrument.TransientFailure(
                $"channel {wrong} is {(found.Contains(wrong) ? "still closed" : "open")} while {channel} is selected. Check that relay.");
        }

        bool IsThrough(string other) => Relays(other) is var path && path.All(found.Contains) && !path.All(closed.Contains);
        if (closeOnly.Count > 0 && channels.FirstOrDefault(IsThrough) is { } second)
        {
            throw instrument.Failure(
                $"channel {second} is still closed while {channel} is selected, and the switch cannot open it. "
                + "Add to each of 'channels' the relay that chooses its bank, as in \"1301,1101\", or use 'plugin: cascade'.");
        }
    }

    private static string[] Relays(string channel) => channel.Split(',', StringSplitOptions.TrimEntries);

    private static string List(string[] relays) => $"(@{string.Join(',', relays)})";

    /// <summary>A relay that refuses to open, but whose state can be read, belongs to a multiplexer.</summary>
    private async Task OpenOrNoteAsync(string relay, CancellationToken cancellation)
    {
        await instrument.WriteLineAsync($"ROUT:OPEN (@{relay})", cancellation);
        if (await instrument.ReadErrorsAsync(cancellation) is [var error, ..])
        {
            double[]? state = await instrument.TryQueryNumbersAsync($"ROUT:CLOS? (@{relay})", DataFormat.Ascii, cancellation);
            closeOnly.Add(state is [0 or 1] && await instrument.ReadErrorsAsync(cancellation) is []
                ? relay
                : throw instrument.Failure($"the switch refused 'ROUT:OPEN (@{relay})' with {error}. Check that channel."));
        }
    }

    private async Task<IEnumerable<string>> ClosedAmongAsync(string[] relays, CancellationToken cancellation)
    {
        string reply = await instrument.QueryAsync(ListsClosed ? ":CLOS?" : $"ROUT:CLOS? {List(relays)}", cancellation);
        string[] fields = reply.Split(['(', '@', ')', ',', ' ', '+'], StringSplitOptions.RemoveEmptyEntries);
        return ListsClosed ? relays.Where(relay => fields.Any(field => field.TrimStart('0') == relay.TrimStart('0')))
            : fields.Length == relays.Length && fields.All(field => field is "0" or "1") ? relays.Where((_, n) => fields[n] == "1")
            : throw instrument.Unexpected(reply, "0 or 1 for each channel");
    }
}
