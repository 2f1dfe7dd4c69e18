using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace ElaaLab.Instruments;

/// <summary>Decodes SCPI's numbers. Each method gives null for what is not numbers.</summary>
internal static class ScpiNumbers
{
    private const string Separators = ", \t\r\n";

    public static double[]? Parse(string text)
    {
        var numbers = new List<double>();
        foreach (Range field in text.AsSpan().SplitAny(Separators))
        {
            if (double.TryParse(text.AsSpan(field), NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            {
                numbers.Add(Meaning(number));
            }
            else if (!text.AsSpan(field).IsEmpty)
            {
                return null;
            }
        }

        return [.. numbers];
    }

    public static double[]? Decode(byte[] block, DataFormat format)
    {
        if (format == DataFormat.Ascii)
        {
            return Parse(Encoding.Latin1.GetString(block));
        }

        int width = format is DataFormat.Real32LittleEndian or DataFormat.Real32BigEndian ? sizeof(float) : sizeof(double);
        double[] numbers = new double[block.Length / width];
        for (int i = 0; i < numbers.Length; i++)
        {
            ReadOnlySpan<byte> bytes = block.AsSpan(i * width, width);
            numbers[i] = Meaning(format switch
            {
                DataFormat.Real32LittleEndian => BinaryPrimitives.ReadSingleLittleEndian(bytes),
                DataFormat.Real32BigEndian => BinaryPrimitives.ReadSingleBigEndian(bytes),
                DataFormat.Real64LittleEndian => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
                _ => BinaryPrimitives.ReadDoubleBigEndian(bytes),
            });
        }

        return block.Length % width == 0 ? numbers : null;
    }

    /// <summary>SCPI writes 9.91E37 for "not a number", and ±9.9E37 for infinity.</summary>
    private static double Meaning(double number) => Math.Abs(number) switch
    {
        > 9.905e37 and < 9.915e37 => double.NaN,
        > 9.895e37 and <= 9.905e37 => double.CopySign(double.PositiveInfinity, number),
        _ => number,
    };
}
