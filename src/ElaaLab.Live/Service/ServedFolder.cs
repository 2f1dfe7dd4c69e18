namespace ElaaLab.Live;

/// <summary>The one folder that the service may read and write. Paths in the API are relative to it, with forward slashes.</summary>
internal sealed class ServedFolder
{
    public const int MostListed = 1000, MostDepth = 6;

    private static readonly EnumerationOptions Visible = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = MostDepth,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
    };

    public ServedFolder(string path) =>
        Root = Directory.Exists(path)
            ? Path.GetFullPath(path)
            : throw new InputException($"{path} is not a folder. Give the folder that holds your campaign files.");

    public string Root { get; }

    /// <summary>The full path of something inside the folder, which need not exist. Links are refused, as they can lead anywhere.</summary>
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
                throw new RefusalException(
                    403, $"'{relative}' is not a plain path inside the served folder. Links and hidden files are not served.");
            }
        }

        return path;
    }

    /// <summary>As <see cref="Resolve"/>, for a file that must exist and have one of the extensions.</summary>
    public string ResolveFile(string relative, params IReadOnlyCollection<string> extensions)
    {
        string path = Resolve(relative);
        return Has(path, extensions) && File.Exists(path)
            ? path
            : throw RefusalException.NotFound($"The served folder has no file '{relative}' of the kinds {string.Join(", ", extensions)}.");
    }

    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>
    /// The newest files with one of the extensions, newest first. Empty ones are left out, and with them pipes, which would
    /// block a reader.
    /// </summary>
    public IEnumerable<FileInfo> Find(params IReadOnlyCollection<string> extensions) => new DirectoryInfo(Root).EnumerateFiles("*", Visible)
        .Where(file => file.Length > 0 && Has(file.Name, extensions)).OrderByDescending(file => file.LastWriteTimeUtc).Take(MostListed);

    private static bool Has(string path, IReadOnlyCollection<string> extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
