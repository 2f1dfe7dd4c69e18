using System.Buffers.Binary;
using System.Collections.Concurrent;

namespace ElaaLab.Emulators.Links;

/// <summary>HiSLIP 1.0 in synchronised mode. It checks the client's message ids, and its word that each reply was read.</summary>
internal sealed class HislipServer(ScpiDevice device)
{
    private const uint FirstId = 0xFFFF_FF00;
    private const int LargestMessage = 4096;

    private readonly ConcurrentDictionary<uint, Session> sessions = new();
    private int lastSession;

    private enum Kind : byte
    {
        Initialize = 0,
        Fatal = 2,
        Error = 3,
        Data = 6,
        DataEnd = 7,
        ClearComplete = 8,
        MaximumSize = 15,
        AsyncInitialize = 17,
        AsyncClear = 19,
        Status = 21,
        AsyncClearAcknowledge = 23,
    }

    public static TcpServer Serve(ScpiDevice device) => new("TCPIP::{0}::hislip0,{1}::INSTR", new HislipServer(device).ServeAsync);

    private static async Task<Message> ReadAsync(Wire wire, CancellationToken cancellation)
    {
        byte[] head = await wire.ReadAsync(16, cancellation);
        long length = head is [(byte)'H', (byte)'S', ..]
            ? BinaryPrimitives.ReadInt64BigEndian(head.AsSpan(8))
            : throw new IOException("This is not HiSLIP.");
        return new(
            (Kind)head[2], head[3], BinaryPrimitives.ReadUInt32BigEndian(head.AsSpan(4)), await wire.ReadAsync(length, cancellation));
    }

    private static Task SendAsync(Wire wire, Kind kind, uint parameter, byte[] payload, CancellationToken cancellation) =>
        wire.WriteAsync((byte[])[.. "HS"u8, (byte)kind, 0, .. Xdr.Pack([parameter, 0, (uint)payload.Length]), .. payload], cancellation);

    private static async Task ControlAsync(Wire wire, Session session, CancellationToken stop)
    {
        // Most requests are answered by the next type up.
        await SendAsync(wire, Kind.AsyncInitialize + 1, 0, [], stop);
        while (true)
        {
            Message request = await ReadAsync(wire, stop);
            session.LargestReply = request is { Kind: Kind.MaximumSize, Payload.Length: 8 }
                ? (int)Math.Clamp(BinaryPrimitives.ReadUInt64BigEndian(request.Payload), 17, int.MaxValue)
                : session.LargestReply;
            if (request.Kind == Kind.AsyncClear)
            {
                await session.Cleared.CancelAsync();
            }

            await (request.Kind switch
            {
                Kind.MaximumSize => SendAsync(wire, request.Kind + 1, 0, Xdr.Pack([0, LargestMessage]), stop),
                Kind.Status => SendAsync(wire, request.Kind + 1, 0, [], stop),
                Kind.AsyncClear => SendAsync(wire, Kind.AsyncClearAcknowledge, 0, [], stop),
                _ => SendAsync(wire, Kind.Error, 0, "Unrecognized message type"u8.ToArray(), stop),
            });
        }
    }

    private async Task ServeAsync(Wire wire, CancellationToken stop)
    {
        Message first = await ReadAsync(wire, stop);
        if (first.Kind == Kind.AsyncInitialize && sessions.TryRemove(first.Parameter, out Session? known))
        {
            try
            {
                await ControlAsync(wire, known, stop);
            }
            finally
            {
                await known.Cleared.CancelAsync();
            }
        }
        else if (first.Kind == Kind.Initialize && first.Payload.AsSpan().SequenceEqual("hislip0"u8))
        {
            uint number = (ushort)Interlocked.Increment(ref lastSession);
            Session session = sessions[number] = new();
            await SendAsync(wire, Kind.Initialize + 1, 0x0100_0000 | number, [], stop);
            await TalkAsync(wire, session, stop);
        }

        await SendAsync(wire, Kind.Fatal, 0, "Invalid sub-address, sequence or size"u8.ToArray(), stop);
    }

    /// <summary>Serves the synchronous channel, until the client breaks the rules.</summary>
    private async Task TalkAsync(Wire wire, Session session, CancellationToken stop)
    {
        var (text, expectedId, replied, interrupts) = (new StringBuilder(), FirstId, false, false);
        while (true)
        {
            Message message = await ReadAsync(wire, stop);
            if (message.Kind == Kind.ClearComplete)
            {
                (session.Cleared, expectedId, replied) = (new(), FirstId, false);
                text.Clear();
                await SendAsync(wire, message.Kind + 1, 0, [], stop);
                continue;
            }

            if (message.Kind is not (Kind.Data or Kind.DataEnd) || message.Parameter != expectedId
                || message.Payload.Length > LargestMessage || text.Length > Wire.MaxMessage)
            {
                return;
            }

            (expectedId, interrupts, replied) = (unchecked(expectedId + 2), interrupts || (replied && message.Control == 0), false);
            text.Append(Encoding.Latin1.GetString(message.Payload));
            if (message.Kind == Kind.DataEnd)
            {
                (replied, interrupts) = (await AnswerAsync(wire, session, text.ToString(), message.Parameter, interrupts), false);
                text.Clear();
            }
        }
    }

    private async Task<bool> AnswerAsync(Wire wire, Session session, string message, uint id, bool interrupts)
    {
        try
        {
            Reply? reply = await device.RespondAsync(message, interrupts, session.Cleared.Token);
            byte[][] pieces = reply is { DropsLink: true }
                ? throw new IOException("The link is dropped on purpose.")
                : [.. (reply?.Bytes ?? []).Chunk(session.LargestReply - 16)];
            foreach (var (index, piece) in pieces.Index())
            {
                await SendAsync(wire, index == pieces.Length - 1 ? Kind.DataEnd : Kind.Data, id, piece, CancellationToken.None);
            }

            return reply is not null;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private sealed record Message(Kind Kind, byte Control, uint Parameter, byte[] Payload);

    private sealed class Session
    {
        public CancellationTokenSource Cleared { get; set; } = new();

        public int LargestReply { get; set; } = 1 << 20;
    }
}
