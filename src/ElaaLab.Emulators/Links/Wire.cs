using System.Buffers.Binary;

namespace ElaaLab.Emulators.Links;

/// <summary>The instrument's end of a byte stream. When the client has gone, reading throws <see cref="IOException"/>.</summary>
internal abstract class Wire
{
    /// <summary>The longest message that an emulator takes.</summary>
    public const int MaxMessage = 1 << 20;

    private ReadOnlyMemory<byte> unread;

    public abstract Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation);

    /// <summary>Breaks the link, if it is of a kind that can be broken.</summary>
    public virtual void Drop()
    {
    }

    public Task WriteAsync(string text, CancellationToken cancellation) => WriteAsync(Encoding.Latin1.GetBytes(text), cancellation);

    public async ValueTask<byte> ReadByteAsync(CancellationToken cancellation)
    {
        unread = unread.IsEmpty ? await ReceiveAsync(cancellation) : unread;
        byte first = unread.Span[0];
        unread = unread[1..];
        return first;
    }

    public async Task<byte[]> ReadAsync(long count, CancellationToken cancellation)
    {
        byte[] bytes = count is >= 0 and <= MaxMessage ? new byte[count] : throw new IOException("The message is too long.");
        for (int n = 0; n < count; n++)
        {
            bytes[n] = await ReadByteAsync(cancellation);
        }

        return bytes;
    }

    public async Task<uint> ReadWordAsync(CancellationToken cancellation) =>
        BinaryPrimitives.ReadUInt32BigEndian(await ReadAsync(4, cancellation));

    /// <summary>The text before the next terminator.</summary>
    public async Task<string> ReadLineAsync(char terminator, CancellationToken cancellation)
    {
        var line = new StringBuilder();
        for (byte next = await ReadByteAsync(cancellation); next != terminator; next = await ReadByteAsync(cancellation))
        {
            if (line.Append((char)next).Length > MaxMessage)
            {
                throw new IOException("The line is too long.");
            }
        }

        return line.ToString();
    }

    /// <summary>At least one byte.</summary>
    protected abstract ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation);
}

/// <summary>An instrument that talks over a plain stream: a socket or a serial port.</summary>
internal interface IStreamDevice
{
    Task ServeAsync(Wire wire, CancellationToken cancellation);

    /// <summary>Called whenever a client connects, or opens the port.</summary>
    Task GreetAsync(Wire wire, CancellationToken cancellation) => Task.CompletedTask;
}

/// <summary>Where an emulator can be reached, until it is disposed of.</summary>
internal interface IEndpoint : IAsyncDisposable
{
    string Resource { get; }
}
