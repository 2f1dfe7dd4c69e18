namespace ElaaLab.Priors.Patterns;

/// <summary>Labelled patterns, each from a scene of its own.</summary>
/// <param name="Name">The file, for messages.</param>
/// <param name="Masks">Whether each element sees the path, or null where that is not known, indexed [scene][element].</param>
internal sealed record MaskSet(string Name, IReadOnlyList<bool?[]> Masks) : IPatternSource
{
    public MaskLayout Layout { get; init; } = new();

    public bool LineOfSight { get; init; } = true;

    public double? Spacing => Layout.Array?.Neighbours.Spacing ?? Layout.Spacing;

    public bool UsesEstimator => false;

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation)
    {
        NeighbourGraph graph = Layout.ArrayOf(Masks[0].Length, Name).Neighbours;
        return Masks.All(mask => mask.Length == Masks[0].Length)
            ? ([.. Masks.Select((mask, row) => new MaskPattern(graph, mask) { Scene = row, LineOfSight = LineOfSight })], [])
            : throw new InputException($"{Name}: the masks differ in length. Give each a value for every element.");
    }
}
