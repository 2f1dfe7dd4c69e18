namespace ElaaLab.Files;

/// <summary>
/// Expands <c>*</c> and <c>?</c> in file names, which shells on Windows leave to the program. As in other shells, they pass over
/// hidden files.
/// </summary>
public static class Wildcards
{
    /// <summary>The paths that the arguments stand for, with the matches of each in natural order.</summary>
    /// <exception cref="InputException">An argument is empty, or a pattern matches nothing.</exception>
    public static IReadOnlyList<string> Expand(IEnumerable<string> arguments) => [.. arguments.SelectMany(Expand)];

    private static IEnumerable<string> Expand(string argument)
    {
        if (string.IsNullOrWhiteSpace(argument))
        {
            throw new InputException("The name of a file is empty. Check the command, and any variable in it.");
        }

        if (Path.Exists(argument) || argument.AsSpan().IndexOfAny('*', '?') < 0)
        {
            return [argument];
        }

        string[] matches = [.. Matches(argument).Order(NaturalOrder.Comparer)];
        return matches.Length > 0 ? matches : throw new InputException($"No file matches {argument}.");
    }

    private static IEnumerable<string> Matches(string pattern)
    {
        string parent = Path.GetDirectoryName(pattern) ?? "";
        IEnumerable<string> folders = parent.AsSpan().IndexOfAny('*', '?') < 0 ? [parent] : Matches(parent);
        return from folder in folders
               let place = folder.Length == 0 ? "." : folder
               where Directory.Exists(place)
               from entry in Directory.EnumerateFileSystemEntries(place, Path.GetFileName(pattern))
               where !Path.GetFileName(entry).StartsWith('.') || Path.GetFileName(pattern).StartsWith('.')
               select Path.Join(folder, Path.GetFileName(entry));
    }
}
