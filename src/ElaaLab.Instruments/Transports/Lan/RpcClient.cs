using System.Buffers.Binary;

namespace ElaaLab.Instruments.Transports.Lan;

/// <summary>Calls one ONC RPC program over TCP (RFC 5531).</summary>
internal sealed class RpcClient(Stream stream, uint program, uint version) : IAsyncDisposable
{
    private const uint LastFragment = 0x8000_0000, Call = 0, Reply = 1, RpcVersion = 2;
    private const int MaxRecord = 4 * Transport.MaxChunk;

    private uint lastId;

    /// <summary>Whether a call was abandoned, so that the stream may stand in the middle of a record.</summary>
    public bool IsBusy { get; private set; }

    /// <summary>Calls a procedure whose arguments are words and, where given, a last one of bytes.</summary>
    public async Task<XdrReader> CallAsync(uint procedure, uint[] words, ReadOnlyMemory<byte>? bytes, CancellationToken cancellation)
    {
        IsBusy = true;
        uint id = ++lastId;
        await stream.WriteAsync(Encode([id, Call, RpcVersion, program, version, procedure, 0, 0, 0, 0, .. words], bytes), cancellation);
        XdrReader reply;
        do
        {
            reply = new(await ReadRecordAsync(cancellation));
        }
        while (reply.Word() != id); // Another id answers a call that was given up.

        IsBusy = false;
        return reply.Word() == Reply && reply.Word() == 0 && SkipVerifier(reply).Word() == 0
            ? reply
            : throw new IOException("the server refused the call; it may not speak VXI-11");
    }

    public ValueTask DisposeAsync() => stream.DisposeAsync();

    private static XdrReader SkipVerifier(XdrReader reply)
    {
        reply.Word();
        reply.Bytes();
        return reply;
    }

    private static byte[] Encode(uint[] words, ReadOnlyMemory<byte>? bytes)
    {
        uint[] head = bytes is { } present ? [0, .. words, (uint)present.Length] : [0, .. words];
        byte[] record = new byte[(4 * head.Length) + XdrReader.Padded(bytes?.Length ?? 0)];
        head[0] = LastFragment | (uint)(record.Length - 4);
        for (int i = 0; i < head.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(record.AsSpan(4 * i), head[i]);
        }

        bytes?.CopyTo(record.AsMemory(4 * head.Length));
        return record;
    }

    private async Task<byte[]> ReadRecordAsync(CancellationToken cancellation)
    {
        byte[] record = [];
        uint marker;
        do
        {
            marker = BinaryPrimitives.ReadUInt32BigEndian(await stream.ReadBytesAsync(4, cancellation));
            int length = (int)(marker & ~LastFragment), start = record.Length;
            if (length > MaxRecord - start)
            {
                throw new IOException("the reply is not VXI-11. For a raw socket, end the resource with ::PORT::SOCKET");
            }

            Array.Resize(ref record, start + length);
            await stream.ReadExactlyAsync(record.AsMemory(start), cancellation);
        }
        while (marker < LastFragment);

        return record;
    }
}

/// <summary>Reads the fields of an RPC reply in order.</summary>
internal sealed class XdrReader(ReadOnlyMemory<byte> rest)
{
    public static int Padded(int length) => (length + 3) & ~3;

    public uint Word() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);

    public ReadOnlyMemory<byte> Bytes() => Take(Word());

    private ReadOnlyMemory<byte> Take(uint count)
    {
        ReadOnlyMemory<byte> field = count <= rest.Length ? rest[..(int)count] : throw new IOException("a VXI-11 reply was cut short");
        rest = rest[Math.Min(Padded(field.Length), rest.Length)..];
        return field;
    }
}
