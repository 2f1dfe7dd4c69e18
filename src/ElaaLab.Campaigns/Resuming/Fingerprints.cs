using System.Security.Cryptography;

namespace ElaaLab.Campaigns.Resuming;

/// <summary>
/// The hashes that <c>run.state</c> keeps of a campaign's top-level keys. Those of <c>array</c> and <c>calibration</c> cover the file
/// that the key names, which the campaign's text cannot show. They are stored, so the way that they are made never changes.
/// </summary>
internal static class Fingerprints
{
    private static readonly string[] LeftOut = ["retries", "resource", "timeout", "sweep_timeout", "travel_timeout", "min", "max"];

    /// <summary>The hashes of <paramref name="text"/>, were the files that it names those that <paramref name="files"/> has read.</summary>
    public static Dictionary<string, string> Of(string text, CampaignPlan files)
    {
        var lines = (YamlMap)Trimmed(YamlFile.Parse(text, files.Campaign.Path));
        LoadedCalibration? calibration = files.Calibrations.FirstOrDefault(one => one.Name == files.Campaign.Calibration);
        string Content(string? key) => Names.Same(key, "calibration") ? calibration?.Hash ?? Convert.ToHexString(SHA256.HashData([]))
            : Names.Same(key, "array") && (lines["array"] as YamlMap)?.Text("file") is not null
                ? string.Concat(files.Bench.Array.Positions.Select(p => FormattableString.Invariant($"{p.X} {p.Y} {p.Z};")))
            : "";
        return lines.Entries
            .Select(entry => (entry.Key.Text ?? "", ContentHash.OfText(entry.Value.Canonical + Content(entry.Key.Text))))
            .Concat(files.Calibrations.Select(one => (KeyOf(one.Name), one.Hash))).ToDictionary();
    }

    /// <summary>The key of the hash of each calibration file that a point uses.</summary>
    public static string KeyOf(string calibration) => $"calibration file {calibration}";

    private static YamlValue Trimmed(YamlValue value) => value switch
    {
        YamlMap map => map with { Entries = [.. map.Without(LeftOut).Entries.Select(entry => (entry.Key, Trimmed(entry.Value)))] },
        YamlList list => list with { Items = [.. list.Items.Select(Trimmed)] },
        _ => value,
    };
}
