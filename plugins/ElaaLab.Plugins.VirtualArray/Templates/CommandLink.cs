using System.Diagnostics;
using System.Text;

namespace ElaaLab.Plugins.VirtualArray.Templates;

/// <summary>Carries the user's own commands to a controller, and its lines back.</summary>
/// <param name="instrument">The connection.</param>
/// <param name="lineEnd">What ends each command.</param>
/// <param name="unasked">Characters that the controller sends by itself, which are dropped from the start of a line.</param>
internal sealed class CommandLink(Instrument instrument, LineEnd lineEnd, string unasked = "")
{
    /// <summary>The commands since the last reply, which a controller may echo.</summary>
    private readonly List<string> sent = [];

    /// <summary>Waits while a board restarts because its port was opened, and drops what it says meanwhile.</summary>
    public static async Task AwaitBootAsync(Instrument instrument, TimeSpan bootTime, CancellationToken cancellation)
    {
        if (instrument.Link == LinkKind.Serial)
        {
            await Settling.WaitAsync(bootTime, cancellation);
            await instrument.ClearAsync(cancellation);
        }
    }

    public byte[] Bytes(string command) =>
        Encoding.Latin1.GetBytes(command + lineEnd switch { LineEnd.Lf => "\n", LineEnd.Cr => "\r", LineEnd.Crlf => "\r\n", _ => "" });

    public Task SendAsync(string command, CancellationToken cancellation)
    {
        sent.Remove(command.Trim());
        sent.Add(command.Trim());
        return instrument.WriteAsync(Bytes(command), cancellation);
    }

    /// <summary>The next line that is expected, or that is no echo.</summary>
    public async Task<string> ReadReplyAsync(Func<string, bool> isExpected, TimeSpan timeout, CancellationToken cancellation)
    {
        string line;
        do
        {
            line = await ReadLineAsync(timeout, cancellation);
        }
        while (!isExpected(line) && sent.Remove(line));

        sent.Clear();
        return line;
    }

    /// <summary>A controller that wants a bare carriage return may end its own lines with one.</summary>
    private async Task<string> ReadLineAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        string line = "";
        for (var clock = Stopwatch.StartNew(); line.Length == 0 && clock.Elapsed < timeout;)
        {
            line = lineEnd == LineEnd.Cr
                ? await instrument.ReadUntilAsync("\r", timeout, cancellation)
                : await instrument.ReadLineAsync(timeout, cancellation);
            line = line.Trim().TrimStart([.. unasked]).TrimStart();
        }

        return line;
    }
}
