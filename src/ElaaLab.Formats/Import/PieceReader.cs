using ElaaLab.Formats.Citi;
using ElaaLab.Formats.Import.Tables;

namespace ElaaLab.Formats.Import;

/// <summary>Reads the pieces of an import one at a time, each with the reader that its content calls for.</summary>
internal sealed class PieceReader : IDisposable
{
    private readonly SourceFiles files;
    private readonly ImportOptions options;
    private readonly ImportLog log;
    private readonly int? elementsStated;
    private readonly CancellationToken cancellation;
    private readonly bool piecesAreArrays;
    private ArrayFile? arrays;
    private (string Path, string Measured)? firstTouchstone;

    /// <summary><paramref name="elementsStated"/> is the length of the table of positions, if there is one.</summary>
    public PieceReader(SourceFiles sources, ImportOptions options, int? elementsStated, ImportLog log, CancellationToken cancellation)
    {
        this.options = sources.PositionsPath is null ? options : options with { Position = null };
        (this.log, this.elementsStated, this.cancellation) = (log, elementsStated, cancellation);
        (files, Sources) = (sources, new(sources.Paths, sources.Pattern, sources.AreListed));
        if (sources.Paths is [var path] && options.Dataset is { } dataset && NamePattern.IsPattern(dataset))
        {
            var pattern = new NamePattern(dataset);
            (arrays, piecesAreArrays) = (ArrayFile.IsOne(path) || !CitiFile.IsOne(path) ? ArrayFile.Open(path) : CitiFile.Load(path), true);
            Sources = new(Ownership.Transfer(arrays, file => file.Matching(pattern, dataset)), pattern, AreListed: true);
        }
    }

    /// <summary>The files, or the arrays of one file that a pattern in --dataset matches.</summary>
    public SourceNames Sources { get; }

    /// <summary>A piece that can be copied until the next one is read.</summary>
    public Piece Read(string name)
    {
        cancellation.ThrowIfCancellationRequested();
        Piece piece = piecesAreArrays ? ReadArray(name) : ReadFile(name);
        return piece.Transform is not null ? piece
            : options.DelayStep is null ? piece with { Frequencies = SourceUnits.OnCarrier(piece.Frequencies, name, options) }
            : throw new InputException($"--delay-step does not apply to {name}: it is a frequency response. Leave the flag out.");
    }

    public void Dispose() => arrays?.Dispose();

    /// <summary>Touchstone under another name shows by its option line.</summary>
    private static bool IsTouchstone(string path) =>
        TouchstoneReader.HasTouchstoneName(path) || TextFile.Lines(path).Take(200).Any(IsOptionLine);

    private static bool IsOptionLine(string line) => line.Split('!')[0].Trim() is ['#', .. var words]
        && words.Contains(" S ", StringComparison.OrdinalIgnoreCase) && OptionLine.Parse(words) is not null;

    private Piece ReadArray(string? dataset)
    {
        ArrayFile file = arrays!;
        var reader = new ArrayPiece(file, options with { Dataset = dataset }, elementsStated, Sources.Names.Count == 1, cancellation);
        Piece piece = reader.Read(log);
        file.Notes.ForEach(log.Warn);
        files.Include(file.OtherFiles);
        return piece;
    }

    private Piece ReadFile(string path)
    {
        bool binary = ArrayFile.IsOne(path);
        if (!binary && SourceFiles.HasArrayFileName(path))
        {
            throw new InputException($"{path} is not HDF5, NumPy or a MATLAB file of level 5. Copy it again, or save it with save -v7.");
        }

        if (binary || (!TouchstoneReader.HasTouchstoneName(path) && CitiFile.IsOne(path)))
        {
            RefuseFlags(path, "a file of arrays", ("--columns", options.Columns));
            arrays?.Dispose();
            arrays = binary ? ArrayFile.Open(path) : CitiFile.Load(path);
            return ReadArray(options.Dataset);
        }

        if (options.Position is not null)
        {
            throw new InputException(
                $"--position {options.Position}: there is no such table. Name a CSV file with a row for each element.");
        }

        RefuseFlags(path, "text", ("--dataset", options.Dataset), ("--axes", options.Axes), ("--position-axes", options.PositionAxes));
        return IsTouchstone(path) ? ReadTouchstone(path) : TablePiece.Read(path, options, log, cancellation);
    }

    private Piece ReadTouchstone(string path)
    {
        RefuseFlags(
            path,
            "Touchstone, which states that itself",
            ("--columns", options.Columns),
            ("--parts", options.Parts),
            ("--frequency-unit", options.FrequencyUnit));
        IReadOnlyList<string> parameters =
            [.. (options.Parameters ?? [])
                .Select(name => TouchstoneNetwork.PortsOf(name) is { } ports ? TouchstoneNetwork.NameOf(ports) : name)];
        (int, int)?[] wanted = [.. parameters.Select(TouchstoneNetwork.PortsOf)];
        TouchstoneNetwork network = TouchstoneReader.Read(
            path, entry => wanted.Contains(entry) || (wanted.Length < 2 && Math.Max(entry.To, entry.From) <= TraceNames.MaxKeptPorts));
        parameters = parameters.Count > 0 ? parameters
            : network.Ports == 1 || TouchstoneHeader.PortsInName(path) == 1 ? ["S11"] : ["S21"];
        Complex[] samples = [.. parameters.SelectMany(network.Trace)];
        string chosen = string.Join(", ", parameters).ToUpperInvariant();
        log.Note("Parameter", options.Parameters is null && network.Ports > 1 ? $"{chosen} (--parameter chooses another)" : chosen);
        network.Warnings.ToList().ForEach(log.Warn);
        IEnumerable<string> references = network.References.Distinct().Select(ohms => Quantity.Format(ohms, "ohm"));
        CompareWithFirst(path, $"{chosen} against {string.Join(", ", references)}");

        double[] frequencies = options.FrequencyArray is null
            ? options.FrequencyRange?.For(network.Frequencies.Count, path, log) ?? [.. network.Frequencies]
            : throw new InputException($"{path} is Touchstone, so --frequency can only be a range such as 26.5GHz:30GHz.");
        return new(1, parameters.Count, frequencies, sink => sink(0, samples))
        {
            Keys = parameters.Count > 1 ? [.. parameters] : null,
            Parameter = parameters.Count == 1 ? chosen : null,
            Others = [.. network.Parameters.Except(parameters)
                .Select(name => (name, (Action<SampleSink>)(sink => sink(0, network.Trace(name)))))],
        };
    }

    private void CompareWithFirst(string path, string measured)
    {
        var (firstPath, first) = firstTouchstone ??= (path, measured);
        if (first != measured)
        {
            throw new InputException($"{path} would give {measured}, but {firstPath} gives {first}. Import files of one kind together.");
        }
    }

    /// <summary>A flag that would have no effect is a misunderstanding, and is not passed over in silence.</summary>
    private static void RefuseFlags(string path, string kind, params (string Flag, object? Value)[] flags)
    {
        if (flags.FirstOrDefault(flag => flag.Value is not null).Flag is { } given)
        {
            throw new InputException($"{given} does not apply to {path}: it is {kind}. Leave the flag out.");
        }
    }
}
