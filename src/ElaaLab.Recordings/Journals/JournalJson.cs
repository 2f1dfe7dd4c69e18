using System.Text.Json;
using ElaaLab.Plugins;

namespace ElaaLab.Recordings.Journals;

/// <summary>
/// The JSON entries of a journal. The header has a stored shape of its own, so that the types in memory are free to change.
/// </summary>
internal static class JournalJson
{
    public static byte[] Encode(JournalNote note) => JsonSerializer.SerializeToUtf8Bytes(note, SnakeCaseJson.Options);

    public static JournalNote DecodeNote(byte[] json) => Decode<JournalNote>(json);

    public static byte[] Encode(RecordingHeader header, bool calibrated = false) => JsonSerializer.SerializeToUtf8Bytes(
        new StoredHeader(
            header.Name, header.Snapshots, header.Frequencies, [.. header.Geometry.Positions.Select(Store)], header.AbsoluteDelays,
            header.Parameters, header.Devices, header.Provenance, header.Warnings,
            [.. header.Truth.Select(p =>
                new StoredPath(Store(p.Position), p.Length, p.Gain.Real, p.Gain.Imaginary, p.LineOfSight, p.Visible))],
            [.. header.WarningDetails.Select(JournalNote.Of)],
            calibrated, header.Notes, header.Metadata),
        SnakeCaseJson.Options);

    /// <summary>The header, and whether a calibration was stored after it. ElaaLab 1.0 did not say.</summary>
    public static (RecordingHeader Header, bool? Calibrated) DecodeHeader(byte[] json)
    {
        var stored = Decode<StoredHeader>(json);
        FrequencyGrid.Check(stored.Frequencies);
        var header = new RecordingHeader(new ArrayGeometry(stored.Positions.Select(Restore)), stored.Frequencies, stored.Snapshots)
        {
            Name = stored.Name,
            Notes = stored.Notes,
            Metadata = stored.Metadata ?? new Dictionary<string, string>(),
            AbsoluteDelays = stored.AbsoluteDelays,
            Parameters = stored.Parameters,
            Devices = stored.Devices,
            Provenance = stored.Provenance,
            WarningDetails = [.. stored.WarningDetails?.Select(note => note.ToWarning()) ?? stored.Warnings.Select(WarningSentences.Parse)],
            Truth = [.. stored.Truth.Select(p =>
                new PathTruth(Restore(p.Position), p.Length, new(p.GainReal, p.GainImaginary), p.LineOfSight, p.Visible))],
        };
        return (header, stored.Calibrated);
    }

    private static T Decode<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, SnakeCaseJson.Options) ?? throw new JsonException("The entry is empty.");

    private static double[] Store(Point3 point) => [point.X, point.Y, point.Z];

    private static Point3 Restore(double[] point) =>
        point is [var x, var y, var z] ? new(x, y, z) : throw new JsonException("A position needs three numbers.");

    private sealed record StoredHeader(
        string? Name,
        int Snapshots,
        IReadOnlyList<double> Frequencies,
        double[][] Positions,
        bool AbsoluteDelays,
        IReadOnlyList<string> Parameters,
        IReadOnlyDictionary<string, DeviceInfo> Devices,
        IReadOnlyDictionary<string, string> Provenance,
        IReadOnlyList<string> Warnings,
        StoredPath[] Truth,
        JournalNote[]? WarningDetails = null,
        bool? Calibrated = null,
        string? Notes = null,
        IReadOnlyDictionary<string, string>? Metadata = null);

    private sealed record StoredPath(
        double[] Position, double Length, double GainReal, double GainImaginary, bool LineOfSight, IReadOnlyList<bool> Visible);
}
