using System.Runtime.InteropServices;
using System.Text;

namespace ElaaLab.Formats.Matlab;

/// <summary>
/// Writes a MAT-file of level 5, the one format that MATLAB's load, Octave and SciPy all open. Shapes are as MATLAB lists them.
/// </summary>
internal sealed class MatWriter
{
    /// <summary>MATLAB reads variables of up to 2 GiB in this format.</summary>
    public const long MaxComplexValues = (int.MaxValue - 1024) / 16;

    private readonly Stream stream;

    public MatWriter(Stream stream)
    {
        this.stream = stream;
        stream.Write(Encoding.ASCII.GetBytes($"MATLAB 5.0 MAT-file, written by {Software.NameAndVersion}".PadRight(116)[..116]));
        stream.Write(new byte[8]);
        Write<short>(0x0100, ('M' << 8) | 'I');
    }

    /// <summary>Writes real numbers, given with the first axis varying fastest.</summary>
    public void Numbers(string name, int[] shape, double[] values)
    {
        Begin(name, (int)MatClass.Double, shape, 8L * values.Length);
        Element<double>(MatType.Double, values);
    }

    public void Text(string name, string text)
    {
        Begin(name, (int)MatClass.Char, [1, text.Length], 2L * text.Length);
        Element<char>(MatType.Utf16, text);
    }

    /// <summary>Writes complex numbers that arrive in any order, numbered with the first axis varying fastest.</summary>
    public void Complexes(string name, int[] shape, Action<SampleSink> copy)
    {
        long bytes = shape.Aggregate(8L, (size, length) => size * length);
        Begin(name, (int)MatClass.Double | MatFormat.ComplexFlag, shape, bytes, bytes);
        long[] planes = [stream.Position + 8, stream.Position + 16 + bytes];
        foreach (long plane in planes)
        {
            stream.Position = plane - 8;
            Write((int)MatType.Double, (int)bytes);
        }

        double[] parts = [];
        copy((first, samples) =>
        {
            parts = parts.Length < samples.Length ? new double[samples.Length] : parts;
            ReadOnlySpan<double> interleaved = MemoryMarshal.Cast<Complex, double>(samples);
            for (int part = 0; part < 2; part++)
            {
                for (int i = 0; i < samples.Length; i++)
                {
                    parts[i] = interleaved[(2 * i) + part];
                }

                stream.Position = planes[part] + (8 * first);
                Write<double>(parts.AsSpan(0, samples.Length));
            }
        });
        stream.Position = planes[1] + bytes;
    }

    private void Begin(string name, int flags, int[] shape, params long[] contentBytes)
    {
        long[] parts = [8, 4 * shape.Length, name.Length, .. contentBytes];
        Write((int)MatType.Matrix, checked((int)parts.Sum(bytes => 8 + MatFormat.Padded(bytes))));
        Element<int>(MatType.UInt32, [flags, 0]);
        Element<int>(MatType.Int32, shape);
        Element<byte>(MatType.Int8, Encoding.ASCII.GetBytes(name));
    }

    private void Element<T>(MatType type, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        int bytes = MemoryMarshal.AsBytes(values).Length;
        Write((int)type, bytes);
        Write(values);
        stream.Write(new byte[MatFormat.Padded(bytes) - bytes]);
    }

    /// <summary>Values go out in this machine's byte order, which the last two bytes of the header declare.</summary>
    private void Write<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(values));
}
