using System.Buffers.Binary;
using System.Text;

namespace ElaaLab.Formats.Numpy;

/// <summary>An array, or one field of an array of records: its type, such as &lt;c16, its own shape, and its offset in a record.</summary>
internal sealed record NpyField(string? Name, string Type, long[] Shape, long Offset);

/// <summary>The header of an .npy file, which is a Python dictionary as text. Nothing in it is ever run.</summary>
internal sealed partial record NpyHeader(long Length, long[] Shape, bool IsFortran, NpyField[] Fields, long RecordSize)
{
    /// <summary>NumPy itself refuses headers above 10,000 bytes.</summary>
    private const int MaxLength = 1 << 16, MaxRank = 16;

    private const string Type = @"[<>|=][a-zA-Z][0-9]{0,6}(?:\[\w+\])?", Tuple = @"\((?<shape>[0-9L, ]*)\)";

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool IsPickled => Fields.Any(part => part.Type[1] == 'O');

    public double DataLength => Shape.Aggregate((double)RecordSize, (bytes, length) => bytes * length);

    /// <summary>Null if the header is damaged, or describes records within records.</summary>
    public static NpyHeader? Read(Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        int known = stream.ReadAtLeast(start[..8], 8, false) == 8 && start[6] > 1 ? 12 : 10;
        if (stream.ReadAtLeast(start[8..known], known - 8, false) < known - 8 || !start.StartsWith(Magic) || start[6] is < 1 or > 3
            || BinaryPrimitives.ReadUInt32LittleEndian(start[8..]) is not (<= MaxLength and var length))
        {
            return null;
        }

        byte[] bytes = new byte[length];
        string text = stream.ReadAtLeast(bytes, bytes.Length, false) == length
            ? (start[6] == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Replace('"', '\'')
            : "";
        Match described = Description().Match(text), order = Order().Match(text), shape = ShapeOfAll().Match(text);
        if (!described.Success || !order.Success || !shape.Success || Lengths(shape.Groups[1].Value) is not { } lengths)
        {
            return null;
        }

        var fields = new List<NpyField>();
        double offset = 0;
        foreach (Match part in Field().Matches(described.Groups[1].Value))
        {
            string type = part.Groups["type"].Value;
            if (Lengths(part.Groups["shape"].Value) is not { } own)
            {
                return null;
            }

            fields.Add(new(part.Groups["name"] is { Success: true } name ? name.Value : null, type, own, (long)offset));
            offset += own.Aggregate((double)SizeOf(type), (size, count) => size * count);
        }

        return offset < int.MaxValue ? new(known + length, lengths, order.Groups[1].Value == "True", [.. fields], (long)offset) : null;
    }

    /// <summary>The bytes of one value. Unicode has four for each character.</summary>
    public static int SizeOf(string type) =>
        (int.TryParse(type[2..].Split('[')[0], out int size) ? size : 8) * (type[1] == 'U' ? 4 : 1);

    private static long[]? Lengths(string tuple) =>
        Lists.Split(tuple).Select(text => long.TryParse(text.TrimEnd('L'), out long length) ? length : -1).ToArray() is var lengths
            && lengths.Length <= MaxRank && lengths.All(length => length is >= 0 and < 1L << 40) ? lengths : null;

    [GeneratedRegex($@"'descr': *('{Type}'|\[(?: *\('[^']*', *'{Type}'(?:, *\([0-9L, ]*\))?\),?)+\])", RegexOptions.NonBacktracking)]
    private static partial Regex Description();

    [GeneratedRegex($@"(?:\('(?<name>[^']*)', *|^)'(?<type>{Type})'(?:, *{Tuple})?", RegexOptions.NonBacktracking)]
    private static partial Regex Field();

    [GeneratedRegex("'fortran_order': *(True|False)", RegexOptions.NonBacktracking)]
    private static partial Regex Order();

    [GeneratedRegex($"'shape': *{Tuple}", RegexOptions.NonBacktracking)]
    private static partial Regex ShapeOfAll();
}
