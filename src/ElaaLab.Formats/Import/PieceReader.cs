using ElaaLab.Formats.Import.Tables;

namespace ElaaLab.Formats.Import;

/// <summary>Reads the pieces of an import one at a time, each with the reader that its content calls for.</summary>
internal sealed class PieceReader : IDisposable
{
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
        (Names, Pattern) = (sources.Paths, sources.Pattern);
        if (sources.Paths is [var path] && options.Dataset is { } dataset && NamePattern.IsPattern(dataset))
        {
            (arrays, Pattern, piecesAreArrays) = (ArrayFile.Open(path), new(dataset), true);
            Names = arrays.Matching(Pattern, dataset);
        }
    }

    /// <summary>The files, or the arrays of one file that a pattern in --dataset matches.</summary>
    public IReadOnlyList<string> Names { get; }

    public NamePattern? Pattern { get; }

    /// <summary>A piece that can be copied until the next one is read.</summary>
    public Piece Read(string name)
    {
        cancellation.ThrowIfCancellationRequested();
        Piece piece = piecesAreArrays ? ReadArray(name) : ReadFile(name);
        return piece with { Frequencies = SourceUnits.OnCarrier(piece.Frequencies, name, options) };
    }

    public void Dispose() => arrays?.Dispose();

    /// <summary>Touchstone under another name shows by its option line.</summary>
    private static bool IsTouchstone(string path) =>
        TouchstoneReader.HasTouchstoneName(path) || TextFile.Lines(path).Take(200).Any(IsOptionLine);

    private static bool IsOptionLine(string line) => line.Split('!')[0].Trim() is ['#', .. var words]
        && words.Contains(" S ", StringComparison.OrdinalIgnoreCase) && OptionLine.Parse(words) is not null;

    private Piece ReadArray(string? dataset) =>
        ArrayPiece.Read(arrays!, options with { Dataset = dataset }, elementsStated, Names.Count == 1, log, cancellation);

    private Piece ReadFile(string path)
    {
        if (ArrayFile.IsOne(path))
        {
            RefuseFlags(path, "an HDF5 or MATLAB file", ("--columns", options.Columns));
            arrays?.Dispose();
            arrays = ArrayFile.Open(path);
            return ReadArray(options.Dataset);
        }

        if (SourceFiles.HasArrayFileName(path))
        {
            throw new InputException($"{path} is neither HDF5 nor a MATLAB file of level 5. Copy it again, or save it with save -v7.");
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
        IReadOnlyList<string> parameters = options.Parameters ?? [];
        (int, int)?[] wanted = parameters.Count > 0 ? [.. parameters.Select(TouchstoneNetwork.PortsOf)] : [(1, 1), (2, 1)];
        TouchstoneNetwork network = TouchstoneReader.Read(path, entry => wanted.Contains(entry));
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
        return new(1, parameters.Count, frequencies, sink => sink(0, samples));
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
