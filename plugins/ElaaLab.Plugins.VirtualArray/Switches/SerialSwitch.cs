using System.Diagnostics;
using System.Text;

namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>A switch that is driven by the user's templates.</summary>
internal sealed class SerialSwitch : ISwitch
{
    private readonly Instrument instrument;
    private readonly SerialSwitchOptions options;

    public SerialSwitch(SerialController controller, SerialSwitchOptions options)
    {
        (instrument, this.options) = (controller.Instrument, options);
        controller.OffCommands.AddRange(options.Off is { } off ? [Bytes(off)] : []);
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
        await instrument.WriteAsync(Bytes(command), cancellation);
        if (replyTemplate is null)
        {
            return;
        }

        string expected = CommandTemplate.Fill(replyTemplate, channel).Trim(), reply = await ReadAsync(cancellation);
        if (reply == command.Trim() && !Matches(reply))
        {
            reply = await ReadAsync(cancellation); // That was its echo.
        }

        if (!Matches(reply))
        {
            throw instrument.Unexpected(reply, $"{Instrument.Quote(expected)}, after {Instrument.Quote(command)}");
        }

        bool Matches(string line) => line.Equals(expected, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A controller that wants a bare carriage return may end its own lines with one.</summary>
    private async Task<string> ReadAsync(CancellationToken cancellation)
    {
        if (options.LineEnd != LineEnd.Cr)
        {
            return await instrument.ReadLineAsync(instrument.Timeout, cancellation);
        }

        string line = "";
        for (var clock = Stopwatch.StartNew(); line.Length == 0 && clock.Elapsed < instrument.Timeout;)
        {
            line = (await instrument.ReadUntilAsync("\r", instrument.Timeout, cancellation)).Trim();
        }

        return line;
    }

    private byte[] Bytes(string command) =>
        Encoding.Latin1.GetBytes(
            command + options.LineEnd switch { LineEnd.Lf => "\n", LineEnd.Cr => "\r", LineEnd.Crlf => "\r\n", _ => "" });
}
