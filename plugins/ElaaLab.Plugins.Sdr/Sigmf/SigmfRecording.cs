using System.Numerics;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>A SigMF 1.x recording: a metadata file and the samples beside it.</summary>
internal sealed class SigmfRecording
{
    public const string MetaExtension = ".sigmf-meta", DataExtension = ".sigmf-data";

    private const int MaxMetaBytes = 64 << 20;

    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly string metaPath, dataPath;
    private string? uncheckedHash;

    private SigmfRecording(string metaPath, Metadata metadata)
    {
        this.metaPath = metaPath;
        Global global = metadata.Global ?? throw Error("it has no 'global' section, so it is not SigMF. Check 'replay'");
        Type = SampleType.Parse(global.Datatype ?? "")
            ?? throw Error($"its core:datatype '{global.Datatype}' is not a complex type such as cf32_le or ci16_le. Save it as one");
        Channels = global.Channels is >= 1 and <= 1024
            ? (int)global.Channels
            : throw Error("its core:num_channels is not between 1 and 1024. Correct it");
        (SampleRate, uncheckedHash) = (global.SampleRate, global.Sha512);
        dataPath = global.Dataset is { } name
            ? Path.Join(Path.GetDirectoryName(metaPath), Path.GetFileName(name))
            : Stem(metaPath) + DataExtension;
        long samples = File.Exists(dataPath)
            ? new FileInfo(dataPath).Length / FrameSize
            : throw Error($"its samples, {dataPath}, are missing. Keep the two files together");

        Entry[] captures = metadata.Captures is [_, ..] listed ? [.. listed.Select(entry => entry ?? new())] : [new()];
        double offset = captures[0].Start >= global.Offset ? global.Offset : 0;
        long[] starts = [.. captures.Select(capture => (long)(capture.Start - offset)), samples];
        if (captures.Any(capture => capture.HeaderBytes != 0) || starts[0] < 0
            || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw Error(
                $"its captures must have no header bytes, and start in rising order within its {samples} samples. "
                + "Check that the data file is whole");
        }

        string Name(int index) => captures.Length == 1 ? metaPath : $"{metaPath}, capture {index + 1}";
        Segments = [.. captures.Select(
            (capture, i) => new SigmfSegment(this, Name(i), starts[i], starts[i + 1] - starts[i], capture.Frequency))];
    }

    public SampleType Type { get; }

    public int Channels { get; }

    public double? SampleRate { get; }

    public IReadOnlyList<SigmfSegment> Segments { get; }

    private int FrameSize => 2 * Type.Width * Channels;

    /// <summary>A path without SigMF's extension, if it has one.</summary>
    public static string Stem(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is MetaExtension or DataExtension ? Path.ChangeExtension(path, null) : path;

    public static SigmfRecording Open(string metaPath)
    {
        var file = new FileInfo(metaPath);
        if (!file.Exists || file.Length > MaxMetaBytes)
        {
            throw new InputException(file.Exists
                ? $"{metaPath}: the file is larger than the limit of {MaxMetaBytes >> 20} MiB. Split the recording."
                : $"{metaPath}: there is no such file. Check 'replay', and unpack a .sigmf archive with tar.");
        }

        try
        {
            return new(metaPath, JsonSerializer.Deserialize<Metadata>(File.ReadAllText(metaPath), Lenient) ?? new(null, null));
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{metaPath}, line {error.LineNumber + 1}: this is not SigMF's JSON, at {error.Path}. Correct it, or check 'replay'.",
                error);
        }
    }

    public Complex[] Read(long start, int count, int channel)
    {
        using var data = new FileStream(dataPath, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16);
        if (uncheckedHash is not null
            && !Convert.ToHexString(SHA512.HashData(data)).Equals(uncheckedHash, StringComparison.OrdinalIgnoreCase))
        {
            throw Error("its samples do not match its core:sha512. Copy them again");
        }

        uncheckedHash = null;
        data.Position = start * FrameSize;
        var samples = new Complex[count];
        byte[] frame = new byte[FrameSize];
        for (int n = 0; n < count; n++)
        {
            data.ReadExactly(frame);
            samples[n] = new(Type.Read(frame.AsSpan(2 * channel * Type.Width)), Type.Read(frame.AsSpan(((2 * channel) + 1) * Type.Width)));
        }

        return Array.FindIndex(samples, sample => !(sample.Magnitude < 1e100)) is >= 0 and var bad
            ? throw Error($"sample {start + bad} is not a finite number. Check its core:datatype")
            : samples;
    }

    private InputException Error(string problem) => new($"{metaPath}: {problem}.");

    /// <summary>Counts are read as real numbers, since NumPy and MATLAB often write 0.0.</summary>
    private sealed record Metadata(Global? Global, Entry?[]? Captures);

    private sealed record Global(
        [property: JsonPropertyName("core:datatype")] string? Datatype,
        [property: JsonPropertyName("core:sample_rate")] double? SampleRate,
        [property: JsonPropertyName("core:sha512")] string? Sha512,
        [property: JsonPropertyName("core:dataset")] string? Dataset,
        [property: JsonPropertyName("core:offset")] double Offset = 0,
        [property: JsonPropertyName("core:num_channels")] double Channels = 1);

    private sealed record Entry(
        [property: JsonPropertyName("core:sample_start")] double Start = 0,
        [property: JsonPropertyName("core:frequency")] double? Frequency = null,
        [property: JsonPropertyName("core:header_bytes")] double HeaderBytes = 0);
}

/// <summary>One capture segment of a recording.</summary>
internal sealed record SigmfSegment(SigmfRecording Recording, string Name, long Start, long Length, double? Frequency)
{
    /// <summary>One channel, from 0, up to a limit of samples.</summary>
    public Complex[] Read(int channel, int limit) => Recording.Read(Start, (int)Math.Min(Length, limit), channel);
}
