namespace ElaaLab.Formats.Import;

/// <summary>The files that an import reads, and proof of what they held.</summary>
internal sealed class SourceFiles
{
    /// <summary>The table of positions that <c>export</c> puts beside its Touchstone files.</summary>
    public const string PositionsName = "positions.csv";

    private const int MaxFiles = 1_000_000;

    private static readonly Func<string, bool>[] KindsByPreference =
    [
        TouchstoneReader.HasTouchstoneName,
        path => HasExtension(path, ".cti", ".citi"),
        path => HasExtension(path, ".csv", ".tsv"),
        HasArrayFileName,
        path => HasExtension(path, ".txt", ".dat", ".prn"),
    ];

    private readonly OrderedDictionary<string, (long Length, DateTime Written)> stamps = [];

    public SourceFiles(IReadOnlyList<string> arguments, ImportOptions options, string destination, ImportLog log)
    {
        Pattern = options.Pattern is null ? null : new(options.Pattern);
        AreListed = !arguments.Any(argument => Directory.Exists(argument) || NamePattern.IsPattern(argument));
        string[] notData =
            [.. new[] { options.Position, options.FrequencyArray }.Where(File.Exists).Append(destination).Select(Path.GetFullPath!)];
        string[] found =
            [.. Wildcards.Expand(arguments).SelectMany(path => Directory.Exists(path) ? InFolder(path, options.Pattern, notData) : [path])];
        Paths = [.. found.Where(path => Pattern?.Matches(path) != false).DistinctBy(Path.GetFullPath)];
        if (Paths.Count == 0)
        {
            throw new InputException(
                $"No source matches --pattern {options.Pattern}. It must match the end of a name such as {found.FirstOrDefault()}.");
        }

        if (found.Except(Paths).ToArray() is [_, ..] skipped)
        {
            log.Note("Left out", $"{Wording.Count(skipped.Length, "file")} that the pattern does not match: {Wording.List(skipped)}");
        }

        string? beside = arguments is [var folder] && Path.Join(folder, PositionsName) is var table && File.Exists(table) ? table : null;
        PositionsPath = options is { Position: null, Spacing: null } ? beside
            : File.Exists(options.Position) && !HasExtension(options.Position, ".npy") ? options.Position : null;
        Include(Paths.Append(PositionsPath).OfType<string>());
    }

    public IReadOnlyList<string> Paths { get; }

    /// <summary>Whether the user named each of them.</summary>
    public bool AreListed { get; }

    /// <summary>The sources, the table of positions, and the files that the sources led to.</summary>
    public IEnumerable<string> All => stamps.Keys;

    public NamePattern? Pattern { get; }

    /// <summary>The table of positions, if there is one.</summary>
    public string? PositionsPath { get; }

    public static bool HasArrayFileName(string path) =>
        HasExtension(path, ".h5", ".hdf5", ".hdf", ".he5", ".mat", ".nc", ".nc4", ".npy", ".npz");

    public void Include(IEnumerable<string> paths)
    {
        foreach (string path in paths.Where(path => !stamps.ContainsKey(path)))
        {
            stamps[path] = StampOf(path);
        }
    }

    /// <summary>
    /// A line for each source, as sha256sum prints it. Call it after reading them, as it also checks that none has changed.
    /// </summary>
    public string Hashes(CancellationToken cancellation) => string.Concat(stamps.Select(source =>
    {
        cancellation.ThrowIfCancellationRequested();
        string hash = ContentHash.OfFile(source.Key);
        return StampOf(source.Key) == source.Value
            ? $"{hash}  {source.Key.ReplaceLineEndings(" ")}\n"
            : throw new InputException($"{source.Key} changed while it was being read. Import it once it is complete.");
    }));

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The files of the most telling kind that a folder has. Hidden ones, such as those that macOS leaves on a USB stick, do not
    /// count.
    /// </summary>
    private static IEnumerable<string> InFolder(string folder, string? pattern, string[] notData)
    {
        int depth = pattern?.Count(c => c is '/' or '\\') ?? 0;
        var search = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth, IgnoreInaccessible = false };
        string[] files = [.. Directory.EnumerateFiles(folder, "*", search).Take(MaxFiles + 1)
            .Where(path => Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..] or PositionsName)
                && !notData.Contains(Path.GetFullPath(path)))];
        string[] matching = pattern is null ? [] : [.. files.Where(new NamePattern(pattern).Matches)];
        Func<string, bool>? kind = KindsByPreference.FirstOrDefault((matching.Length > 0 ? matching : files).Any)
            ?? (matching.Length > 0 ? matching.Contains : null);
        return files.Length > MaxFiles ? throw new InputException($"{folder} has more than the limit of {MaxFiles} files.")
            : kind is not null ? files.Where(kind).Order(NaturalOrder.Comparer)
            : throw new InputException(
                $"{folder} holds no Touchstone, CITI, CSV, HDF5, MATLAB or NumPy files. "
                    + $"For files in folders below it, add a pattern such as --pattern \"run{{snapshot}}/el{{element}}.s2p\".");
    }

    private static (long Length, DateTime Written) StampOf(string path)
    {
        using Stream stream = InputFile.Open(path);
        return stream is FileStream
            ? InputFile.Stamp(path)
            : throw new InputException($"{path} is a pipe, and an import reads its sources more than once. Save it as a file first.");
    }
}
