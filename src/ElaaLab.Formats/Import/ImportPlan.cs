namespace ElaaLab.Formats.Import;

/// <summary>Everything about an import that can be settled before its samples are read.</summary>
internal sealed class ImportPlan : IDisposable
{
    /// <summary>The most samples in an import: a terabyte of them.</summary>
    private const long MaxSamples = 1L << 36;

    private readonly PieceReader reader;
    private readonly Piece first;

    private ImportPlan(PieceReader reader, ImportOptions options, PositionTable? table, ImportLog log)
    {
        this.reader = reader;
        IReadOnlyList<string> names = Names;
        Piece example = reader.Read(names[0]);
        bool common = options.CommonFrequencies && example.Transform is null;
        Grid = new(example.Frequencies, names[0], common ? names.Skip(1).Select(name => reader.Read(name).Frequencies) : null, log);
        first = common ? reader.Read(names[0]) : example;
        Placement = new(reader.Sources, first, table, options, log);
        Parameters = first is { Parameter: ['S', _, _] own, Others: [_, ..] others } ? [own, .. others.Select(other => other.Name)] : [];
        if ((double)Placement.Snapshots * Placement.Elements * Grid.Rising.Length * Math.Max(1, Parameters.Count) > MaxSamples)
        {
            throw new InputException(
                $"{names[0]}: {Placement.Snapshots} snapshots of {Placement.Elements} elements "
                    + $"are past the limit of {MaxSamples} samples.");
        }
    }

    public Placement Placement { get; }

    public SharedGrid Grid { get; }

    public DelayTransform? Transform => first.Transform;

    public double[] Frequencies => Transform?.Frequencies ?? Grid.Rising;

    /// <summary>The S-parameters, with the channel's first. It is empty if the sources have nothing beside the channel.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The header of the source, if that is one recording.</summary>
    public RecordingHeader? SourceHeader => Names.Count == 1 ? first.Header : null;

    /// <summary>The samples of all sources and parameters together.</summary>
    public long Samples => Names.Count * Math.Max(1, Parameters.Count) * PieceSamples;

    private IReadOnlyList<string> Names => reader.Sources.Names;

    private long PieceSweeps => (long)first.Snapshots * first.Elements;

    private long PieceSamples => PieceSweeps * Grid.Rising.Length;

    public static ImportPlan Make(SourceFiles sources, ImportOptions options, ImportLog log, CancellationToken cancellation = default)
    {
        options.Check();

        PositionTable? table = sources.PositionsPath is { } path ? PositionsFile.ReadTable(path, options.PositionUnit) : null;
        var reader = new PieceReader(sources, options, table?.Rows.Points.Length, log, cancellation);
        return Ownership.Transfer(reader, _ => new ImportPlan(reader, options, table, log));
    }

    /// <summary>Reads every piece, and hands its samples over: source after source, and in each, parameter after parameter.</summary>
    public void Copy(SampleSink sink)
    {
        foreach (var (index, name) in Names.Index())
        {
            Piece piece = index == 0 ? first : reader.Read(name);
            RequireSameKind(piece, name);
            Placement.Add(index, piece);
            var others = Parameters.Skip(1).Select(parameter => piece.Others.FirstOrDefault(other => other.Name == parameter).Copy);
            foreach (var (parameter, copy) in others.Prepend(piece.Copy).Index())
            {
                long offset = StartOf(index, parameter);
                copy?.Invoke(Grid.Select(piece.Frequencies, name, (start, samples) => sink(offset + start, samples)));
            }
        }
    }

    /// <summary>Where <see cref="Copy"/> has put a sweep; null if no source has it.</summary>
    public long? StartOf(int parameter, int snapshot, int element) => Placement.Find(snapshot, element) is var (source, sweep)
        ? StartOf(source, parameter) + (sweep * Grid.Rising.Length)
        : null;

    public void Dispose() => reader.Dispose();

    private long StartOf(int source, int parameter) => (((long)source * Math.Max(1, Parameters.Count)) + parameter) * PieceSamples;

    private void RequireSameKind(Piece piece, string name)
    {
        if ((piece.Snapshots, piece.Elements) != (first.Snapshots, first.Elements)
            || ((piece.Axes, first.Axes) is ([_, _, ..] own, { } firsts) && !own.SequenceEqual(firsts)))
        {
            throw new InputException(
                $"{name} has {Wording.Count(piece.Snapshots, "snapshot")} of {Wording.Count(piece.Elements, "element")}, "
                + $"but {Names[0]} has {first.Snapshots} of {first.Elements}, or has them along other axes. "
                + "Import sources of one shape together.");
        }

        if ((piece.Transform ?? Transform) is not null
            && !(piece.Frequencies.SequenceEqual(first.Frequencies) && piece.Band.SequenceEqual(first.Band)))
        {
            throw new InputException(
                $"{name} and {Names[0]} are not impulse responses with the same delays and carrier. Import each on its own.");
        }
    }
}
