using ElaaLab.Files;

namespace ElaaLab.Hdf5;

/// <summary>
/// A file and the files that its external links and virtual datasets name. Each is opened once, and only from the first file's
/// folder or below it.
/// </summary>
/// <param name="first">The file that the user named.</param>
/// <param name="fullPath">Where it is, or null if it is read from a stream.</param>
internal sealed class LinkedFiles(Hdf5File first, string? fullPath) : IDisposable
{
    private const int MaxFiles = 20_000;

    /// <summary>By full path, each file with the place that it was first taken for.</summary>
    private readonly Dictionary<string, (Hdf5File File, string Meant)> opened = [];
    private long othersLength;

    /// <summary>The bytes of all files that are open.</summary>
    public long Length => first.Length + othersLength;

    public IEnumerable<string> Paths => opened.Keys.Where(path => path != fullPath);

    public ChunkCache Chunks { get; } = new();

    /// <summary>Opens the file that <paramref name="from"/> names as <paramref name="stored"/> for the object at a path.</summary>
    public Hdf5File Open(Hdf5File from, string path, string stored)
    {
        InputException Refusal(string problem) => new($"{from.Path}: {path} is kept in {stored}, {problem}");
        var folder = new ConfinedFolder(Path.GetDirectoryName(fullPath) ?? throw Refusal("and only a file on disk may lead to another."));
        string name = stored.Replace('\\', '/'), beside = Path.GetDirectoryName(from == first ? fullPath : from.Path)!;
        bool absolute = name is ['/', ..] or [_, ':', ..];
        string found = (absolute ? Endings(beside, name) : FromAncestors(beside, name)).FirstOrDefault(place => IsPlainFile(folder, place))
            ?? throw Refusal(
                $"which is not in {folder.Root}. Copy it there. Files outside that folder, hidden files and symbolic links are not read.");

        // Files of one name from two folders must not both be taken for the one that is here.
        string meant = absolute ? name : found.Replace('\\', '/');
        lock (opened)
        {
            opened.TryAdd(fullPath!, (first, fullPath!.Replace('\\', '/')));
            if (!opened.TryGetValue(found, out var known))
            {
                opened[found] = known = opened.Count <= MaxFiles
                    ? (Hdf5File.OpenLinked(found, this), meant)
                    : throw Refusal($"which is past the limit of {MaxFiles} linked files.");
                othersLength += known.File.Length;
            }

            return known.Meant == meant
                ? known.File
                : throw Refusal($"but the file of that name here stands for {known.Meant}. Copy each with the folder that it was in.");
        }
    }

    public void Dispose()
    {
        foreach (var (file, _) in opened.Values.Where(entry => entry.File != first))
        {
            file.Dispose();
        }
    }

    /// <summary>An absolute path is where the file was before it was copied. Its longest ending that exists here is taken.</summary>
    private static IEnumerable<string> Endings(string beside, string name)
    {
        string[] parts = name.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return Enumerable.Range(0, parts.Length).TakeLast(Hdf5File.MaxDepth).Select(skip => Path.Join([beside, .. parts[skip..]]));
    }

    /// <summary>A relative path starts at the file that holds it, or comes down to that file's folder from where its writer ran.</summary>
    private static IEnumerable<string> FromAncestors(string beside, string name)
    {
        for (string? start = beside; start is not null; start = Path.GetDirectoryName(start))
        {
            string place = Path.GetFullPath(Path.Join(start, name));
            if (start == beside || place.StartsWith(beside + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                yield return place;
            }
        }
    }

    /// <summary>A pipe, which would block its reader, has no length.</summary>
    private static bool IsPlainFile(ConfinedFolder folder, string place)
    {
        try
        {
            return folder.Resolve(folder.Relative(place)) == place && new FileInfo(place) is { Exists: true, Length: > 0 };
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            return false;
        }
    }
}
