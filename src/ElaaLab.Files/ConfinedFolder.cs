using ElaaLab.Files.Yaml;

namespace ElaaLab.Files;

/// <summary>The one folder that a service may read and write. Paths are relative to it, with forward slashes.</summary>
public sealed class ConfinedFolder
{
    private const int MostListed = 1000, MostDepth = 6;

    private static readonly EnumerationOptions Visible = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = MostDepth,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
    };

    /// <summary>Takes a folder that exists.</summary>
    /// <exception cref="InputException">It is not a folder.</exception>
    public ConfinedFolder(string path) =>
        Root = Directory.Exists(path)
            ? Path.GetFullPath(path)
            : throw new InputException($"{path} is not a folder. Give the folder that holds your campaign files.");

    /// <summary>Its full path.</summary>
    public string Root { get; }

    /// <summary>The full path of something inside the folder, which need not exist. Links are refused, as they can lead anywhere.</summary>
    /// <exception cref="UnauthorizedAccessException">It is hidden, a link, or outside the folder.</exception>
    public string Resolve(string relative)
    {
        string path = Root;
        foreach (string name in relative.Split('/', '\\'))
        {
            path = Path.Join(path, name);

            // Windows drops a dot or a space at the end of a name, reads a colon as a drive or a stream, and has devices in every folder.
            if (name is "" or ['.', ..] or [.., '.' or ' '] || name.Any(c => c == ':' || char.IsControl(c))
                || Path.GetFullPath(path) != path || new FileInfo(path).LinkTarget is not null)
            {
                throw new UnauthorizedAccessException(
                    $"'{relative}' is not a plain path inside the served folder. Links and hidden files are not served.");
            }
        }

        return path;
    }

    /// <summary>As <see cref="Resolve"/>, for a file that must exist and have one of the extensions.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public string ResolveFile(string relative, params IReadOnlyCollection<string> extensions)
    {
        string path = Resolve(relative);
        return Has(path, extensions) && File.Exists(path)
            ? path
            : throw new FileNotFoundException($"The served folder has no file '{relative}' of the kinds {string.Join(", ", extensions)}.");
    }

    /// <summary>The relative path of something inside the folder.</summary>
    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>
    /// Reads the newest 1,000 files with one of the extensions, to 6 folders deep and newest first. A file that cannot be read, or that
    /// gives null, is passed over. So are empty ones, and with them pipes, which would block a reader.
    /// </summary>
    public IEnumerable<(FileInfo File, T Content)> ReadEach<T>(IReadOnlyCollection<string> extensions, Func<FileInfo, T?> read)
        where T : class =>
        from file in new DirectoryInfo(Root).EnumerateFiles("*", Visible).Where(file => file.Length > 0 && Has(file.Name, extensions))
            .OrderByDescending(file => file.LastWriteTimeUtc).Take(MostListed)
        let content = Try(() => read(file))
        where content is not null
        select (file, content);

    /// <summary>The relative paths and the texts of the YAML files that hold a word, as campaigns hold <c>receiver</c>.</summary>
    public IEnumerable<(string Path, string Text)> FindYaml(string word) =>
        from found in ReadEach([".yaml", ".yml"], file => TextFile.Read(file.FullName, YamlFile.MaxBytes))
        where found.Content.Contains(word, StringComparison.OrdinalIgnoreCase)
        select (Relative(found.File.FullName), found.Content);

    private static T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool Has(string path, IReadOnlyCollection<string> extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
