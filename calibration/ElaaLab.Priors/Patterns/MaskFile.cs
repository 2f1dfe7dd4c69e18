using ElaaLab.Estimation;
using ElaaLab.Formats;

namespace ElaaLab.Priors;

/// <summary>A table with a row for each observed pattern and a column for each element: 1 visible, 0 blocked, NaN unknown.</summary>
internal sealed class MaskFile : IPatternSource
{
    private readonly Pattern[] patterns;

    /// <exception cref="InputException">The file is not such a table, or does not suit the layout.</exception>
    public MaskFile(string path, MaskLayout layout, bool lineOfSight = true)
    {
        IReadOnlyList<bool?[]> masks = MaskTable.Read(path);
        NeighbourGraph graph = layout.ArrayOf(masks[0].Length, path).Neighbours;
        patterns = [.. masks.Select((mask, row) => new MaskPattern(graph, mask) { Scene = row, LineOfSight = lineOfSight })];
        (Name, Spacing) = (path, layout.Array?.Neighbours.Spacing ?? layout.Spacing);
    }

    public string Name { get; }

    public double? Spacing { get; }

    public bool UsesEstimator => false;

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation) =>
        (patterns, []);
}
