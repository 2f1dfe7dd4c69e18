using ScottPlot;

namespace ElaaLab.Reports.Plans;

/// <summary>The legend of a floor plan. Whatever draws a mark adds it, so the legend has each mark and no other.</summary>
internal sealed class PlanKey
{
    /// <summary>The room that an item takes in pixels: for its sign and gaps, and for each letter.</summary>
    private const float SignWidth = 46, LetterWidth = 6;

    private const float RowHeight = 22;

    private readonly OrderedDictionary<string, (Group Group, LegendItem Item)> items = [];

    /// <summary>The parts of the legend, in their order.</summary>
    public enum Group
    {
        Array, User, Sources, Room, Rays, Errors,
    }

    public void Add(Group group, LegendItem item) => items.TryAdd(item.LabelText, (group, item));

    public float HeightAt(float width) => FigureKey.Height + (RowHeight * (Rows(width).Count - 1));

    /// <summary>Draws it along the bottom of an area, in as many rows as it needs.</summary>
    public void Draw(Figure figure, FigureBox area)
    {
        foreach (var (fromBottom, row) in Enumerable.Reverse(Rows(area.Width)).Index())
        {
            FigureKey.Draw(figure, area.Inset(0, 0, 0, fromBottom * RowHeight), row);
        }
    }

    private List<List<LegendItem>> Rows(float width)
    {
        static float WidthOf(LegendItem item) => SignWidth + (LetterWidth * item.LabelText.Length);
        List<List<LegendItem>> rows = [[]];
        LegendItem[] ordered = [.. items.Values.OrderBy(entry => entry.Group).Select(entry => entry.Item)];
        float all = ordered.Sum(WidthOf), even = all / MathF.Ceiling(all / width);
        foreach (LegendItem item in ordered)
        {
            if (rows[^1].Sum(WidthOf) is var used && (used >= even || used + WidthOf(item) > width))
            {
                rows.Add([]);
            }

            rows[^1].Add(item);
        }

        return rows;
    }
}
