using System.Formats.Tar;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.Sdr.Sigmf;

/// <summary>Finds the recordings that a path names: by themselves, as the streams of a collection, or in an archive.</summary>
internal static partial class SigmfFiles
{
    public const string Meta = ".sigmf-meta", Data = ".sigmf-data", Collection = ".sigmf-collection", Archive = ".sigmf";

    /// <summary>A path without SigMF's extension, if it has one.</summary>
    public static string Stem(string path) =>
        Extension(path) is Meta or Data or Collection or Archive ? Path.ChangeExtension(path, null) : path;

    /// <summary>
    /// For each match, in the order of the numbers in their names, the recordings whose channels were sampled together. A path
    /// without an extension means the first kind of file that is there.
    /// </summary>
    public static IEnumerable<SigmfRecording[]> Open(string pattern)
    {
        (string Kind, string Path)[] forms = Extension(pattern) switch
        {
            Collection or Archive when Matches(pattern).Any() => [(Extension(pattern), pattern)],
            Meta or Data => [(Meta, Stem(pattern) + Meta)],
            _ => [(Meta, pattern + Meta), (Collection, pattern + Collection), (Archive, pattern + Archive)],
        };
        var (kind, found) = forms.FirstOrDefault(form => Matches(form.Path).Any());
        return found is not null ? Matches(found).SelectMany(path => kind == Archive ? Unpack(path) : [Streams(path, FileSlice.OnDisk)])
            : HasWildcard(pattern) ? []
            : throw new InputException($"{(Stem(pattern) == pattern ? pattern + Meta : pattern)}: there is no such file. Check 'replay'.");
    }

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool HasWildcard(string path) => Path.GetFileName(path).AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string pattern)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(pattern))!;
        return !HasWildcard(pattern) ? (File.Exists(pattern) ? [pattern] : [])
            : Directory.Exists(folder) ? InOrder(Directory.EnumerateFiles(folder, Path.GetFileName(pattern)))
            : [];
    }

    /// <summary>Leaves out the hidden companions that macOS writes beside each file on a foreign disk and in an archive.</summary>
    private static IEnumerable<string> InOrder(IEnumerable<string> paths) => paths
        .Where(path => !Path.GetFileName(path).StartsWith("._", StringComparison.Ordinal))
        .OrderBy(path => Digits().Replace(path, run => run.Value.PadLeft(20, '0')), StringComparer.Ordinal);

    private static SigmfRecording[] Streams(string path, Func<string, FileSlice?> locate)
    {
        if (Extension(path) != Collection)
        {
            return [SigmfRecording.Open(path, locate)];
        }

        // Version 1.0 lists a name and a hash as a pair, and later versions as an object.
        string? Name(JsonElement stream) => stream.ValueKind switch
        {
            JsonValueKind.Array when stream.GetArrayLength() > 0 => stream[0].ToString(),
            JsonValueKind.Object when stream.TryGetProperty("name", out JsonElement name) => name.ToString(),
            _ => null,
        };
        string?[] names = [.. (locate(path)?.ReadJson<CollectionFile>()?.Collection?.Streams ?? []).Select(Name)];
        return names is [] || names.Contains(null)
            ? throw new InputException($"{path}: its core:streams must name a recording for each channel. Correct it, or check 'replay'.")
            : [.. names.Select(name => SigmfRecording.Open(SigmfRecording.Beside(path, Stem(name!) + Meta), locate))];
    }

    /// <summary>The members are read where they lie in the archive.</summary>
    private static SigmfRecording[][] Unpack(string path)
    {
        var members = new Dictionary<string, FileSlice>();
        try
        {
            using var archive = new TarReader(File.OpenRead(path));
            long size = new FileInfo(path).Length;
            while (archive.GetNextEntry() is { } entry)
            {
                string name = Path.Join(path, entry.Name.Replace('/', Path.DirectorySeparatorChar));
                members[name] = entry.DataOffset + entry.Length <= size
                    ? new(name, path, entry.DataOffset, entry.Length)
                    : throw new EndOfStreamException();
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException or OverflowException)
        {
            throw new InputException($"{path}: this is not a whole, uncompressed tar archive. Copy it again, or unpack it.", error);
        }

        // A collection lies at the top of an archive, and each of its recordings may have a folder.
        FileSlice? Locate(string name) => members.GetValueOrDefault(name)
            ?? (members.Values.Where(one => Path.GetFileName(one.Name) == Path.GetFileName(name)).ToArray() is [var only] ? only : null);
        string kind = members.Keys.Any(name => Extension(name) == Collection) ? Collection : Meta;
        return [.. InOrder(members.Keys.Where(name => Extension(name) == kind)).Select(name => Streams(name, Locate))];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private sealed record CollectionFile(Listing? Collection);

    private sealed record Listing([property: JsonPropertyName("core:streams")] JsonElement[]? Streams);
}
