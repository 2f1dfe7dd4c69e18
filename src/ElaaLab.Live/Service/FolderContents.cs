using System.Collections.Concurrent;
using ElaaLab.Campaigns;
using ElaaLab.Files;
using ElaaLab.Recordings;

namespace ElaaLab.Live;

/// <summary>
/// Finds the campaign files, the recordings and the unfinished runs in the served folder. A file that cannot be read is passed
/// over.
/// </summary>
internal sealed class FolderContents(ServedFolder folder)
{
    public static readonly string[] CampaignExtensions = [".yaml", ".yml"], RecordingExtensions = [".h5", ".hdf5"];

    private readonly ConcurrentDictionary<string, (DateTime Modified, Shape? Shape)> shapes = new();

    public object Campaigns() =>
        CampaignTexts().Select(file => new { file.Path }).OrderBy(file => file.Path, NaturalOrder.Comparer).ToList();

    public object Recordings() => (
        from file in folder.Find(RecordingExtensions)
        let shape = ShapeOf(file)
        where shape is not null
        let report = Path.Join(file.DirectoryName, "report.html")
        select new
        {
            Path = folder.Relative(file.FullName),
            Bytes = file.Length,
            Modified = file.LastWriteTimeUtc,
            shape.Campaign,
            shape.Snapshots,
            shape.Elements,
            shape.Frequencies,
            shape.Warnings,
            Report = File.Exists(report) ? folder.Relative(report) : null,
        }).ToList();

    /// <summary>Each run that never finished, whoever started it, with the campaign file that still has its text.</summary>
    public IEnumerable<(string Campaign, string Out)> UnfinishedRuns()
    {
        var campaigns = new Lazy<ILookup<string, string>>(() => CampaignTexts().ToLookup(file => file.Text, file => file.Path));
        return from file in folder.Find(Path.GetExtension(RunManifest.FileName))
               let output = folder.Relative(file.DirectoryName!)
               let manifest = Try(() => RunManifest.Read(file.DirectoryName!))
               where manifest is { Finished: false } && output != "."
               from campaign in campaigns.Value[manifest.Campaign].Take(1)
               select (campaign, output);
    }

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Other YAML files, such as studies, name no receiver.</summary>
    private IEnumerable<(string Path, string Text)> CampaignTexts() =>
        from file in folder.Find(CampaignExtensions)
        let text = Try(() => TextFile.Read(file.FullName, YamlFile.MaxBytes))
        where text?.Contains("receiver", StringComparison.OrdinalIgnoreCase) == true
        select (folder.Relative(file.FullName), text);

    private Shape? ShapeOf(FileInfo file)
    {
        if (!shapes.TryGetValue(file.FullName, out var known) || known.Modified != file.LastWriteTimeUtc)
        {
            shapes[file.FullName] = known = (file.LastWriteTimeUtc, Try(() =>
            {
                using var recording = Recording.Open(file.FullName);
                RecordingHeader header = recording.Header;
                return new Shape(
                    header.Provenance.GetValueOrDefault("campaign_name"),
                    header.Snapshots,
                    header.Geometry.Count,
                    header.Frequencies.Count,
                    header.Warnings.Count);
            }));
        }

        return known.Shape;
    }

    private sealed record Shape(string? Campaign, int Snapshots, int Elements, int Frequencies, int Warnings);
}
