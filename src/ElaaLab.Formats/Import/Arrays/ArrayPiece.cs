namespace ElaaLab.Formats.Import.Arrays;

/// <summary>Reads a channel from a file of arrays: finds it, its frequencies and its positions, and tells its axes apart.</summary>
internal static class ArrayPiece
{
    /// <summary>Reads one piece. <paramref name="elementsStated"/> is the length of the user's table of positions, if any.</summary>
    public static Piece Read(
        ArrayFile file, ImportOptions options, int? elementsStated, bool onlyPiece, ImportLog log, CancellationToken cancellation)
    {
        SourceArray array = ChannelArray.Choose(file, options, log);
        long[] grain = array.Grain();
        var axes = new AxisRoles(file, array, options.Axes, log);
        var range = options.FrequencyRange;
        SourceArray? list = range is null ? FindFrequencies(file, array, axes.LengthsFor(AxisRoles.Frequency), options) : null;
        double[]? listed = list?.ReadList(file.Path);
        PositionArrays? positions = options.Spacing is null && elementsStated is null
            ? PositionArrays.Find(file, array, axes.LengthsFor(AxisRoles.Element), options)
            : null;

        // Beside several pieces, the positions that the user gave may be those of all of them together.
        long[] elementCounts = elementsStated is { } stated ? [stated] : positions?.Counts ?? [];
        axes.Infer(listed?.Length ?? range?.Count, onlyPiece || (options.Position is null && elementsStated is null) ? elementCounts : []);
        var (snapshots, elements, points) = axes.Lengths(list);

        string origin = $"{array.Path} in {file.Path}";
        log.Note("Channel", $"{origin}, {file.ShapeText(array.Shape)} of {array.Type}, with the axes {axes}");
        log.Flag("--axes", axes.ToString());
        log.Flag("--frequency", list?.Path);
        log.Flag("--position", positions?.Paths);
        double[] hertz = range?.For(points, origin, log)
            ?? SourceUnits.InHertz(listed!, list!.UnitWords.Hertz, $"{list.Path} in {file.Path}", options, log);
        SourceArray channel = axes.With(AxisRoles.Parts) is [var parts] ? ComplexParts.AlongAxis(file, array, parts, options, log) : array;
        return new(snapshots, elements, hertz, sink => axes.Copy(channel, grain, sink, cancellation))
        {
            Positions = positions?.Read(elements, options),
            Rows = axes.With(AxisRoles.Element) is [var rows, _] ? (int)array.Shape[rows] : null,
            Header = file.Header,
        };
    }

    private static SourceArray FindFrequencies(ArrayFile file, SourceArray channel, long[] lengths, ImportOptions options)
    {
        if (options.FrequencyArray is { } named)
        {
            return file.Require(named, "--frequency") is { Squeezed.Length: < 2 } list ? list
                : throw new InputException($"{file.Path}: --frequency {named} must be a list, but has more than one axis.");
        }

        SourceArray[] found = file.Near(channel, nearby => nearby.Where(array => HoldsFrequencies(array, lengths)).ToArray());
        found = found.Any(array => array.Squeezed.Length == 1) ? [.. found.Where(array => array.Squeezed.Length == 1)] : found;
        found = found.Where(array => channel.Labels.Contains(array.Name)).ToArray() is [var scale] ? [scale] : found;
        return found switch
        {
            [var only] => only,
            [] => throw new DoubtException(
                $"{file.Path}: nothing is clearly the frequencies of {channel.Path} {file.ShapeText(channel.Shape)}. "
                    + "Name their array with --frequency, or give a range, as in --frequency 26.5GHz:30GHz.",
                "--frequency", "START:STOP",
                assumed => assumed with { FrequencyRange = channel.Squeezed.Length == 0 ? new(1e9, 1e9, 1) : new(1e9, 2e9) }),
            _ => throw new DoubtException(
                $"{file.Path}: {Wording.List(found.Select(array => array.Path))} could each hold the frequencies. "
                    + $"Choose, as in --frequency {found[0].Path}.",
                "--frequency", found[0].Path, assumed => assumed with { FrequencyArray = found[0].Path }),
        };
    }

    /// <summary>
    /// A single number is more often a carrier or a step than the only frequency, so it counts only where an axis has room for no
    /// more.
    /// </summary>
    private static bool HoldsFrequencies(SourceArray array, long[] lengths) =>
        new ColumnName(array.Name) is var name && array.Squeezed switch
        {
            [var length] => lengths.Contains(length)
                && (name.Has("frequency", "frequencies", "freq", "freqs", "f", "fvec") || array.UnitWords.Hertz is not null)
                && !name.Has("index", "idx", "width", "bandwidth", "step", "if", "lo"),
            [] => lengths is [1] && name.Words is ["frequency" or "freq" or "f"] or ["frequency" or "freq" or "f", "hz" or "mhz" or "ghz"],
            _ => false,
        };
}
