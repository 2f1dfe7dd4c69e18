using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ElaaLab.Files.Yaml;

/// <summary>Reads a user's YAML file into values that know their lines, within limits of size and nesting.</summary>
public sealed class YamlFile
{
    /// <summary>The size of the largest file that is read.</summary>
    public const int MaxBytes = 1_000_000;

    private const int MaxDepth = 32, MaxValues = 200_000;

    private readonly string file;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size, int Depth)> anchors = [];
    private int values, deepest;

    private YamlFile(string text, string file)
    {
        this.file = file;
        parser = new(new StringReader(text));
    }

    /// <summary>Reads a file, in any usual encoding.</summary>
    /// <exception cref="InputException">It is missing, too large or not valid.</exception>
    public static YamlMap Load(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <summary>Parses <paramref name="text"/>. Errors name it <paramref name="file"/>.</summary>
    public static YamlMap Parse(string text, string file)
    {
        // Text pasted from a page or a word processor has no-break spaces, which YAML does not take for spaces.
        var reader = new YamlFile(text.Replace('\u00A0', ' '), file);
        try
        {
            reader.RefuseDeepBrackets(text);
            return reader.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser blames a tab on the start of the mapping around it.
            int tabbed = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t') && line.Trim().Length > 0);
            throw tabbed >= 0 && error.Message.Contains("tab", StringComparison.Ordinal)
                ? reader.Error(tabbed + 1, "This line is indented with a tab. YAML takes only spaces.")
                : reader.Error(
                    (error as YamlException)?.Start.Line ?? reader.parser.Current?.End.Line ?? 1,
                    $"This is not valid YAML. {error.Message} Check the brackets and quotes, and indent with spaces.");
        }
    }

    private static bool SplitAtDecimalComma(ParsingEvent? before, ParsingEvent? after) =>
        before is Scalar { Style: ScalarStyle.Plain, Value: [.., >= '0' and <= '9'] }
        && after is Scalar { Style: ScalarStyle.Plain, Value: [>= '0' and <= '9', ..] }
        && after.Start.Index == before.End.Index + 1;

    /// <summary>The scanner takes quadratic time over open brackets before it yields the first of them.</summary>
    private void RefuseDeepBrackets(string text)
    {
        int open = 0, line = 1;
        foreach (char c in text)
        {
            line += c == '\n' ? 1 : 0;
            open = Math.Max(0, open + (c is '[' or '{' ? 1 : c is ']' or '}' ? -1 : 0));
            if (open > 8 * MaxDepth)
            {
                throw TooDeep(line);
            }
        }
    }

    private YamlMap ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException($"{file}: The file is empty.");
        }

        YamlValue root = ReadValue(depth: 1);
        parser.Consume<DocumentEnd>();
        if (parser.TryConsume<DocumentStart>(out var second) && ReadValue(depth: 1) is not YamlScalar { Text: null })
        {
            throw Error(second.Start.Line, "A second document starts here. Keep one to a file.");
        }

        return root as YamlMap ?? throw root.Error("Expected lines of the form 'key: value'.");
    }

    private YamlValue ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var (target, size, height) = anchors.TryGetValue(alias.Value, out var known)
                ? known
                : throw Error(alias.Start.Line, $"Nothing before this is named &{alias.Value}.");
            Count(size, depth + height, alias.Start.Line);
            return target;
        }

        var start = parser.Consume<NodeEvent>();
        int before = values;
        Count(1, depth, start.Start.Line);
        YamlValue value = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } =>
                new YamlScalar(file, start.Start.Line, null),
            Scalar scalar => new YamlScalar(file, start.Start.Line, scalar.Value),
            SequenceStart => ReadList(start.Start.Line, depth),
            _ => ReadMap(start.Start.Line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (value, values - before, deepest - depth);
        }

        return value;
    }

    private YamlList ReadList(long line, int depth)
    {
        List<YamlValue> items = [];
        int tightCommas = 0;
        for (ParsingEvent? previous = null; !parser.TryConsume<SequenceEnd>(out _); items.Add(ReadValue(depth + 1)))
        {
            tightCommas += SplitAtDecimalComma(previous, parser.Current) ? 1 : 0;
            previous = parser.Current;
        }

        return tightCommas > 0 && tightCommas < items.Count - 1
            ? throw Error(
                line,
                "A comma between two digits could be a decimal mark or a separator here. "
                + "Write decimals with a point, and a space after each separator.")
            : new(file, line, items);
    }

    private YamlMap ReadMap(long line, int depth)
    {
        List<(YamlScalar Key, YamlValue Value)> entries = [];
        Dictionary<string, long> lines = [];
        for (ParsingEvent? previous = null; !parser.TryConsume<MappingEnd>(out _);)
        {
            bool split = SplitAtDecimalComma(previous, parser.Current);
            YamlValue read = ReadValue(depth + 1);
            var key = read as YamlScalar ?? throw read.Error("A key must be a plain name.");
            parser.Accept<ParsingEvent>(out previous);
            YamlValue value = ReadValue(depth + 1);
            if (split && value is YamlScalar { Text: null } && entries[^1] is (var owner, YamlScalar whole))
            {
                // Inside braces, YAML reads "26,5 GHz" as the value 26 and a key "5 GHz".
                entries[^1] = (owner, whole with { Text = $"{whole.Text},{key.Text}" });
            }
            else if (lines.TryAdd(key.Text ?? "", key.Line))
            {
                entries.Add((key, value));
            }
            else
            {
                throw key.Error($"'{key.Text}' is already set on line {lines[key.Text ?? ""]}.");
            }
        }

        return new(file, line, entries);
    }

    private void Count(int more, int depth, long line)
    {
        deepest = Math.Max(deepest, depth);
        if (depth > MaxDepth)
        {
            throw TooDeep(line);
        }

        if ((values += more) > MaxValues)
        {
            throw Error(line, $"The file holds more than the limit of {MaxValues} values.");
        }
    }

    private InputException TooDeep(long line) => Error(line, $"Values are nested deeper than the limit of {MaxDepth} levels.");

    private InputException Error(long line, string message) => new YamlScalar(file, line, null).Error(message);
}
