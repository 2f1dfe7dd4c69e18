using System.Runtime.ExceptionServices;

namespace ElaaLab.Priors.Fitting;

/// <summary>The patterns of all inputs, with their scenes numbered through.</summary>
internal sealed record Observations(IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings)
{
    /// <summary>Spacings within this share of each other can be fitted together.</summary>
    private const double AlikeSpacing = 0.05;

    /// <exception cref="InputException">The inputs hold nothing to fit, or do not suit each other or the options.</exception>
    public static Observations Read(
        IReadOnlyList<IPatternSource> sources, IsingPrior prior, PriorFitOptions options, CancellationToken cancellation)
    {
        var read = new (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings)[sources.Count];
        int threads = options.Threads ?? Environment.ProcessorCount;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        try
        {
            Parallel.For(0, sources.Count, parallel, i => read[i] = sources[i].Read(prior, cancellation));
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        List<Pattern> patterns = [];
        foreach (var (source, (found, _)) in sources.Zip(read))
        {
            int first = patterns.Count == 0 ? 0 : patterns[^1].Scene + 1;
            foreach (Pattern pattern in found.Where(pattern => pattern.Observed > 0))
            {
                CheckAlike(source, pattern.Graph, patterns.FirstOrDefault(pattern).Graph, options.PerElement);
                patterns.Add(pattern with { Scene = first + pattern.Scene });
            }
        }

        string[] warnings = [.. sources.Zip(read).SelectMany(pair => pair.Second.Warnings, (pair, text) => (pair.First.Name, Text: text))
            .GroupBy(warning => warning.Text, warning => warning.Name)
            .Select(names => $"{names.First()}{(names.Count() > 1 ? $" and {names.Count() - 1} more" : "")}: {names.Key}")];
        string cause = sources is [var one, ..] ? $"{one.Name} holds no observed element." : "Give masks or recordings.";
        return patterns.Count > 0
            ? new(patterns, warnings)
            : throw new InputException($"There is nothing to fit. {string.Join(" ", warnings.DefaultIfEmpty(cause))}");
    }

    /// <summary>The spacing that the inputs share, or null if none states one.</summary>
    /// <exception cref="InputException">They differ.</exception>
    public static double? SpacingOf(IReadOnlyList<IPatternSource> sources)
    {
        IPatternSource? first = sources.FirstOrDefault(source => source.Spacing is not null);
        return first?.Spacing is { } spacing
            && sources.FirstOrDefault(source => Math.Abs((source.Spacing / spacing) - 1 ?? 0) > AlikeSpacing) is { } other
            ? throw new InputException(
                $"{other.Name} has a spacing of {Quantity.Format(other.Spacing!.Value, "m")}, "
                + $"but {first.Name} has {Quantity.Format(spacing, "m")}. Fit one spacing at a time.")
            : first?.Spacing;
    }

    private static void CheckAlike(IPatternSource source, NeighbourGraph graph, NeighbourGraph first, bool perElement)
    {
        if (graph.Edges.Count == 0)
        {
            throw new InputException(
                $"{source.Name} has a single element, so there are no neighbours to fit. A mask has a column for each element.");
        }

        if ((graph.Topology == ArrayTopology.Mesh) != (first.Topology == ArrayTopology.Mesh))
        {
            throw new InputException(
                $"{source.Name}: grids cannot be fitted together with lines or rings, whose elements have fewer neighbours. "
                + "Fit them separately.");
        }

        if (perElement && graph != first && !graph.Edges.SequenceEqual(first.Edges))
        {
            throw new InputException(
                $"{source.Name} is from another array than the first input. Values per element need the same array throughout.");
        }
    }
}
