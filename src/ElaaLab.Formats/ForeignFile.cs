namespace ElaaLab.Formats;

/// <summary>What an HDF5, MATLAB or NumPy file that is not a recording holds.</summary>
public sealed partial class ForeignFile
{
    private const int MaxArraysShown = 200;

    private ForeignFile(ArrayFile file)
    {
        List<string> notes = [.. file.Notes, .. file.IsReversedByMatlab ? [ArrayFile.MatlabOrder] : Array.Empty<string>()];
        (Path, Kind, Notes, Suggestion) = (file.Path, file.Kind, notes, Suggest(file.Path, notes));
        Arrays = [.. file.Arrays.Select(array => new ForeignArray(file, array))];
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>Its kind, such as HDF5, MATLAB 7.3, MATLAB 5, netCDF-4 or NumPy.</summary>
    public string Kind { get; }

    /// <summary>Its arrays.</summary>
    public IReadOnlyList<ForeignArray> Arrays { get; }

    /// <summary>What cannot be read, and what in the suggestion is a guess.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The command that imports it, with a word in capitals for what the file does not say; null if it holds no channel.</summary>
    public string? Suggestion { get; }

    /// <summary>Looks into a file, and never changes it.</summary>
    /// <exception cref="InputException">The file is missing, damaged, or of another kind.</exception>
    public static ForeignFile Describe(string path)
    {
        using ArrayFile file = ArrayFile.IsOne(path) ? ArrayFile.Open(path) : throw new InputException(
            $"{path} is not a recording, a journal, HDF5, MATLAB or NumPy. If it is Touchstone, CITI or CSV, elaalab import reads it.");
        return new(file);
    }

    /// <summary>The description as lines of text.</summary>
    public override string ToString()
    {
        string[][] rows =
        [
            .. from array in Arrays.Take(MaxArraysShown)
               let axes = array.Shape.Zip(array.Axes, (length, name) => name is null ? $"{length}" : $"{name}: {length}")
               select new[]
               {
                   array.Path,
                   $"[{string.Join(", ", axes)}]",
                   array.Units is null ? array.Type : $"{array.Type}, in {array.Units}",
               },
        ];
        int Width(int column) => Math.Min(48, rows.Max(row => row[column].Length));
        IEnumerable<string> lines =
        [
            $"{Path} is {Kind}, and not a recording. It holds {Wording.Count(Arrays.Count, "array")}.",
            .. rows.Select(row => $"  {row[0].PadRight(Width(0))}  {row[1].PadRight(Width(1))}  {row[2]}"),
            .. Arrays.Count > MaxArraysShown ? [$"  and {Arrays.Count - MaxArraysShown} more, which --json lists"] : Array.Empty<string>(),
            .. Suggestion is null ? [] : new[] { "To make a recording of it:", $"  {Suggestion}" },
            .. Notes,
        ];

        // Names in a file must not steer the terminal.
        return string.Join('\n', lines.Select(line => string.Concat(line.Select(c => char.IsControl(c) ? '?' : c))));
    }

    /// <summary>Plans the import as often as it has doubts, each time with the likeliest answer to the last.</summary>
    private static string? Suggest(string path, List<string> notes)
    {
        var options = new ImportOptions();
        var guesses = new OrderedDictionary<string, string>();
        string output = System.IO.Path.GetFileNameWithoutExtension(path) + ".recording.h5";
        while (true)
        {
            var log = new ImportLog();
            try
            {
                using var plan = ImportPlan.Make(new([path], options, output, log), options, log);
                IEnumerable<string> flags = log.Flags.Keys.Union(guesses.Keys)
                    .Select(flag => $"{flag} {Quote(guesses.GetValueOrDefault(flag) ?? log.Flags[flag])}");
                return $"elaalab import {Quote(path.StartsWith('-') ? "./" + path : path)} {string.Join(' ', flags)} --out "
                    + $"{Quote(output.TrimStart('-'))}";
            }
            catch (DoubtException doubt) when (guesses.TryAdd(doubt.Flag, doubt.Guess))
            {
                notes.Add($"Check {doubt.Flag}. {doubt.Message}");
                options = doubt.Assume(options);
            }
            catch (Exception error) when (error is InputException or DoubtException)
            {
                notes.Add(error.Message);
                return null;
            }
        }
    }

    /// <summary>Double quotes serve every shell, unless the text has characters that are special within them.</summary>
    private static string Quote(string text) =>
        Plain().IsMatch(text) || (OperatingSystem.IsWindows() && Plain().IsMatch(text.Replace('\\', '/'))) ? text
        : text.AsSpan().ContainsAny("\"$`!") || (text.Contains('\\') && !OperatingSystem.IsWindows())
            ? $"'{text.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'"
        : $"\"{text}\"";

    [GeneratedRegex(@"^[\w./,:+-]+\z")]
    private static partial Regex Plain();
}
