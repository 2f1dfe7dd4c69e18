using static ElaaLab.Files.Wording;
using static ElaaLab.Reports.Pages.PathText;

namespace ElaaLab.Reports.Pages;

/// <summary>The parts of a section that are text: its headline facts, warnings, paths, calibration and provenance.</summary>
internal sealed class SectionTables(ReportSection section)
{
    private const int MostListed = 200, MostRanges = 12;

    private readonly RecordingHeader header = section.Header;

    public string Explained => section.Estimate is { } estimate ? $"{Fixed(100 * estimate.Explained, 1)} %" : Unknown;

    public static Markup FactList(IEnumerable<(string Value, string Meaning)> facts) =>
        $"<dl class=\"facts\">{facts.Select(fact => Markup.Of($"<div><dt>{fact.Value}</dt><dd>{fact.Meaning}</dd></div>"))}</dl>";

    public Markup Facts()
    {
        IReadOnlyList<double> tones = header.Frequencies;
        List<(string Value, string Meaning)> facts =
        [
            (Count(header.Geometry.Count, "element"), $"over {Metres(header.Geometry.Aperture)}, {Count(header.Snapshots, "snapshot")}"),
            (Rounded((tones[0] + tones[^1]) / 2),
                tones.Count > 1 ? $"{tones.Count} frequencies over {Rounded(tones[^1] - tones[0])}" : "one frequency"),
        ];
        if (section.Estimate is { } estimate)
        {
            facts.Add((Count(estimate.Paths.Count, "path"), $"by the {estimate.Method} method"));
            facts.Add((Explained, "of the energy explained"));
            facts.Add(($"{Fixed(Numbers.Decibels(estimate.NoiseVariance), 1)} dB", "noise in one sample"));
        }

        if (section.Estimate?.Bend is { } bend)
        {
            facts.Add(($"{Fixed(1e3 * bend.Sag, 2)} ± {Fixed(1e3 * bend.SagSigma, 2)} mm", "sag of the array"));
        }

        return FactList(facts);
    }

    public Markup Warnings() => section.Warnings is [_, ..] warnings
        ? Markup.Of($"<div class=\"warnings\"><h3>{Count(warnings.Count, "warning")}</h3>{List(warnings)}</div>")
        : Markup.Of($"<p class=\"clean\">No warnings.</p>");

    public Markup Paths()
    {
        if (section.Paths.Count == 0)
        {
            return $"<p>{(section.Estimate is null ? "No estimate was made." : "No path stands out from the noise.")}</p>";
        }

        PathTruth?[] truths = section.MatchTruth();
        (string Name, bool Shown, Func<PathEstimate, int, string> Cell)[] all =
        [
            ("Angle (°)", true, (path, _) => Fixed(double.RadiansToDegrees(path.Angle), 2)),
            ("Elevation (°)", section.Paths.Any(path => path.Elevation is not null),
                (path, _) => Fixed(double.RadiansToDegrees(path.Elevation ?? double.NaN), 2)),
            ("Range (m)", true, (path, _) => Fixed(path.Range, 3)),
            ("Length (m)", true, (path, _) => Fixed(path.Length, 3)),
            ("x, y, z (m)", true, (path, _) => Point(path.Position)),
            ("Position σ", true, (path, _) => Metres(path.PositionSigma)),
            ("From the truth", section.Truth.Count > 0, (path, index) => Metres((truths[index]?.Position - path.Position)?.Length)),
            ("Gain (dB)", true, (path, _) => Fixed(2 * Numbers.Decibels(path.Gain.Magnitude), 1)),
            ("Phase (°)", true, (path, _) => Fixed(double.RadiansToDegrees(path.Gain.Phase), 0)),
        ];
        var columns = all.Where(column => column.Shown).ToArray();
        Markup Row(PathEstimate path, int index) => $"""
            <tr><th><i class="path{index}"></i>{index + 1} {path.KindName()}</th>
            {columns.Select(column => Markup.Of($"<td>{column.Cell(path, index)}</td>"))}<td class="text">{Blocked(path, index)}</td></tr>
            """;
        return $"""
            <h3>Paths</h3><div class="scroll"><table class="numbers">
            <thead><tr><th>Path</th>{columns.Select(column => Markup.Of($"<td>{column.Name}</td>"))}
            <td class="text">Blocked elements</td></tr></thead>
            <tbody>{section.Paths.Select(Row)}</tbody></table></div>
            """;
    }

