using System.Text.Json.Serialization;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>A SigMF 1.x recording: a metadata file and the samples beside it.</summary>
internal sealed class SigmfRecording
{
    private readonly FileSlice data;
    private string? uncheckedHash;

    private SigmfRecording(FileSlice meta, Func<string, FileSlice?> locate)
    {
        Name = meta.Name;
        Metadata? metadata = meta.ReadJson<Metadata>();
        Global global = metadata?.Global ?? throw Error("it has no 'global' section, so it is not SigMF. Check 'replay'");
        Type = SampleType.Parse(global.Datatype ?? "")
            ?? throw Error($"its core:datatype '{global.Datatype}' is not a complex type such as cf32_le or ci16_le. Save it as one");
        Channels = (global.Channels ?? 1) is >= 1 and <= 1024 and var channels
            ? (int)channels
            : throw Error("its core:num_channels is not between 1 and 1024. Correct it");
        (SampleRate, uncheckedHash) = (global.SampleRate, global.Sha512?.Trim() is [_, ..] hash ? hash : null);
        string dataPath = global.Dataset is [_, ..] name ? Beside(Name, name) : SigmfFiles.Stem(Name) + SigmfFiles.Data;
        data = locate(dataPath) ?? throw Error($"its samples, {dataPath}, are missing. Keep the two files together");
        Segments = Locate(global, metadata.Captures is [_, ..] listed ? [.. listed.Select(entry => entry ?? new())] : [new()]);
    }

    public string Name { get; }

    public SampleType Type { get; }

    public int Channels { get; }

    public double? SampleRate { get; }

    public IReadOnlyList<SigmfSegment> Segments { get; }

    private int FrameSize => 2 * Type.Width * Channels;

    public static string Beside(string path, string name) => Path.Join(Path.GetDirectoryName(path), Path.GetFileName(name));

    public static SigmfRecording Open(string metaPath, Func<string, FileSlice?>? locate = null)
    {
        locate ??= FileSlice.OnDisk;
        return new(locate(metaPath) ?? throw new InputException($"{metaPath}: there is no such file. Check 'replay'."), locate);
    }

    /// <summary>Fills <paramref name="samples"/> with the start of one channel, from 0, of a segment.</summary>
    public void Read(SigmfSegment segment, int channel, Span<Complex> samples)
    {
        if (uncheckedHash is not null && !data.Sha512().Equals(uncheckedHash, StringComparison.OrdinalIgnoreCase))
        {
            throw Error("its samples do not match its core:sha512. Copy them again");
        }

        uncheckedHash = null;
        using FileStream file = data.OpenAt(segment.FirstByte);
        byte[] frame = new byte[FrameSize];
        for (int n = 0; n < samples.Length; n++)
        {
            file.ReadExactly(frame);
            samples[n] = new(Type.Read(frame.AsSpan(2 * channel * Type.Width)), Type.Read(frame.AsSpan(((2 * channel) + 1) * Type.Width)));
            if (!(samples[n].Magnitude < 1e100))
            {
                throw Error($"sample {n} of capture {segment.Number} is not a finite number. Check its core:datatype");
            }
        }
    }

    private SigmfSegment[] Locate(Global global, Entry[] captures)
    {
        // Indices count from core:offset, though some recorders count from the start of each file.
        double offset = captures[0].Start >= global.Offset ? global.Offset.Value : 0, trailing = global.TrailingBytes ?? 0;
        double samples = Math.Floor((data.Length - trailing - captures.Sum(capture => capture.HeaderBytes ?? 0)) / FrameSize);
        double[] starts = [.. captures.Select(capture => (capture.Start ?? 0) - offset), samples];
        if (trailing < 0 || captures.Any(capture => capture.HeaderBytes < 0) || starts[0] < 0
            || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw Error(
                $"its captures must start in rising order within its {Math.Max(0, samples)} samples. "
                + "Check that the data file is whole, and any core:header_bytes and core:trailing_bytes");
        }

        var segments = new SigmfSegment[captures.Length];
        long headers = 0;
        foreach (var (i, capture) in captures.Index())
        {
            headers += (long)(capture.HeaderBytes ?? 0);
            decimal following = i == 0 ? decimal.CreateSaturating(capture.Start ?? 0) : segments[i - 1].Index + segments[i - 1].Length;
            decimal index = Math.Clamp(capture.GlobalIndex ?? following, 0, ulong.MaxValue);
            bool sameStream = i > 0 && (capture.GlobalIndex is not null || capture.HeaderBytes > 0) && index >= following
                && (capture.Frequency ?? segments[i - 1].Frequency) == segments[i - 1].Frequency;
            segments[i] = new(i + 1, headers + ((long)starts[i] * FrameSize), (long)starts[i + 1] - (long)starts[i], index)
            {
                Frequency = capture.Frequency ?? (sameStream ? segments[i - 1].Frequency : null),
                StatesIndex = capture.GlobalIndex is not null,
                Lost = sameStream ? index - following : null,
            };
        }

        return segments;
    }

    private InputException Error(string problem) => new($"{Name}: {problem}.");

    /// <summary>Counts are read as real numbers, since NumPy and MATLAB often write 0.0.</summary>
    private sealed record Metadata(Global? Global, Entry?[]? Captures);

    private sealed record Global(
        [property: JsonPropertyName("core:datatype")] string? Datatype,
        [property: JsonPropertyName("core:sample_rate")] double? SampleRate,
        [property: JsonPropertyName("core:sha512")] string? Sha512,
        [property: JsonPropertyName("core:dataset")] string? Dataset,
        [property: JsonPropertyName("core:offset")] double? Offset,
        [property: JsonPropertyName("core:trailing_bytes")] double? TrailingBytes,
        [property: JsonPropertyName("core:num_channels")] double? Channels);

    private sealed record Entry(
        [property: JsonPropertyName("core:sample_start")] double? Start = null,
        [property: JsonPropertyName("core:frequency")] double? Frequency = null,
        [property: JsonPropertyName("core:global_index")] decimal? GlobalIndex = null,
        [property: JsonPropertyName("core:header_bytes")] double? HeaderBytes = null);
}

/// <summary>One entry of a recording's <c>captures</c>.</summary>
/// <param name="Number">Its place among them, from 1.</param>
/// <param name="FirstByte">Where its samples start in the data file.</param>
/// <param name="Length">How many samples it has.</param>
/// <param name="Index">Its first sample in the receiver's own count, which may need all of 64 bits.</param>
internal sealed record SigmfSegment(int Number, long FirstByte, long Length, decimal Index)
{
    public double? Frequency { get; init; }

    public bool StatesIndex { get; init; }

    /// <summary>The samples that are missing before it; null if nothing says that it goes on from the last segment.</summary>
    public decimal? Lost { get; init; }
}
