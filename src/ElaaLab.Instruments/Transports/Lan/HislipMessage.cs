using System.Buffers.Binary;
using System.Text;

namespace ElaaLab.Instruments.Transports.Lan;

internal enum HislipType : byte
{
    Initialize = 0,
    InitializeResponse = 1,
    FatalError = 2,
    Error = 3,
    Data = 6,
    DataEnd = 7,
    DeviceClearComplete = 8,
    DeviceClearAcknowledge = 9,
    AsyncMaximumMessageSize = 15,
    AsyncMaximumMessageSizeResponse = 16,
    AsyncInitialize = 17,
    AsyncInitializeResponse = 18,
    AsyncDeviceClear = 19,
    AsyncDeviceClearAcknowledge = 23,
}

internal readonly record struct HislipMessage(HislipType Type, byte Control = 0, uint Parameter = 0, ReadOnlyMemory<byte> Payload = default)
{
    private const int HeaderSize = 16;

    /// <summary>Reads a message, and turns the server's error messages into exceptions.</summary>
    public static async Task<HislipMessage> ReadAsync(Stream channel, CancellationToken cancellation)
    {
        byte[] header = await channel.ReadBytesAsync(HeaderSize, cancellation);
        ulong length = BinaryPrimitives.ReadUInt64BigEndian(header.AsSpan(8));
        if (header is not [(byte)'H', (byte)'S', ..] || length > ReplyReader.MaxReply)
        {
            throw new IOException("the reply is not HiSLIP. For a raw socket, end the resource with ::PORT::SOCKET");
        }

        byte[] payload = await channel.ReadBytesAsync((int)length, cancellation);
        var message = new HislipMessage((HislipType)header[2], header[3], BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4)), payload);
        return message.Type is HislipType.FatalError or HislipType.Error
            ? throw new IOException($"HiSLIP error {message.Control}, {Instrument.Quote(Encoding.Latin1.GetString(payload))}")
            : message;
    }

    public async Task SendAsync(Stream channel, CancellationToken cancellation)
    {
        byte[] bytes = [(byte)'H', (byte)'S', (byte)Type, Control, .. new byte[HeaderSize - 4], .. Payload.Span];
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), Parameter);
        BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(8), (ulong)Payload.Length);
        await channel.WriteAsync(bytes, cancellation);
    }

    /// <summary>Sends this, and waits for one type of answer. Service requests and old data before it are dropped.</summary>
    public async Task<HislipMessage> ExchangeAsync(Stream channel, HislipType answer, CancellationToken cancellation)
    {
        await SendAsync(channel, cancellation);
        while (true)
        {
            HislipMessage message = await ReadAsync(channel, cancellation);
            if (message.Type == answer)
            {
                return message;
            }
        }
    }

    /// <summary>The largest payload in a message of this size, header included.</summary>
    public static int PayloadWithin(ulong messageSize) => (int)Math.Clamp(messageSize, HeaderSize + 1, Transport.MaxChunk) - HeaderSize;
}