    public Markup Calibration()
    {
        KeyValuePair<string, string>[] stated = [.. header.Provenance.Where(IsCalibration)];
        bool applied = stated.Length > 0 || section.Recording.CalibrationFile is not null;
        return $"""
            <h3>Calibration</h3>{Table([
                new("correction", applied ? "Applied to the raw sweeps." : "None recorded."),
                .. stated,
                new("delays", header.AbsoluteDelays
                    ? "Absolute: a delay is a distance through the air."
                    : "Not absolute: lengths include cable and instrument delay."),
                new("drift reference", section.Recording.ReferenceCount > 0 ? Count(section.Recording.ReferenceCount, "visit") : "None.")])}
            """;
    }

    public Markup Provenance()
    {
        KeyValuePair<string, string>[] rows =
        [
            .. header.Devices.Select(device => KeyValuePair.Create(
                device.Key,
                string.Join(
                    "; ", device.Value.Settings.Select(setting => $"{setting.Key} = {setting.Value}").Prepend(device.Value.Identity)))),
            .. header.Provenance.Where(entry => !IsCalibration(entry)),
        ];
        Markup events = header.Events.Count == 0 ? Markup.Empty : Markup.Of($"<h3>While measuring</h3>{List(header.Events)}");
        Markup table = rows.Length == 0 ? Markup.Of($"<p>The recording does not say where it came from.</p>") : Table(rows);
        return $"<h3>Provenance</h3>{table}{events}";
    }

    private static bool IsCalibration(KeyValuePair<string, string> entry) => entry.Key.StartsWith("calibration", StringComparison.Ordinal);

    private static string Rounded(double hertz) =>
        Quantity.Format(MathNet.Numerics.Precision.Round(hertz, 3 - MathNet.Numerics.Precision.Magnitude(hertz)), "Hz");

    private static string BlockedElements(PathEstimate path) => BlockedRanges(path) switch
    {
        [] => "none",
        { Length: <= MostRanges } ranges => string.Join(", ", ranges),
        var ranges => $"{string.Join(", ", ranges.Take(MostRanges))}, … ({BlockedInBrief(path)})",
    };

    /// <summary>A tracked path's own visibility is that of most snapshots, so a passing shadow shows only in the snapshots.</summary>
    private string Blocked(PathEstimate path, int index)
    {
        IReadOnlyList<SnapshotEstimate> snapshots = section.Estimate!.Snapshots;
        int shadowed = snapshots.Count(snapshot => snapshot.Visibility[index].Any(probability => probability < 0.5));
        string mostly = BlockedRanges(path) is [] ? "" : $", mostly {BlockedElements(path)}";
        return shadowed == 0 ? BlockedElements(path) : $"in {shadowed} of {Count(snapshots.Count, "snapshot")}{mostly}";
    }

    private static Markup List(IReadOnlyList<string> sentences)
    {
        IEnumerable<string> shown = sentences.Count > MostListed
            ? sentences.Take(MostListed).Append($"… and {sentences.Count - MostListed} more, which the recording lists.")
            : sentences;
        return $"<ul>{shown.Select(sentence => Markup.Of($"<li>{sentence}</li>"))}</ul>";
    }

    private static Markup Table(IEnumerable<KeyValuePair<string, string>> rows)
    {
        static Markup Value(string text) => text.Contains('\n', StringComparison.Ordinal)
            ? Markup.Of($"<details><summary>{text.TrimEnd().Split('\n').Length} lines</summary><pre>{text}</pre></details>")
            : Markup.Of($"{text}");
        var lines = rows.Select(row => Markup.Of($"<tr><th>{row.Key.Replace('_', ' ')}</th><td>{Value(row.Value)}</td></tr>"));
        return $"<table class=\"record\">{lines}</table>";
    }
}
