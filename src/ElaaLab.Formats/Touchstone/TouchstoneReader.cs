namespace ElaaLab.Formats.Touchstone;

/// <summary>Reads the S-parameters of a Touchstone file of version 1 or 2. Noise data is passed over.</summary>
internal sealed partial class TouchstoneReader
{
    private const int MaxComments = 1000;

    private readonly TouchstoneLines lines;
    private readonly TouchstoneHeader header;
    private readonly TouchstoneData data;
    private readonly List<string> comments = [];
    private readonly CutOffCheck cutOff = new();

    /// <summary>The keyword that ends a part which is passed over.</summary>
    private string? skipUntil;
    private bool ended;

    private TouchstoneReader(string path, Func<(int To, int From), bool> keep)
    {
        lines = new(path);
        header = new(lines);
        data = new(lines, header, keep);
    }

    public static bool HasTouchstoneName(string path) => Extension().IsMatch(path);

    /// <summary>Reads a file. <paramref name="keep"/> saves memory by choosing among its parameters.</summary>
    public static TouchstoneNetwork Read(string path, Func<(int To, int From), bool>? keep = null)
    {
        var reader = new TouchstoneReader(path, keep ?? (_ => true));
        string last = "";
        foreach (string line in TextFile.Lines(path))
        {
            reader.lines.Line++;
            reader.ReadLine(last = line);
        }

        TouchstoneNetwork network = reader.data.Finish();
        reader.lines.CheckDecimalMarks();
        return network with
        {
            Path = path,
            Comments = reader.comments,
            Warnings = [.. network.Warnings, .. reader.SignsOfLoss(network, last)],
        };
    }

    [GeneratedRegex(@"\.([syzgh]([0-9]+|n)p|ts)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^(?:Number of points|Points)\s*[:=]\s*([0-9]{1,7})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PointCount();

    private void ReadLine(string line)
    {
        int remark = line.IndexOf('!');
        if (remark >= 0 && !data.HasStarted && comments.Count < MaxComments)
        {
            comments.Add(line[(remark + 1)..].Trim());
        }

        // A spreadsheet pads short lines with separators, and quotes some.
        ReadOnlySpan<char> text = (remark < 0 ? line : line.AsSpan(0, remark)).Trim().TrimEnd(";, \t").Trim('"');
        if (text is ['[', ..] && text.IndexOf(']') is var close and > 0)
        {
            string[] words = text[1..close].ToString().ToLowerInvariant()
                .Split([' ', '\t', '-', '_'], StringSplitOptions.RemoveEmptyEntries);
            ReadKeyword(string.Join(' ', words), text[(close + 1)..].Trim(" \t;").ToString());
        }
        else if (text.IsEmpty || skipUntil is not null)
        {
            return;
        }
        else if (text[0] == '#')
        {
            header.ReadOptions(text[1..].ToString());
        }
        else if (header.ExpectsReferences)
        {
            header.References.AddRange(lines.Numbers(text));
        }
        else if (header.Options is not null || lines.IsNumbers(text))
        {
            // Other text above the option line is a title.
            data.Add(!ended ? lines.Numbers(text) : throw lines.Error("data follows [End]. Save each measurement in a file of its own."));
            cutOff.Add(text[(text.LastIndexOfAny(" \t;") + 1)..]);
        }
    }

    private void ReadKeyword(string keyword, string argument)
    {
        if (skipUntil is not null)
        {
            skipUntil = keyword == skipUntil ? null : skipUntil;
        }
        else if (keyword is "begin information" or "noise data")
        {
            skipUntil = keyword == "noise data" ? "end" : "end information";
        }
        else if (keyword != "end")
        {
            header.ReadKeyword(
                !data.HasStarted ? keyword : throw lines.Error($"[{Cells.Excerpt(keyword)}] must come before the data. Move it up."),
                argument);
        }

        ended |= keyword == "end";
    }

    /// <summary>Version 1 does not declare its length, so a file that was cut short can be well formed.</summary>
    private IEnumerable<string> SignsOfLoss(TouchstoneNetwork network, string lastLine)
    {
        if (comments.Select(comment => PointCount().Match(comment)).FirstOrDefault(match => match.Success)?.Groups[1].Value is { } stated
            && int.TryParse(stated, out int points) && points != network.Frequencies.Count)
        {
            yield return $"{lines.Path} says that it has {points} frequencies, but has {network.Frequencies.Count}. "
                + "It may have been cut short.";
        }

        if (lastLine is [.., >= '0' and <= '9' or '.'] && !lastLine.Contains('!') && skipUntil is null)
        {
            yield return cutOff.Judge(lines.Path);
        }
    }
}
