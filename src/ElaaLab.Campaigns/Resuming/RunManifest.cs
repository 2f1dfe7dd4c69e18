using System.Text.Json;

namespace ElaaLab.Campaigns.Resuming;

/// <summary>Says which campaign a folder belongs to, so that it is resumed with that one only.</summary>
/// <param name="Format">Always <c>elaalab-run</c>.</param>
/// <param name="FormatVersion">The version of this file's layout.</param>
/// <param name="Name">The campaign's name.</param>
/// <param name="Campaign">The campaign's text when the run was last started or resumed.</param>
/// <param name="Fingerprints">The campaign's hashes, by top-level key.</param>
/// <param name="Finished">Whether every recording, estimate and the report were made.</param>
/// <param name="Files">The names of the files that the run has begun to write. ElaaLab 1.0 kept no such list.</param>
/// <param name="Id">What the run's recordings have as <c>run</c> in their provenance. A run that ElaaLab 1.0 began has none.</param>
/// <param name="FileNames">The name of each point's files. A run without this list does not pad the numbers of repeats.</param>
/// <param name="Filling">Whether the run had finished, and has been resumed since to measure what <c>until</c> left out.</param>
internal sealed record RunManifest(
    string Format,
    int FormatVersion,
    string Name,
    string Campaign,
    IReadOnlyDictionary<string, string> Fingerprints,
    bool Finished,
    IReadOnlyList<string>? Files = null,
    string? Id = null,
    IReadOnlyDictionary<string, string>? FileNames = null,
    bool Filling = false)
{
    public const string FileName = "run.state";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new(SnakeCaseJson.Options) { WriteIndented = true };

    public static RunManifest Of(CampaignPlan plan, IEnumerable<string> files) => new(
        "elaalab-run", Version, plan.Name, plan.Text, Resuming.Fingerprints.Of(plan.Text, plan), false, [.. files],
        FileNames: plan.Points.ToDictionary(point => point.Name, point => point.FileName));

    /// <summary>The manifest in a folder, or null if no run was started there.</summary>
    public static RunManifest? Read(string folder)
    {
        string path = Path.Join(folder, FileName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var manifest = JsonSerializer.Deserialize<RunManifest>(TextFile.Read(path, 16 * YamlFile.MaxBytes), Json);
            return manifest is { FormatVersion: Version }
                ? manifest
                : throw new InputException($"{path} was written by a newer ElaaLab. Update ElaaLab.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} is damaged, so the run cannot be resumed. Save its sweeps with 'elaalab recover'.", error);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    public Campaign Parse() => Campaigns.Campaign.Parse(Campaign, $"The campaign in {FileName}");

    public IReadOnlyList<CampaignPoint> Points() => [.. Entries().Select(entry => entry.Point)];

    public IReadOnlyList<PointEntry> Entries() => PointList.Of(Parse(), Name, FileNameOf);

    /// <summary>The name that a point's files have in this run, or null if the run does not know the point.</summary>
    public string? FileNameOf(string point) =>
        (FileNames is null ? point : FileNames.GetValueOrDefault(point)) is { } name ? CampaignPoint.SafeFileName(name) : null;

    /// <summary>Refuses a campaign whose sweeps would not belong with those of this run.</summary>
    /// <param name="plan">The campaign as it is now.</param>
    /// <param name="folder">The run's folder.</param>
    /// <param name="files">The names of the files that the run wrote.</param>
    public void RefuseChanges(CampaignPlan plan, string folder, IReadOnlySet<string> files)
    {
        if (Name != plan.Name)
        {
            throw new InputException(
                $"The run in {folder} is named '{Name}', and {plan.Campaign.Path} is named '{plan.Name}'. "
                + "Give it the run's name to resume it, or start a new run in another folder.");
        }

        var planned = plan.PointPlans.ToDictionary(point => point.Point.FileName);
        string[] changed = [.. CampaignChanges.Between(this, plan).Select(key => $"'{key}'")];
        IEnumerable<string> At(PointEntry before) =>
            planned.GetValueOrDefault(before.Point.FileName) is not { } now ? [$"its point '{before.Point.Name}'"]
            : changed.Length > 0 ? []
            : CampaignChanges.Between(this, before, now).Select(key => $"'{key}' at its point '{before.Point.Name}'");
        changed =
        [
            .. changed,
            .. Entries().Where(entry => files.Contains(entry.Point.JournalName) || files.Contains(entry.Point.RecordingName))
                .SelectMany(At),
        ];
        if (changed.Length > 0)
        {
            throw new InputException(
                $"{plan.Campaign.Path} has changed since the run in {folder} began, in {Wording.List(changed)}. "
                + $"Restore it (its text is kept in {FileName}), or start a new run in another folder.");
        }
    }
}
