using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>One of SigMF's complex datatypes. Integers are read as a share of their full scale.</summary>
/// <param name="Kind">f for floating point, i for signed, u for offset binary.</param>
/// <param name="Width">The bytes in I or in Q.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal sealed partial record SampleType(char Kind, int Width, bool BigEndian)
{
    /// <summary>What a stored value is divided by.</summary>
    public double Scale { get; } = Kind == 'f' ? 1 : 1L << ((8 * Width) - 1);

    /// <summary>The greatest value that an integer type holds, once scaled.</summary>
    public double? FullScale => Kind == 'f' ? null : (Scale - 1) / Scale;

    public static SampleType? Parse(string name)
    {
        Match match = Form().Match(name.Trim().ToLowerInvariant());
        return match.Groups["type"].Value is [var kind, .. var bits]
            ? new(kind, int.Parse(bits, CultureInfo.InvariantCulture) / 8, BigEndian: match.Groups["order"].Value == "_be")
            : null;
    }

    public double Read(ReadOnlySpan<byte> stored)
    {
        // With the value in the top bytes of a word, its sign is the word's sign whatever its width.
        Span<byte> word = stackalloc byte[sizeof(long)];
        stored[..Width].CopyTo(BigEndian ? word : word[^Width..]);
        long bits = BigEndian ? BinaryPrimitives.ReadInt64BigEndian(word) : BinaryPrimitives.ReadInt64LittleEndian(word);
        return (Kind, Width) switch
        {
            ('f', sizeof(float)) => BitConverter.Int32BitsToSingle((int)(bits >> 32)),
            ('f', _) => BitConverter.Int64BitsToDouble(bits),
            ('i', _) => bits / -(double)long.MinValue,
            _ => (bits ^ long.MinValue) / -(double)long.MinValue,
        };
    }

    [GeneratedRegex("^c(?<type>f32|f64|[iu](8|16|32))(?<order>_le|_be)?$")]
    private static partial Regex Form();
}
