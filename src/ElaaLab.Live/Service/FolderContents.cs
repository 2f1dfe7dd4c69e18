using System.Collections.Concurrent;
using ElaaLab.Recordings;

namespace ElaaLab.Live.Service;

/// <summary>Lists the campaign files and the recordings in the served folder.</summary>
internal sealed class FolderContents
{
    public static readonly string[] RecordingExtensions = [".h5", ".hdf5"];

    private readonly ConcurrentDictionary<string, (DateTime Modified, Shape? Shape)> shapes = new();

    /// <summary>Other YAML files, such as studies, name no receiver.</summary>
    public static object Campaigns(ConfinedFolder folder) =>
        folder.FindYaml("receiver").Select(file => new { file.Path }).OrderBy(file => file.Path, NaturalOrder.Comparer).ToList();

    public object Recordings(ConfinedFolder folder) => (
        from found in folder.ReadEach(RecordingExtensions, ShapeOf)
        let report = Path.Join(found.File.DirectoryName, "report.html")
        let page = Path.ChangeExtension(found.File.FullName, ".report.html")
        select new
        {
            Path = folder.Relative(found.File.FullName),
            Bytes = found.File.Length,
            Modified = found.File.LastWriteTimeUtc,
            found.Content.Campaign,
            found.Content.Snapshots,
            found.Content.Elements,
            found.Content.Frequencies,
            found.Content.Warnings,
            Report = File.Exists(report) ? folder.Relative(report) : null,
            Page = File.Exists(page) ? folder.Relative(page) : null,
        }).ToList();

    private Shape? ShapeOf(FileInfo file)
    {
        if (!shapes.TryGetValue(file.FullName, out var known) || known.Modified != file.LastWriteTimeUtc)
        {
            using var recording = Recording.Open(file.FullName);
            RecordingHeader header = recording.Header;
            shapes[file.FullName] = known = (file.LastWriteTimeUtc, new(
                header.Provenance.GetValueOrDefault("campaign_name"),
                header.Snapshots,
                header.Geometry.Count,
                header.Frequencies.Count,
                header.Warnings.Count));
        }

        return known.Shape;
    }

    private sealed record Shape(string? Campaign, int Snapshots, int Elements, int Frequencies, int Warnings);
}
