using System.Text;
using ElaaLab.Instruments.Resources;
using ElaaLab.Instruments.Transports;

namespace ElaaLab.Instruments;

/// <summary>A connection to an instrument, over whichever transport its resource names. <see cref="Scpi"/> adds SCPI to it.</summary>
/// <remarks>
/// Make one call at a time. A timeout or a lost link is a transient <see cref="DeviceException"/>. After one, or after a
/// cancellation, nothing more can be read until <see cref="ClearAsync"/>, so a late reply is never taken for a later one.
/// </remarks>
public sealed class Instrument : IAsyncDisposable
{
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(3), Quiet = TimeSpan.FromMilliseconds(50);

    private readonly InstrumentOptions options;
    private ITransport? transport;
    private ReplyReader? replies;
    private Func<CancellationToken, Task>? lastWords;
    private Action<string>? log;
    private string? lastCommand;
    private bool inStep;

    private Instrument(InstrumentOptions options) => this.options = options;

    /// <summary>What ends each line that is sent; a line feed at first.</summary>
    public string LineEnd { get; set; } = "\n";

    /// <summary>The longest wait for an ordinary reply.</summary>
    public TimeSpan Timeout => options.Timeout;

    /// <summary>The kind of link, for instruments whose commands depend on it.</summary>
    public LinkKind Link => VisaResource.Parse(options.Resource) switch
    {
        SocketResource => LinkKind.Socket,
        SerialResource => LinkKind.Serial,
        _ => LinkKind.Messages,
    };

    /// <summary>Connects, and clears the device where the transport can.</summary>
    public static Task<Instrument> OpenAsync(InstrumentOptions options, CancellationToken cancellation) =>
        OpenAsync(options, Task.FromResult, cancellation);

    /// <summary>
    /// Connects, and makes a device that owns the connection. If <paramref name="configure"/> fails, the connection is closed.
    /// </summary>
    public static async Task<TDevice> OpenAsync<TDevice>(
        InstrumentOptions options, Func<Instrument, Task<TDevice>> configure, CancellationToken cancellation)
    {
        var instrument = new Instrument(options);
        try
        {
            await instrument.ClearAsync(cancellation);
            return await configure(instrument);
        }
        catch
        {
            await instrument.DisposeAsync();
            throw;
        }
    }

    /// <summary>An instrument's or a user's text, made short and printable for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(120).Select(c => char.IsControl(c) ? ' ' : c)).Trim()}{(text.Length > 120 ? "..." : "")}'";

    /// <summary>Sends one command and the line end.</summary>
    /// <exception cref="InputException">The command holds a line break, which would make it two.</exception>
    public Task WriteLineAsync(string command, CancellationToken cancellation) => command.AsSpan().ContainsAny('\r', '\n')
        ? throw new InputException($"{options.Resource}: the command {Quote(command)} has more than one line. Give each line by itself.")
        : SendAsync(Encoding.Latin1.GetBytes(command + LineEnd), command, cancellation);

