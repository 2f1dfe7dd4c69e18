namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>One switch in a Mini-Circuits box.</summary>
/// <param name="box">The box.</param>
/// <param name="query">Reads the state.</param>
/// <param name="command">The command that selects a port.</param>
/// <param name="portIn">The port that a state stands for.</param>
internal sealed class MiniCircuitsSwitch(
    MiniCircuitsBox box, string query, Func<int, CancellationToken, Task<string>> command, Func<int, int> portIn) : ISwitch
{
    private const string AllStates = "SWPORT?";

    public string Identity => box.Identity;

    public static async Task<ISwitch> OpenAsync(MiniCircuitsBox box, MiniCircuitsOptions options, CancellationToken cancellation)
    {
        string type = $"{options.Type}".ToUpperInvariant(), letter = options.Switch.ToUpperInvariant();
        int place = letter[0] - 'A';
        if (SolidStateHeader(box.Model, options) is { } solid && await KnowsStateCommandsAsync(box, solid, cancellation))
        {
            return ByState(box, solid);
        }

        if (options.Slot is null && options.Type == SwitchType.Spdt)
        {
            return new MiniCircuitsSwitch(
                box, AllStates, (port, _) => Task.FromResult($"SET{letter}={port - 1}"), bits => ((bits >> place) & 1) + 1);
        }

        string header = options.Slot is { } slot ? $":{type}:{slot.ToUpperInvariant()}:STATE" : $"{type}{letter}:STATE";
        if (options is { Slot: null, Type: SwitchType.Sp4t } && !await KnowsStateCommandsAsync(box, header, cancellation))
        {
            // Firmware before C8 sets all switches at once, with four bits for each, of which one is set.
            int shift = 4 * place;
            return new MiniCircuitsSwitch(
                box,
                AllStates,
                async (port, token) => $"SETP={(await ReadAsync(box, AllStates, token) & ~(0xF << shift)) | (1 << (shift + port - 1))}",
                bits => Array.IndexOf([1, 2, 4, 8], (bits >> shift) & 0xF) + 1);
        }

        return ByState(box, header);
    }

    public async Task SetAsync(string channel, CancellationToken cancellation)
    {
        string text = await command(Port(channel), cancellation), reply = await box.AskAsync(text, cancellation);
        if (reply.Split(' ')[0] != "1")
        {
            throw box.Failure(
                $"the switch answered {Instrument.Quote(reply)} to '{text}'. Check its 24 V supply, and 'switch', 'slot' and 'type'.");
        }
    }

    public async Task ConfirmAsync(string channel, CancellationToken cancellation)
    {
        int port = portIn(await ReadAsync(box, query, cancellation));
        if (port != Port(channel))
        {
            throw box.Failure($"the switch is on port {port}, not {channel}.");
        }
    }

    private static MiniCircuitsSwitch ByState(MiniCircuitsBox box, string header) =>
        new(box, $"{header}?", (port, _) => Task.FromResult($"{header}:{port}"), port => port);

    /// <summary>
    /// A solid-state model takes a letter only if its name counts several switches, as USB-2SP4T does. Null for what is known to be
    /// mechanical: a frame, or an RC box of up to six ports.
    /// </summary>
    private static string? SolidStateHeader(string model, MiniCircuitsOptions options)
    {
        string letter = options.Switch.ToUpperInvariant(), type = $"SP{(int?)options.Type}T";
        bool several = letter != "A" || model.Split('-') is [_, [>= '2' and <= '9', 'S', ..], ..];
        return options.Slot is not null || (model.StartsWith("RC-", StringComparison.Ordinal) && options.Type <= SwitchType.Sp6t) ? null
            : several ? $":{type}:{letter}:STATE"
            : $":{type}:STATE";
    }

    /// <summary>
    /// Old firmware may answer an unknown query with 0, which is also "open", so a doubtful answer is tested by setting it.
    /// </summary>
    private static async Task<bool> KnowsStateCommandsAsync(MiniCircuitsBox box, string header, CancellationToken cancellation) =>
        await box.TryAskAsync($"{header}?", cancellation) switch
        {
            "0" => await box.AskAsync($"{header}:0", cancellation) is ['1', ..],
            var state => int.TryParse(state, NumberStyles.None, CultureInfo.InvariantCulture, out int port)
                && port <= (int)SwitchType.Sp16t,
        };

    private static int Port(string channel) => int.Parse(channel, CultureInfo.InvariantCulture);

    private static async Task<int> ReadAsync(MiniCircuitsBox box, string query, CancellationToken cancellation)
    {
        string reply = await box.AskAsync(query, cancellation);
        return int.TryParse(reply, NumberStyles.None, CultureInfo.InvariantCulture, out int state)
            ? state
            : throw box.Failure($"the reply to '{query}' is {Instrument.Quote(reply)}, not a state. Check 'switch', 'slot' and 'type'.");
    }
}
