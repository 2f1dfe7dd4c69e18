using System.Runtime.InteropServices;

namespace ElaaLab.Formats.Import;

/// <summary>
/// Holds a channel between a source, which gives its samples in any order, and the recording, which takes them sweep by sweep.
/// A large one lies in a scratch file. A sample that is never written reads as NaN.
/// </summary>
internal sealed class SampleStore : IDisposable
{
    private const int MostInMemory = 1 << 20, BufferSamples = 1 << 14, SampleBytes = 16;

    /// <summary>Samples are stored with these bits flipped, so that the zeros of a new file are NaN.</summary>
    private static readonly long NaNBits = BitConverter.DoubleToInt64Bits(double.NaN);

    private readonly Stream stream;
    private readonly Complex[] pending = new Complex[BufferSamples];
    private long pendingStart;
    private int pendingCount;

    /// <summary>Makes room for so many samples, beside the file <paramref name="destination"/>.</summary>
    public SampleStore(long samples, string destination)
    {
        stream = samples <= MostInMemory ? new MemoryStream() : ScratchFile.Beside(destination);
        try
        {
            stream.SetLength(samples * SampleBytes);
        }
        catch (ArgumentOutOfRangeException error)
        {
            stream.Dispose();
            throw OutputFile.TooLarge(destination, error);
        }
    }

    public void Write(long first, ReadOnlySpan<Complex> samples)
    {
        while (!samples.IsEmpty)
        {
            if (first != pendingStart + pendingCount || pendingCount == pending.Length)
            {
                Flush();
                pendingStart = first;
            }

            int count = Math.Min(samples.Length, pending.Length - pendingCount);
            samples[..count].CopyTo(pending.AsSpan(pendingCount));
            (pendingCount, first) = (pendingCount + count, first + count);
            samples = samples[count..];
        }
    }

    public void Read(long first, Span<Complex> samples)
    {
        Flush();
        stream.Position = first * SampleBytes;
        stream.ReadExactly(MemoryMarshal.AsBytes(samples));
        Flip(samples);
    }

    public void Dispose() => stream.Dispose();

    private static void Flip(Span<Complex> samples)
    {
        foreach (ref long bits in MemoryMarshal.Cast<Complex, long>(samples))
        {
            bits ^= NaNBits;
        }
    }

    private void Flush()
    {
        Span<Complex> samples = pending.AsSpan(0, pendingCount);
        if (!samples.IsEmpty)
        {
            Flip(samples);
            stream.Position = pendingStart * SampleBytes;
            stream.Write(MemoryMarshal.AsBytes(samples));
            pendingCount = 0;
        }
    }
}
