namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>A switch that is driven by the user's templates.</summary>
internal sealed class SerialSwitch : ISwitch
{
    private readonly Instrument instrument;
    private readonly SerialSwitchOptions options;
    private readonly CommandLink link;

    public SerialSwitch(SerialController controller, SerialSwitchOptions options)
    {
        (instrument, this.options, link) = (controller.Instrument, options, new(controller.Instrument, options.LineEnd));
        controller.OffCommands.AddRange(options.Off is { } off ? [link.Bytes(off)] : []);
    }

    public string Identity => $"A controller on {options.Resource}";

    public async Task SetAsync(string channel, CancellationToken cancellation)
    {
        await ExchangeAsync(options.Select, options.Reply, channel, cancellation);
        if (options is { Reply: null, Query: not null } && instrument.Link == LinkKind.Serial)
        {
            // An answer that nobody described must not pass for the answer to the query.
            await instrument.ClearAsync(cancellation);
        }
    }

    public Task ConfirmAsync(string channel, CancellationToken cancellation) =>
        options.Query is { } query ? ExchangeAsync(query, options.State, channel, cancellation) : Task.CompletedTask;

    private async Task ExchangeAsync(string commandTemplate, string? replyTemplate, string channel, CancellationToken cancellation)
    {
        string command = CommandTemplate.Fill(commandTemplate, channel);
        await link.SendAsync(command, cancellation);
        if (replyTemplate is null)
        {
            return;
        }

        string expected = CommandTemplate.Fill(replyTemplate, channel).Trim();
        string reply = await link.ReadReplyAsync(Matches, instrument.Timeout, cancellation);
        if (!Matches(reply))
        {
            throw instrument.Unexpected(reply, $"{Instrument.Quote(expected)}, after {Instrument.Quote(command)}");
        }

        bool Matches(string line) => line.Equals(expected, StringComparison.OrdinalIgnoreCase);
    }
}
