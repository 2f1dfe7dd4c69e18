using System.Buffers.Binary;

namespace ElaaLab.Emulators.Links;

/// <summary>The server's side of ONC RPC over TCP.</summary>
internal static class Rpc
{
    private const uint LastFragment = 1u << 31, NoSuchProgram = 1;

    public static async Task ServeAsync(Wire wire, uint program, Func<uint, Xdr, Task<byte[]>> answer, CancellationToken cancellation)
    {
        while (true)
        {
            var call = new Xdr(await ReadRecordAsync(wire, cancellation));
            uint[] header = call.Words(6);
            for (int credentials = 0; credentials < 2; credentials++)
            {
                call.Word();
                call.Bytes();
            }

            byte[] results = header[3] == program ? await answer(header[5], call) : [];
            byte[] accepted = Xdr.Pack(
                [LastFragment | (uint)(24 + results.Length), header[0], 1, 0, 0, 0, header[3] == program ? 0 : NoSuchProgram]);
            await wire.WriteAsync((byte[])[.. accepted, .. results], cancellation);
        }
    }

    private static async Task<byte[]> ReadRecordAsync(Wire wire, CancellationToken cancellation)
    {
        List<byte> record = [];
        for (uint mark = 0; mark < LastFragment && record.Count <= Wire.MaxMessage;)
        {
            mark = await wire.ReadWordAsync(cancellation);
            record.AddRange(await wire.ReadAsync(mark % LastFragment, cancellation));
        }

        return [.. record];
    }
}

/// <summary>Big-endian words, and strings of bytes padded to whole words.</summary>
internal sealed class Xdr(byte[] data)
{
    private int position;

    public static byte[] Pack(uint[] words, byte[]? bytes = null)
    {
        uint[] all = bytes is null ? words : [.. words, (uint)bytes.Length];
        byte[] packed = new byte[4 * (all.Length + (((bytes?.Length ?? 0) + 3) / 4))];
        foreach (var (index, word) in all.Index())
        {
            BinaryPrimitives.WriteUInt32BigEndian(packed.AsSpan(4 * index), word);
        }

        bytes?.CopyTo(packed, 4 * all.Length);
        return packed;
    }

    public uint Word() => BinaryPrimitives.ReadUInt32BigEndian(Next(4));

    public uint[] Words(int count) => [.. Enumerable.Range(0, count).Select(_ => Word())];

    public byte[] Bytes() => Next(Word());

    private byte[] Next(uint count)
    {
        byte[] field = position + count <= data.Length
            ? data[position..(position + (int)count)]
            : throw new IOException("The call is too short.");
        position += (field.Length + 3) / 4 * 4;
        return field;
    }
}
