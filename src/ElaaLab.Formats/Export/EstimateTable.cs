using System.Text;
using System.Text.Json;

namespace ElaaLab.Formats.Export;

/// <summary>
/// Turns estimates, as <c>estimate --json</c> prints them and <c>run</c> saves them, into tables of their paths or statistics.
/// </summary>
internal static class EstimateTable
{
    private const long MaxBytes = 1 << 27;

    private static readonly string[] OfEstimate = ["recording", "method", "seconds", "noise_variance", "explained"];
    private static readonly string[] OfPath =
        ["line_of_sight", "angle_deg", "range_m", "length_m", "position_sigma_m", "gain_abs", "gain_phase_deg"];

    /// <summary>Further columns go after the visibility, since scripts may count the others.</summary>
    private static readonly string[] Last = ["elevation_deg", "kind"];

    private static readonly string[] OfStatistics =
    [
        "path_loss_db", "delay_spread_s", "angular_spread_deg", "elevation_spread_deg", "k_factor_db", "k_factor_moments_db",
        "diffuse_share",
    ];

    /// <summary>Writes a row for each path, and gives their number. An estimate without paths keeps a row, with empty cells.</summary>
    public static int WritePaths(IEnumerable<string> files, string path)
    {
        var rows = (
            from estimate in files.SelectMany(Read)
            from found in Items(estimate, "paths").DefaultIfEmpty().Index()
            let number = found.Item.ValueKind == JsonValueKind.Undefined ? (int?)null : found.Index + 1
            select (Estimate: estimate, Number: number, Path: found.Item)).ToList();
        int elements = rows.Select(row => Items(row.Path, "visibility").Length).DefaultIfEmpty().Max();
        CsvWriter.Write(path, csv =>
        {
            csv.Row([.. OfEstimate, "path", .. OfPath, "x_m", "y_m", "z_m", "warnings",
                .. Enumerable.Range(1, elements).Select(n => $"visibility_{n}"), .. Last]);
            foreach (var (estimate, number, found) in rows)
            {
                csv.Row(
                [
                    .. OfEstimate.Select(name => Cell(Member(estimate, name))), number, .. OfPath.Select(name => Cell(Member(found, name))),
                    .. Cells(Items(found, "position_m"), 3), string.Join(' ', Items(estimate, "warnings")),
                    .. Cells(Items(found, "visibility"), elements), .. Last.Select(name => Cell(Member(found, name))),
                ]);
            }
        });
        return rows.Count;
    }

    /// <summary>Writes a row for each whole array, with no element number, and one for each element. Gives their number.</summary>
    public static int WriteStatistics(IEnumerable<string> files, string path)
    {
        List<object?[]> rows = [];
        foreach (var (file, estimate) in files.SelectMany(Read, (file, estimate) => (file, estimate)))
        {
            JsonElement overall = Member(estimate, "statistics"), elements = Member(overall, "elements");
            if (overall.ValueKind != JsonValueKind.Object)
            {
                throw new InputException($"{file} holds an estimate without statistics. Make it again with elaalab estimate --out.");
            }

            object? recording = Cell(Member(estimate, "recording"));
            JsonElement[][] columns = [.. OfStatistics.Select(name => Items(elements, name))];
            rows.Add([recording, null, null, null, null, .. OfStatistics.Select(name => Cell(Member(overall, name)))]);
            rows.AddRange(Items(elements, "position_m").Select((position, n) => (object?[])
                [recording, n + 1, .. Cells(Items(position), 3), .. columns.Select(column => Cell(column.ElementAtOrDefault(n)))]));
        }

        CsvWriter.Write(path, csv =>
        {
            csv.Row(["recording", "element", "x_m", "y_m", "z_m", .. OfStatistics]);
            rows.ForEach(row => csv.Row(row));
        });
        return rows.Count;
    }

    private static List<JsonElement> Read(string path)
    {
        var estimates = new List<JsonElement>();
        try
        {
            var reader = new Utf8JsonReader(
                Encoding.UTF8.GetBytes(TextFile.Read(path, MaxBytes)), new JsonReaderOptions { AllowMultipleValues = true });
            while (reader.Read())
            {
                estimates.Add(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}, line {error.LineNumber + 1}: this is neither a recording nor JSON. "
                    + "Export a recording, or what elaalab estimate --json prints.",
                error);
        }

        return estimates.Count > 0 && estimates.All(estimate => Member(estimate, "paths").ValueKind == JsonValueKind.Array)
            ? estimates
            : throw new InputException($"{path} does not hold estimates. Export a recording, or what elaalab estimate --json prints.");
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member) ? member : default;

    private static JsonElement[] Items(JsonElement parent, string name) => Items(Member(parent, name));

    private static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static IEnumerable<object?> Cells(JsonElement[] items, int count) =>
        Enumerable.Range(0, count).Select(n => Cell(items.ElementAtOrDefault(n)));

    private static object? Cell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        JsonValueKind.String => value.GetString(),
        _ => null,
    };
}
