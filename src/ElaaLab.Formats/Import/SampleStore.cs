using System.Runtime.InteropServices;

namespace ElaaLab.Formats.Import;

/// <summary>
/// Holds a channel between a source, which gives its samples in any order, and the recording, which takes them sweep by sweep.
/// A large one lies in a scratch file. A sample that is never written reads as NaN.
/// </summary>
internal sealed class SampleStore : IDisposable
{
    private const int MostInMemory = 1 << 20, BufferBytes = 1 << 18, SampleBytes = 16;

    /// <summary>Samples are stored with these bits flipped, so that the zeros of a new file are NaN.</summary>
    private static readonly long NaNBits = BitConverter.DoubleToInt64Bits(double.NaN);

    private readonly BufferedStream stream;
    private readonly Complex[] flipped = new Complex[1024];

    /// <summary>Makes room on the disk that is to take the result, as the temporary folder is often small or in memory.</summary>
    public SampleStore(long samples, string destination)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(destination))!;
        stream = new(samples <= MostInMemory ? new MemoryStream() : ScratchFile.In(folder), BufferBytes);
        try
        {
            stream.SetLength(samples * SampleBytes);
        }
        catch (ArgumentOutOfRangeException error)
        {
            Dispose();
            throw OutputFile.TooLarge(destination, error);
        }
    }

    public void Write(long first, ReadOnlySpan<Complex> samples)
    {
        MoveTo(first);
        for (int done = 0; done < samples.Length; done += flipped.Length)
        {
            Span<Complex> part = flipped.AsSpan(0, Math.Min(flipped.Length, samples.Length - done));
            samples.Slice(done, part.Length).CopyTo(part);
            Flip(part);
            stream.Write(MemoryMarshal.AsBytes(part));
        }
    }

    public void Read(long first, Span<Complex> samples)
    {
        MoveTo(first);
        stream.ReadExactly(MemoryMarshal.AsBytes(samples));
        Flip(samples);
    }

    /// <summary>Closes the store without writing what is still in the buffer.</summary>
    public void Dispose() => stream.UnderlyingStream.Dispose();

    private static void Flip(Span<Complex> samples)
    {
        foreach (ref long bits in MemoryMarshal.Cast<Complex, long>(samples))
        {
            bits ^= NaNBits;
        }
    }

    /// <summary>Any move empties the buffer, even one to the same place.</summary>
    private void MoveTo(long sample)
    {
        if (stream.Position != sample * SampleBytes)
        {
            stream.Position = sample * SampleBytes;
        }
    }
}
