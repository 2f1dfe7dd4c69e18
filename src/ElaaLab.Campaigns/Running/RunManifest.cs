using System.Text.Json;
using ElaaLab.Files;

namespace ElaaLab.Campaigns;

/// <summary>Says which campaign a folder belongs to, so that it is resumed with that one only.</summary>
/// <param name="Format">Always <c>elaalab-run</c>.</param>
/// <param name="FormatVersion">The version of this file's layout.</param>
/// <param name="Name">The campaign's name.</param>
/// <param name="Campaign">The campaign's text when the run began.</param>
/// <param name="Fingerprints">The campaign's hashes, by top-level key.</param>
/// <param name="Finished">Whether every recording, estimate and the report were made.</param>
internal sealed record RunManifest(
    string Format, int FormatVersion, string Name, string Campaign, IReadOnlyDictionary<string, string> Fingerprints, bool Finished)
{
    public const string FileName = "run.state";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
    };

    public static RunManifest Of(Campaign campaign) =>
        new("elaalab-run", Version, campaign.Name, campaign.Text, campaign.Fingerprints, Finished: false);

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
            var manifest = JsonSerializer.Deserialize<RunManifest>(TextFile.Read(path, 8 * YamlFile.MaxBytes), Json);
            return manifest is { FormatVersion: Version }
                ? manifest
                : throw new InputException($"{path} was written by a newer ElaaLab. Update ElaaLab.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} is damaged, so the run cannot be resumed. Save its sweeps with 'elaalab recover'.", error);
        }
    }

    public void Write(string folder) => OutputFile.WriteText(Path.Join(folder, FileName), JsonSerializer.Serialize(this, Json));

    public void RefuseChanges(Campaign campaign, string folder)
    {
        var now = campaign.Fingerprints;
        string[] changed =
            [.. Fingerprints.Keys.Union(now.Keys).Where(key => Fingerprints.GetValueOrDefault(key) != now.GetValueOrDefault(key))];
        if (changed.Length == 0 && Name != campaign.Name)
        {
            throw new InputException(
                $"The run in {folder} is named '{Name}' after its campaign's file. Give {campaign.Path} that name again to resume it.");
        }

        if (changed.Length > 0)
        {
            throw new InputException(
                $"{campaign.Path} has changed since the run in {folder} began, in '{string.Join("' and '", changed)}'. "
                + $"Restore it (its text is kept in {FileName}), or start a new run in another folder.");
        }
    }
}
