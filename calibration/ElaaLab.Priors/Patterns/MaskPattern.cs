namespace ElaaLab.Priors.Patterns;

/// <summary>A labelled pattern.</summary>
/// <param name="Graph">The array's neighbours.</param>
/// <param name="Mask">Whether each element sees the path, or null where that is not known.</param>
internal sealed record MaskPattern(NeighbourGraph Graph, bool?[] Mask) : Pattern(Graph, [.. Mask.Select(visible => visible ?? true)])
{
    public override bool IsObserved(int element) => Mask[element].HasValue;

    public override double Weigh(IsingPrior prior, Span<double> evidence)
    {
        for (int n = 0; n < Mask.Length; n++)
        {
            evidence[n] = Mask[n] switch { true => double.PositiveInfinity, false => 0, null => 1 };
        }

        return 0;
    }
}
