namespace ElaaLab.Formats.Import;

/// <summary>Everything about an import that can be settled before its samples are read.</summary>
internal sealed class ImportPlan : IDisposable
{
    /// <summary>The most samples in an import: a terabyte of them.</summary>
    private const long MaxSamples = 1L << 36;

    private readonly PieceReader reader;
    private readonly Arrangement arrangement;
    private readonly ImportedGeometry geometry;
    private readonly Piece first;

    private ImportPlan(PieceReader reader, ImportOptions options, StatedPositions? table, ImportLog log)
    {
        this.reader = reader;
        IReadOnlyList<string> names = reader.Names;
        Piece example = reader.Read(names[0]);
        Grid = new(
            example.Frequencies,
            names[0],
            options.CommonFrequencies ? names.Skip(1).Select(name => reader.Read(name).Frequencies) : null,
            log);
        first = options.CommonFrequencies ? reader.Read(names[0]) : example;
        arrangement = reader.Pattern is { HasFields: true } pattern
            ? Arrangement.ByPattern(names, pattern, options.Gaps, log)
            : Arrangement.Infer(names, first.Elements > 1, options.Gaps, log);
        (long snapshots, long elements) = ((long)arrangement.Snapshots * first.Snapshots, (long)arrangement.Elements * first.Elements);
        if (snapshots > int.MaxValue || elements > ArrayGeometry.MaxElements
            || (double)snapshots * elements * Grid.Rising.Length > MaxSamples)
        {
            throw new InputException(
                $"{names[0]}: {snapshots} snapshots of {elements} elements are past the limit of {ArrayGeometry.MaxElements} elements and "
                    + $"{MaxSamples} samples.");
        }

        (Snapshots, Elements) = ((int)snapshots, (int)elements);
        geometry = new(Elements, options, table, log);
        geometry.Add(first, arrangement.Places[0].Element * first.Elements, names[0]);
        if (!geometry.NeedsPieces)
        {
            _ = Geometry;
        }
    }

    public int Snapshots { get; }

    public int Elements { get; }

    public SharedGrid Grid { get; }

    /// <summary>It is final only after <see cref="Copy"/>, as each piece may state its own positions.</summary>
    public ArrayGeometry Geometry => field ??= geometry.Resolve(arrangement.Elements == 1 ? first.Rows : arrangement.Rows, Grid.Rising);

    /// <summary>The header of the source, if that is one recording.</summary>
    public RecordingHeader? SourceHeader => reader.Names.Count == 1 ? first.Header : null;

    public static ImportPlan Make(SourceFiles sources, ImportOptions options, ImportLog log, CancellationToken cancellation = default)
    {
        options.Check();

        StatedPositions? table = sources.PositionsPath is { } path ? PositionsFile.ReadAsStated(path, options.PositionUnit) : null;
        var reader = new PieceReader(sources, options, table?.Points.Length, log, cancellation);
        return Ownership.Transfer(reader, _ => new ImportPlan(reader, options, table, log));
    }

    /// <summary>Reads every piece, and hands each sample over with its place in the whole channel.</summary>
    public void Copy(SampleSink sink)
    {
        foreach (var (index, name) in reader.Names.Index())
        {
            Piece piece = index == 0 ? first : reader.Read(name);
            if ((piece.Snapshots, piece.Elements) != (first.Snapshots, first.Elements))
            {
                throw new InputException(
                    $"{name} has {Wording.Count(piece.Snapshots, "snapshot")} of {Wording.Count(piece.Elements, "element")}, "
                    + $"but {reader.Names[0]} has {first.Snapshots} of {first.Elements}. Import sources of one shape together.");
            }

            var (snapshot, element) =
                (arrangement.Places[index].Snapshot * first.Snapshots, arrangement.Places[index].Element * first.Elements);
            geometry.Add(piece, element, name);
            piece.Copy(Grid.Select(piece.Frequencies, name, (start, samples) => Place(snapshot, element, start, samples, sink)));
        }
    }

    public void Dispose() => reader.Dispose();

    private void Place(int firstSnapshot, int firstElement, long start, ReadOnlySpan<Complex> samples, SampleSink sink)
    {
        long points = Grid.Rising.Length, perSnapshot = first.Elements * points;
        while (!samples.IsEmpty)
        {
            var (snapshot, offset) = Math.DivRem(start, perSnapshot);
            int count = (int)Math.Min(samples.Length, perSnapshot - offset);
            sink(((((firstSnapshot + snapshot) * Elements) + firstElement) * points) + offset, samples[..count]);
            start += count;
            samples = samples[count..];
        }
    }
}
