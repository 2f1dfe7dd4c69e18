using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace ElaaLab.Formats.Matlab;

/// <summary>
/// The arrays in a MAT-file of level 5, which is what MATLAB saves without -v7.3, what SciPy saves, and what <c>export</c> writes.
/// </summary>
internal sealed class MatFile : ArrayFile
{
    /// <summary>Limits on the tree of structs, far above real use.</summary>
    private const int MaxDepth = 64, MaxObjects = 200_000;

    private readonly Stream stream;
    private readonly List<SourceArray> arrays = [];
    private readonly Dictionary<string, string> texts = [];
    private FileStream? unpacked;
    private int objects;

    private MatFile(string path)
        : base(path) => stream = InputFile.Open(path);

    public override string Kind => "MATLAB 5";

    public override bool IsMatlab => true;

    public override IReadOnlyList<SourceArray> Arrays => field ??= [.. arrays.Select(array => array with
    {
        Units = texts.GetValueOrDefault(array.Path + MatFormat.UnitsSuffix),
        Labels = Lists.Split(texts.GetValueOrDefault(array.Path + MatFormat.AxesSuffix)) is var names
            && names.Length == array.Shape.Length
            ? Listed(names)
            : array.Labels,
    })];

    public static new bool IsOne(string path)
    {
        using Stream stream = InputFile.Open(path);
        return IsBigEndian(stream) is not null;
    }

    public static MatFile Load(string path) => Ownership.Transfer(new MatFile(path), file =>
    {
        file.ReadVariables();
        return file;
    });

    /// <summary>The first axis varies fastest in the file, and MATLAB and SciPy both list it first.</summary>
    public override T[] Listed<T>(T[] axes) => [.. axes.Reverse()];

    protected override void Close()
    {
        stream.Dispose();
        unpacked?.Dispose();
    }

    /// <summary>Null if the header is not that of level 5.</summary>
    private static bool? IsBigEndian(Stream stream)
    {
        Span<byte> header = stackalloc byte[MatFormat.HeaderBytes];
        stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        return header switch { [.., 0, 1, (byte)'I', (byte)'M'] => false, [.., 1, 0, (byte)'M', (byte)'I'] => true, _ => null };
    }

    /// <summary>Reads the real or the imaginary parts, which lie one after the other.</summary>
    private static BoxSource Plane(MatElements elements, MatElement plane, long[] shape, BoxSource? real)
    {
        var (size, decode) = elements.NumberType(plane);
        if (plane.Length != shape.Aggregate((double)size, (bytes, length) => bytes * length))
        {
            throw elements.Damaged();
        }

        return (start, count, values) =>
        {
            real?.Invoke(start, count, values);
            byte[] stored = ArrayPool<byte>.Shared.Rent(values.Length * size);
            Boxes.Read(elements.Read, plane.Start, shape, size, start, count, stored);
            for (int i = 0; i < values.Length; i++)
            {
                double number = decode(stored.AsSpan(i * size, size));
                values[i] = real is null ? new(number, 0) : new(values[i].Real, number);
            }

            ArrayPool<byte>.Shared.Return(stored);
        };
    }

    private static IEnumerable<string> FieldNames(MatElements elements, MatElement width, MatElement names) =>
        elements.Bytes(names).Chunk((int)Math.Clamp(elements.Integers(width).FirstOrDefault(), 1, int.MaxValue))
            .Select(name => Encoding.UTF8.GetString(name).Split('\0')[0]);

    private void ReadVariables()
    {
        bool bigEndian = IsBigEndian(stream) == true;
        var elements = new MatElements(Path, stream, bigEndian);
        for (long place = MatFormat.HeaderBytes, end = stream.Length; place < end;)
        {
            MatElement element = elements.At(place, end);
            place = element.Next;
            if (element.Type != MatType.Compressed)
            {
                arrays.AddRange(ReadMatrix(elements, element, null, 0));
                continue;
            }

            // A compressed variable cannot be read in pieces, so it is unpacked to disk.
            unpacked ??= ScratchFile.In(System.IO.Path.GetTempPath());
            long start = unpacked.Seek(0, SeekOrigin.End);
            Unpack(elements, element);
            var inner = new MatElements(Path, unpacked, bigEndian);
            arrays.AddRange(ReadMatrix(inner, inner.At(start, unpacked.Length), null, 0));
        }
    }

    private void Unpack(MatElements elements, MatElement element)
    {
        try
        {
            stream.Position = element.Start;
            using var inflated = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
            inflated.CopyTo(unpacked!);
        }
        catch (InvalidDataException)
        {
            throw elements.Damaged();
        }
    }

    /// <summary>The array that a variable is, or those that its cells or fields hold. Only a variable brings its own path.</summary>
    private SourceArray[] ReadMatrix(MatElements elements, MatElement matrix, string? path, int depth)
    {
        if (depth > MaxDepth || ++objects > MaxObjects)
        {
            throw new InputException(
                $"{Path} is past the limit of {MaxDepth} nested structs or {MaxObjects} arrays. "
                    + "Save the arrays in a file of their own.");
        }

        if (matrix.Type != MatType.Matrix || matrix.Length == 0)
        {
            return [];
        }

        long place = matrix.Start;
        MatElement Next()
        {
            MatElement part = elements.At(place, matrix.Start + matrix.Length);
            place = part.Next;
            return part;
        }

        long flags = elements.Integers(Next()).FirstOrDefault();
        var kind = (MatClass)(flags & 0xFF);
        if (!Enum.IsDefined(kind))
        {
            return [];
        }

        long[] shape = Listed(elements.Integers(Next()));
        string own = elements.Text(Next());
        path = shape.Length <= 32 && shape.All(length => length >= 0) ? path ?? $"/{own}" : throw elements.Damaged();
        var array = new SourceArray(path, shape, kind == MatClass.Char ? "text" : kind.ToString().ToLowerInvariant());
        if (kind is MatClass.Cell or MatClass.Struct)
        {
            string[] paths = kind == MatClass.Cell ? [path] : [.. FieldNames(elements, Next(), Next()).Select(name => $"{path}/{name}")];
            SourceArray[][] cells = [.. Enumerable.Range(0, paths.Length == 0 ? 0 : (int)Math.Min(array.Count, MaxObjects + 1))
                .Select(_ => paths.SelectMany(inner => ReadMatrix(elements, Next(), inner, depth + 1)).ToArray())];
            return kind == MatClass.Struct && cells is [var only] ? only : [.. CellStack.Of(path, shape, cells).DefaultIfEmpty(array)];
        }

        if (kind >= MatClass.Double && !shape.Contains(0))
        {
            BoxSource real = Plane(elements, Next(), shape, null);
            array = (flags & MatFormat.ComplexFlag) == 0
                ? array with { Read = real }
                : array with { Read = Plane(elements, Next(), shape, real), IsComplex = true, Type = $"complex {array.Type}" };
        }
        else if (kind == MatClass.Char && shape is [> 0 and < 1000, 1])
        {
            texts[path] = elements.Text(Next());
        }

        return [array];
    }
}
