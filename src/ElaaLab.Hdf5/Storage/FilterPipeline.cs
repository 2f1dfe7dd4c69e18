using System.IO.Compression;

namespace ElaaLab.Hdf5.Storage;

/// <summary>Undoes the filters that an array's chunks went through: gzip, shuffle, LZF and the Fletcher checksum.</summary>
internal sealed class FilterPipeline
{
    private const int Gzip = 1, Shuffle = 2, Fletcher = 3, Lzf = 32000;

    private static readonly Dictionary<int, string> Others = new()
    {
        [4] = "szip",
        [5] = "n-bit",
        [6] = "scale-offset",
        [307] = "bzip2",
        [32001] = "Blosc",
        [32004] = "LZ4",
        [32008] = "bitshuffle",
        [32013] = "ZFP",
        [32015] = "Zstandard",
        [32026] = "Blosc2",
    };

    private readonly Hdf5Array array;
    private readonly List<(int Id, int Parameter)> filters = [];
    private byte[] input = [], output = [];

    public FilterPipeline(Hdf5Array array, ObjectHeader header)
    {
        this.array = array;
        if (header.First(MessageKind.Filters) is not { } message)
        {
            return;
        }

        bool old = message.Byte() == 1;
        int count = message.Byte();
        for (message.Skip(old ? 6 : 0); filters.Count < count;)
        {
            int id = message.Int(2), nameSize = old || id >= 256 ? message.Int(2) : 0, values = message.Skip(2).Int(2);
            ByteReader parameters = message.Skip(nameSize).Slice(4 * (old ? (values + 1) & ~1 : values));
            filters.Add(id is Gzip or Shuffle or Fletcher or Lzf
                ? (id, id == Shuffle ? Math.Max(1, parameters.Int(4)) : 0)
                : throw array.File.Unsupported($"{array.Path} is packed with the filter {Others.GetValueOrDefault(id, $"number {id}")}"));
        }
    }

    public bool IsEmpty => filters.Count == 0;

    /// <summary>Fills <paramref name="values"/> with a chunk. It is for one thread at a time.</summary>
    public void Decode(Chunk chunk, byte[] values)
    {
        // Room for data that grew when it was packed, and for checksums.
        int room = values.Length + (values.Length / 8) + 1024, length = chunk.Size <= room ? (int)chunk.Size : -1;
        (input, output) = input.Length < room ? (new byte[room], new byte[room]) : (input, output);
        array.File.Read(chunk.Address, input.AsSpan(0, Math.Max(length, 0)));
        for (int f = filters.Count - 1; f >= 0 && length >= 0; f--)
        {
            if ((chunk.SkippedFilters & (1u << f)) == 0)
            {
                length = Undo(filters[f].Id, filters[f].Parameter, length);
                (input, output) = (output, input);
            }
        }

        if (length != values.Length)
        {
            throw array.File.Damaged($"a chunk of {array.Path} does not unpack, or fails its checksum");
        }

        input.AsSpan(0, length).CopyTo(values);
    }

    private static int Unshuffle(ReadOnlySpan<byte> planes, Span<byte> values, int size)
    {
        planes.CopyTo(values);
        for (int plane = 0, count = planes.Length / size; plane < size && count > 0; plane++)
        {
            for (int i = 0; i < count; i++)
            {
                values[(i * size) + plane] = planes[(plane * count) + i];
            }
        }

        return planes.Length;
    }

    /// <summary>
    /// LZF is a series of literal runs and of copies from the output so far, told apart by the top three bits of a control byte.
    /// </summary>
    private static int UnpackLzf(ReadOnlySpan<byte> packed, Span<byte> values)
    {
        int written = 0;
        for (int next = 0; next < packed.Length;)
        {
            int control = packed[next++], kind = control >> 5, operands = kind == 0 ? control + 1 : kind == 7 ? 2 : 1;
            if (operands > packed.Length - next)
            {
                return -1;
            }

            int length = kind == 0 ? operands : kind + 2 + (kind == 7 ? packed[next] : 0);
            int back = kind == 0 ? 0 : ((control & 31) << 8) + packed[next + operands - 1] + 1;
            if (length > values.Length - written || back > written)
            {
                return -1;
            }

            for (int i = 0; i < length; i++, written++)
            {
                values[written] = kind == 0 ? packed[next + i] : values[written - back];
            }

            next += operands;
        }

        return written;
    }

    /// <summary>Turns the input buffer into the output buffer, and gives the new length, or -1 if the data is damaged.</summary>
    private int Undo(int filter, int parameter, int length) => filter switch
    {
        Gzip => Inflate(length),
        Shuffle => Unshuffle(input.AsSpan(0, length), output, parameter),
        Lzf => UnpackLzf(input.AsSpan(0, length), output),
        _ => Checksums.HasFletcher32(input.AsSpan(0, length)) && input.AsSpan(0, length).TryCopyTo(output) ? length - 4 : -1,
    };

    private int Inflate(int length)
    {
        try
        {
            using var stream = new ZLibStream(new MemoryStream(input, 0, length), CompressionMode.Decompress);
            return stream.ReadAtLeast(output, output.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return -1;
        }
    }
}
