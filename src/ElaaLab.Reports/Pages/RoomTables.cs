using static ElaaLab.Reports.Pages.PathText;

namespace ElaaLab.Reports.Pages;

/// <summary>The walls and the blockers of an estimate. A table without rows is left out.</summary>
internal static class RoomTables
{
    public static Markup Of(ChannelEstimate? estimate) =>
        estimate is null ? Markup.Empty : Markup.Of($"{Walls(estimate)}{Blockers(estimate)}");

    private static Markup Walls(ChannelEstimate estimate) => Table(
        "Walls",
        ["Wall", "Nearest the user: x, y, z (m)", "σ", "Normal", "Reflects paths"],
        estimate.Walls.Select((wall, index) => new[]
        {
            $"{index + 1}", Point(wall.Point), Metres(wall.Sigma),
            wall.Normal is null ? "unknown, as of a floor or ceiling" : Point(wall.Normal), Numbered(wall.Paths),
        }));

    private static Markup Blockers(ChannelEstimate estimate)
    {
        static string[] Row(string name, BlockerEstimate blocker) =>
        [
            name, $"{Fixed(blocker.Position.X, 3)}, {Fixed(blocker.Position.Y, 3)}", Metres(blocker.PositionSigma), Metres(blocker.Width),
            Metres(blocker.WidthSigma), Numbered(blocker.Paths),
        ];

        // A track is given by its two ends. The JSON has every snapshot.
        var ends = BlockerTrack.Of(estimate).SelectMany(track => new[] { track.Steps[0], track.Steps[^1] }.Distinct());
        return Table(
            "Blockers",
            ["Blocker", "x, y (m)", "Position σ", "Width", "Width σ", "Shadows paths"],
            [
                .. estimate.Blockers.Select((blocker, index) => Row($"{index + 1}", blocker)),
                .. ends.Select(end => Row($"moving, in snapshot {end.Snapshot + 1}", end.Blocker)),
            ]);
    }

    private static string Numbered(IEnumerable<int> paths) => string.Join(", ", ElementRange.Runs(paths.Order()));

    private static Markup Table(string title, string[] heads, IEnumerable<string[]> rows)
    {
        static Markup Row(string[] cells) =>
            $"<tr><th>{cells[0]}</th>{cells[1..^1].Select(cell => Markup.Of($"<td>{cell}</td>"))}<td class=\"text\">{cells[^1]}</td></tr>";
        return rows.Select(Row).ToArray() is { Length: > 0 } body
            ? Markup.Of($"""
                <h3>{title}</h3>
                <div class="scroll"><table class="numbers"><thead>{Row(heads)}</thead><tbody>{body}</tbody></table></div>
                """)
            : Markup.Empty;
    }
}
