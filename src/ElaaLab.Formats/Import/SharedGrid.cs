namespace ElaaLab.Formats.Import;

/// <summary>The frequencies that all pieces of an import must have, in the order of the first piece.</summary>
internal sealed class SharedGrid
{
    /// <summary>The same frequency, written in another unit, differs by rounding. At 30 GHz this is 30 Hz.</summary>
    private const double Tolerance = 1e-9;

    private readonly string origin;
    private readonly ImportLog log;
    private readonly bool common;
    private readonly double[] frequencies;

    /// <summary>The index, in the pieces' order, of each of the rising frequencies; null if they rise already.</summary>
    private readonly int[]? order;

    public SharedGrid(double[] first, string origin, IEnumerable<double[]>? others, ImportLog log)
    {
        (this.origin, this.log, common) = (origin, log, others is not null);
        double[] distinct = [.. SegmentEdges.Kept(first, origin).Select(k => first[k])];
        frequencies = (others ?? []).Aggregate(
            distinct, (kept, other) => [.. kept.Zip(Locate(kept, other)).Where(pair => pair.Second >= 0).Select(pair => pair.First)]);
        Rising = [.. frequencies.Order()];
        if (Rising.Length == 0)
        {
            throw new InputException($"No frequency of {origin} is in all the other sources. Import each grid on its own.");
        }

        if (!Rising.SequenceEqual(frequencies))
        {
            order = [.. Enumerable.Range(0, frequencies.Length).OrderBy(k => frequencies[k])];
            log.Note("Sorted", "the frequencies did not rise, so the samples are put in rising order");
        }

        if (common)
        {
            log.Note("Kept", $"the {Rising.Length} frequencies that all sources have, of {first.Length} in the first");
        }
    }

    public double[] Rising { get; }

    /// <summary>Takes the samples of a piece, and hands on those at the shared frequencies, numbered as if it had no others.</summary>
    public SampleSink Select(double[] own, string name, SampleSink sink)
    {
        if (own.Length == frequencies.Length && own.Zip(frequencies).All(pair => Same(pair.First, pair.Second)))
        {
            return sink;
        }

        int[] kept = SegmentEdges.Kept(own, name), places = [.. own.Select(_ => -1)];
        double[] distinct = [.. kept.Select(k => own[k])];
        foreach (var (k, place) in kept.Zip(Locate(distinct, frequencies)))
        {
            places[k] = place;
        }

        if (!common && (kept.Length != frequencies.Length || places.Where(place => place >= 0).Distinct().Count() != kept.Length))
        {
            throw Differs(distinct, name);
        }

        if (kept.Length < own.Length)
        {
            log.Warn(SegmentEdges.Warning);
        }

        return (first, samples) =>
        {
            for (int i = 0; i < samples.Length; i++)
            {
                var (sweep, k) = Math.DivRem(first + i, own.Length);
                if (places[k] >= 0)
                {
                    sink((sweep * frequencies.Length) + places[k], samples.Slice(i, 1));
                }
            }
        };
    }

    /// <summary>Puts a sweep in the order of <see cref="Rising"/>.</summary>
    public void Sort(Span<Complex> sweep)
    {
        Complex[] unsorted = order is null ? [] : sweep.ToArray();
        for (int k = 0; k < unsorted.Length; k++)
        {
            sweep[k] = unsorted[order![k]];
        }
    }

    private static bool Same(double a, double b) => Math.Abs(a - b) <= Tolerance * Math.Abs(a);

    /// <summary>The index of each wanted frequency in a grid, or -1.</summary>
    private static int[] Locate(double[] wanted, double[] grid)
    {
        double[] sorted = [.. grid];
        int[] indices = [.. Enumerable.Range(0, grid.Length)];
        Array.Sort(sorted, indices);
        return
        [
            .. from frequency in wanted
               let found = Array.BinarySearch(sorted, frequency)
               let above = found >= 0 ? found : ~found
               let nearest = above == sorted.Length || (above > 0 && frequency - sorted[above - 1] < sorted[above] - frequency)
                   ? above - 1
                   : above
               select Same(frequency, sorted[nearest]) ? indices[nearest] : -1,
        ];
    }

    private static string Describe(double[] grid) =>
        $"{Wording.Count(grid.Length, "frequency")} from {Quantity.Format(grid[0], "Hz")} to {Quantity.Format(grid[^1], "Hz")}";

    private InputException Differs(double[] own, string name)
    {
        int k = own.Zip(frequencies).TakeWhile(pair => Same(pair.First, pair.Second)).Count();
        string how = own.Length == frequencies.Length
            ? FormattableString.Invariant($"its frequency number {k + 1} is {own[k]:0.###} Hz, not {frequencies[k]:0.###} Hz")
            : $"it has {Describe(own)}, not {Describe(frequencies)}";
        return new(
            $"{name} is on another frequency grid than {origin}: {how}. Add --common-frequencies to keep those that all sources have, "
            + "or --frequency START:STOP if they differ only by rounding.");
    }
}
