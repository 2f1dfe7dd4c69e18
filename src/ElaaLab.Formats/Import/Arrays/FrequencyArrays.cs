namespace ElaaLab.Formats.Import.Arrays;

/// <summary>Finds what a channel's sweeps run over in a file of arrays: its frequencies, or its delays and its carrier.</summary>
internal static class FrequencyArrays
{
    public static bool IsNamedSo(SourceArray array) => new ColumnName(array.Name) is var name
        && (name.Has("frequency", "frequencies", "freq", "freqs", "f", "fvec") || array.UnitWords.Hertz is not null)
        && !name.Has("index", "idx", "width", "bandwidth", "step", "if", "lo");

    /// <summary>The list that --frequency names, or else the only one that has one of some lengths; null if there is none.</summary>
    public static SourceArray? Find(ArrayFile file, SourceArray channel, long[] lengths, ImportOptions options)
    {
        if (options.FrequencyArray is { } named)
        {
            return file.Require(named, "--frequency") is { Squeezed.Length: < 2 } list ? list
                : throw new InputException($"{file.Path}: --frequency {named} must be a list, but has more than one axis.");
        }

        SourceArray[] found = options.FrequencyRange is null ? Candidates(file, channel, lengths) : [];
        return found.Length < 2 ? found.FirstOrDefault() : throw new DoubtException(
            $"{file.Path}: {Wording.List(found.Select(array => array.Path))} could each hold the frequencies. "
                + $"Choose, as in --frequency {found[0].Path}.",
            "--frequency", found[0].Path, assumed => assumed with { FrequencyArray = found[0].Path });
    }

    public static DoubtException Missing(ArrayFile file, SourceArray channel) => new(
        $"{file.Path}: nothing is clearly the frequencies of {channel.Path} {file.ShapeText(channel.Shape)}. "
            + "Name their array with --frequency, or give a range, as in --frequency 26.5GHz:30GHz.",
        "--frequency", "START:STOP",
        assumed => assumed with { FrequencyRange = channel.Squeezed.Length == 0 ? new(1e9, 1e9, 1) : new(1e9, 2e9) });

    /// <summary>The list of delays that has one of some lengths, or null.</summary>
    public static SourceArray? FindDelays(ArrayFile file, SourceArray channel, long[] lengths) =>
        file.Near(channel, nearby => nearby
            .Where(array => array.Squeezed is [var length and <= FrequencyGrid.MaxPoints] && lengths.Contains(length))
            .Where(array => DelayTransform.NamesTime(new(array.Name)))
            .Where(array => DelayTransform.AreDelays(array.ReadList(file.Path), array.UnitWords)).ToArray()) is [var only] ? only : null;

    /// <summary>Whether a channel whose axes are not named for it is an impulse response: by its name, or by having only delays.</summary>
    public static bool IsImpulse(ArrayFile file, SourceArray channel, ImportOptions options) =>
        options.DelayStep is not null || channel.Path.Split('/').Any(name => DelayTransform.NamesImpulse(new(name)))
        || (options.FrequencyArray is null && Candidates(file, channel, channel.Shape).Length == 0
            && FindDelays(file, channel, channel.Shape) is not null);

    /// <summary>The single number that is named as the carrier, in Hz, or null.</summary>
    public static double? Carrier(ArrayFile file, SourceArray channel, ImportOptions options) =>
        file.Near(channel, nearby => nearby.Where(array => array.Count == 1 && new ColumnName(array.Name) is var name
            && (name.Has("carrier", "fc") || name.Words is ["f", "c", ..] or ["centre" or "center", "freq" or "frequency", ..])).ToArray())
            is [var only]
            ? SourceUnits.InHertz(only.ReadList(file.Path), only.UnitWords.Hertz, $"{only.Path} in {file.Path}", options, new())[0]
            : null;

    private static SourceArray[] Candidates(ArrayFile file, SourceArray channel, long[] lengths)
    {
        SourceArray[] found = file.Near(channel, nearby => nearby.Where(array => HoldsFrequencies(array, lengths)).ToArray());
        found = found.Any(array => array.Squeezed.Length == 1) ? [.. found.Where(array => array.Squeezed.Length == 1)] : found;
        return found.Where(array => channel.Labels.Contains(array.Name)).ToArray() is [var scale] ? [scale] : found;
    }

    /// <summary>
    /// A single number is more often a carrier or a step than the only frequency, so it counts only where an axis has room for no
    /// more.
    /// </summary>
    private static bool HoldsFrequencies(SourceArray array, long[] lengths) => array.Squeezed switch
    {
        [var length] => lengths.Contains(length) && IsNamedSo(array),
        [] => lengths is [1]
            && new ColumnName(array.Name).Words is ["frequency" or "freq" or "f"] or ["frequency" or "freq" or "f", "hz" or "mhz" or "ghz"],
        _ => false,
    };
}
