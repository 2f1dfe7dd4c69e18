using System.IO.Compression;
using System.IO.Hashing;

namespace ElaaLab.Formats.Numpy;

/// <summary>
/// The array of an .npy file, or those of an .npz file, which is a zip archive of such. Pickled objects are never loaded.
/// </summary>
internal sealed class NumpyFile : ArrayFile
{
    private const int MaxArrays = 200_000;

    /// <summary>Deflate shrinks data by 1032 at most.</summary>
    private const int MaxExpansion = 1100;

    private readonly Stream stream;
    private readonly List<SourceArray> arrays = [];
    private FileStream? unpacked;

    private NumpyFile(string path)
        : base(path) => stream = InputFile.Open(path);

    public override string Kind => "NumPy";

    public override IReadOnlyList<SourceArray> Arrays => arrays;

    public static new bool IsOne(string path)
    {
        using Stream stream = InputFile.Open(path);
        return IsArray(stream) || (path.EndsWith(".npz", StringComparison.OrdinalIgnoreCase) && stream.ReadByte() == 'P');
    }

    public static NumpyFile Load(string path) => Ownership.Transfer(new NumpyFile(path), file =>
    {
        if (IsArray(file.stream))
        {
            string name = System.IO.Path.GetFileNameWithoutExtension(path).Replace('@', '_');
            file.Add($"/{(name.Length > 0 ? name : "array")}", NpyHeader.Read(file.stream), file.stream.Length, new((file.stream, 0)));
        }
        else
        {
            file.Guarded(file.ReadArchive);
        }

        return file is { arrays: [], Notes: [var problem, ..] } ? throw new InputException(problem) : file;
    });

    protected override void Close()
    {
        stream.Dispose();
        unpacked?.Dispose();
    }

    private static bool IsArray(Stream stream)
    {
        Span<byte> start = stackalloc byte[NpyHeader.Magic.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start.SequenceEqual(NpyHeader.Magic);
    }

    private InputException Damaged() =>
        new($"{Path} is damaged or cut short, or holds records within records. Save it again with numpy.savez.");

    private void Guarded(Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            throw Damaged();
        }
    }

    private void ReadArchive()
    {
        foreach (ZipArchiveEntry entry in new ZipArchive(stream).Entries.Where(
            entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)))
        {
            using Stream packed = entry.Length <= MaxExpansion * stream.Length ? entry.Open() : throw Damaged();
            Add("/" + entry.FullName[..^".npy".Length], NpyHeader.Read(packed), entry.Length, new(() => Unpack(entry)));
        }
    }

    private void Add(string path, NpyHeader? header, long length, Lazy<(Stream Stream, long Start)> place)
    {
        if (header is { IsPickled: true })
        {
            Notes.Add(
                $"{Path}: {path} holds pickled Python objects, which are not read. Save plain arrays of numbers, as numpy.stack gives.");
            return;
        }

        if (header is null || header.Length + header.DataLength != length)
        {
            throw header?.Length + header?.DataLength < length
                ? new InputException(
                    $"{Path} has more bytes than {path} takes, as after several saves to one file. Save them with numpy.savez.")
                : Damaged();
        }

        arrays.AddRange(header.Fields.Where(field => field.Name != "")
            .Select(field => NpyValues.Of(field.Name is null ? path : $"{path}/{field.Name}", header, field, place)));
        if (arrays.Count > MaxArrays)
        {
            throw new InputException($"{Path} is past the limit of {MaxArrays} arrays.");
        }
    }

    /// <summary>A member of an archive cannot be read in pieces, so it is unpacked to disk when it is first read, and checked.</summary>
    private (Stream Stream, long Start) Unpack(ZipArchiveEntry entry)
    {
        unpacked ??= ScratchFile.In(System.IO.Path.GetTempPath());
        long start = unpacked.Seek(0, SeekOrigin.End);
        var checksum = new Crc32();
        Guarded(() =>
        {
            using Stream packed = entry.Open();
            packed.CopyTo(unpacked);
        });
        unpacked.Position = start;
        checksum.Append(unpacked);
        return unpacked.Length - start == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? (unpacked, start)
            : throw Damaged();
    }
}