    /// <summary>Sends bytes as they are.</summary>
    public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) => SendAsync(bytes, null, cancellation);

    /// <summary>Sends a command, and reads the line that answers it.</summary>
    public async Task<string> QueryAsync(string command, CancellationToken cancellation)
    {
        await WriteLineAsync(command, cancellation);
        return await ReadLineAsync(Timeout, cancellation);
    }

    /// <summary>Reads the next line that is not blank, trimmed.</summary>
    public Task<string> ReadLineAsync(TimeSpan timeout, CancellationToken cancellation) =>
        ReadAsync(timeout, reader => reader.ReadLineAsync(cancellation));

    /// <summary>Reads a line that need not come, such as a greeting on a socket or a serial port; null if none did.</summary>
    public Task<string?> TryReadLineAsync(TimeSpan wait, CancellationToken cancellation) => ReadAsync<string?>(wait, async reader =>
    {
        try
        {
            return await reader.ReadLineAsync(cancellation);
        }
        catch (TimeoutException) when (!transport!.MarksEnd)
        {
            return null;
        }
    });

    /// <summary>Reads all the text before a prompt, and the prompt.</summary>
    public Task<string> ReadUntilAsync(string prompt, TimeSpan timeout, CancellationToken cancellation) =>
        ReadAsync(timeout, reader => reader.ReadUntilAsync(Encoding.Latin1.GetBytes(prompt), cancellation));

    /// <summary>Reads exactly so many bytes, as they are.</summary>
    public Task<byte[]> ReadBytesAsync(int count, TimeSpan timeout, CancellationToken cancellation) =>
        ReadAsync(timeout, reader => reader.TakeAsync(count, cancellation));

    /// <summary>Reads an IEEE 488.2 block by its length, and returns its payload.</summary>
    public async Task<byte[]> ReadBlockAsync(TimeSpan timeout, CancellationToken cancellation) =>
        await TryReadBlockAsync(timeout, cancellation) ?? throw Unexpected(await ReadLineAsync(Timeout, cancellation), "a block");

    /// <summary>
    /// Drops every reply that is still owed. A LAN or bus link is opened afresh, with a device clear where it has one.
    /// A serial port stays open, as opening it may restart the board, and is read until it falls silent.
    /// </summary>
    public async Task ClearAsync(CancellationToken cancellation)
    {
        (lastCommand, inStep) = (null, false);
        if (transport is not null && Link == LinkKind.Serial)
        {
            await GuardAsync(Timeout, () => Deadline.RunAsync(Timeout + Quiet, DrainAsync, cancellation));
        }
        else
        {
            await CloseAsync();
            transport = await GuardAsync(
                Timeout, () => Deadline.RunAsync(Timeout, token => Transport.OpenAsync(options, token), cancellation));
            replies = new(transport);
        }

        inStep = true;
    }

    /// <summary>
    /// Sets what leaves the instrument safe, such as turning RF off. Disposal runs it, after a clear if one is needed, and
    /// gives it three seconds. If it fails, that goes to <paramref name="log"/>.
    /// </summary>
    public void BeforeClosing(Func<CancellationToken, Task> action, Action<string> log) => (lastWords, this.log) = (action, log);

    /// <summary>A failure that names this instrument, and that trying again will not cure.</summary>
    public DeviceException Failure(string message) => new($"{options.Resource}: {message}");

    /// <summary>A failure that names this instrument, and that a fresh connection may cure.</summary>
    public DeviceException TransientFailure(string message) => new($"{options.Resource}: {message}") { IsTransient = true };

    /// <summary>The transient failure for a reply that is not what the last command should bring, such as "a number".</summary>
    public DeviceException Unexpected(string reply, string expected)
    {
        inStep = false;
        return TransientFailure($"the reply{ToCommand("to")} is {Quote(reply)}, not {expected}.");
    }

    /// <summary>Leaves the instrument safe as far as it can still be reached, and closes the connection.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeToClose);
        try
        {
            if (Interlocked.Exchange(ref lastWords, null) is { } action)
            {
                if (!inStep)
                {
                    await ClearAsync(patience.Token);
                }

                await action(patience.Token);
            }
        }
        catch (Exception error) when (error is DeviceException or OperationCanceledException)
        {
            log?.Invoke($"{options.Resource} did not confirm that it stopped. Check that its RF is off and that nothing moves.");
        }
        finally
        {
            await CloseAsync();
        }
    }

    internal Task<byte[]?> TryReadBlockAsync(TimeSpan timeout, CancellationToken cancellation) =>
        ReadAsync(timeout, reader => reader.ReadBlockAsync(cancellation));

    private Task<bool> SendAsync(ReadOnlyMemory<byte> bytes, string? command, CancellationToken cancellation)
    {
        lastCommand = command;
        return GuardAsync(Timeout, () => Deadline.RunAsync(Timeout, Send, cancellation));

        async Task<bool> Send(CancellationToken token)
        {
            ITransport open = transport ?? throw new IOException("the connection is closed");
            await open.SendAsync(bytes, Timeout, token);
            return true;
        }
    }

    private Task<T> ReadAsync<T>(TimeSpan timeout, Func<ReplyReader, Task<T>> read) => inStep
        ? GuardAsync(timeout, () => read(replies!.Within(timeout)))
        : throw TransientFailure("an earlier exchange failed, so the next reply cannot be trusted.");

    private async Task<bool> DrainAsync(CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                replies!.Discard();
                await replies.Within(Quiet).FillAsync(null, cancellation);
            }
        }
        catch (TimeoutException)
        {
            return true;
        }
    }

    private async Task<T> GuardAsync<T>(TimeSpan timeout, Func<Task<T>> operation)
    {
        try
        {
            return await operation();
        }
        catch (OperationCanceledException)
        {
            inStep = false;
            throw;
        }
        catch (Exception error) when (error is TimeoutException or IOException)
        {
            inStep = false;
            string problem = error switch
            {
                TimeoutException => $"no answer{ToCommand("to")} within {Quantity.Format(timeout.TotalSeconds, "s")}. "
                    + "Check the instrument, or raise 'timeout'",
                EndOfStreamException => $"the instrument closed the connection{ToCommand("after")}",
                _ => error.Message.TrimEnd('.'),
            };
            throw new DeviceException($"{options.Resource}: {problem}.", error) { IsTransient = true };
        }
    }

    private string ToCommand(string preposition) => lastCommand is null ? "" : $" {preposition} {Quote(lastCommand)}";

    private async Task CloseAsync()
    {
        inStep = false;
        if (Interlocked.Exchange(ref transport, null) is { } open)
        {
            await open.DisposeAsync();
        }
    }
}
