namespace ElaaLab.Formats.Import.Arrays;

/// <summary>
/// Finds the complex array that holds the channel: one array, two that hold its parts, or one with an axis for its parts.
/// </summary>
internal static class ChannelArray
{
    /// <summary>The value of --dataset for the channel, or one for each of several parameters.</summary>
    public static string[] Choose(ArrayFile file, ImportOptions options) =>
        options.Dataset is { } dataset ? [dataset] : file.Header is not null ? ["/channel"] : Infer(file, options.Parameters);

    /// <summary>The channel as one complex array, or as one real array that has an axis for the parts.</summary>
    public static SourceArray Open(ArrayFile file, string dataset, ImportOptions options, ImportLog log)
    {
        SourceArray[] named = file.Find(dataset) is { Read: not null } one ? [one]
            : PairsIn(file, $"/{dataset.Trim('/')}/").ToArray() is [var pair] ? pair
            : [.. Lists.Split(dataset).Select(name => file.Require(name, "--dataset"))];
        if (named is [{ IsReal: true } part]
            && PairsIn(file, part.Parent).FirstOrDefault(both => both.Any(array => array.Path == part.Path)) is { } whole)
        {
            named = whole;
        }

        if (named is [{ IsComplex: true }] && PartName.Parse(options.Parts) is not (null or ({ First: Part.Real }, false)))
        {
            throw new InputException(
                $"{file.Path}: {dataset} names its real and imaginary parts itself, which contradicts --parts {Lists.Join(options.Parts)}. "
                    + "Leave the flag out.");
        }

        return named switch
        {
            [{ IsReal: true } real] when IsRadioSignal(file, real, options) => real with { IsComplex = true },
            [{ Read: not null } array] when !array.Shape.Contains(0) => array,
            [{ IsReal: true } a, { IsReal: true } b] when a.Shape.SequenceEqual(b.Shape) => ComplexParts.FromPair(file, a, b, options, log),
            _ => throw new InputException($"{file.Path}: --dataset must name one complex array, or two real ones of one shape, but "
                + $"{string.Join(" and ", named.Select(array => $"{array.Path} is {file.ShapeText(array.Shape)} of {array.Type}"))}."),
        };
    }

    /// <summary>A carrier of zero says that a real impulse response is whole, unless one of its axes holds two parts.</summary>
    private static bool IsRadioSignal(ArrayFile file, SourceArray array, ImportOptions options) =>
        options.Carrier == 0 && FrequencyArrays.IsImpulse(file, array, options)
        && (options.Axes is { } axes ? axes.Count >= array.Squeezed.Length && !axes.Contains(AxisRoles.Parts) : !array.Shape.Contains(2));

    /// <summary>Every way to make a complex array from the file, as a value of --dataset, with its size.</summary>
    private static (string Dataset, double Size)[] Candidates(ArrayFile file)
    {
        (string, double)[] certain =
        [
            .. file.Arrays.Where(array => array is { IsComplex: true, Count: > 0 }).Select(array => (array.Path, array.Count)),
            .. from parent in file.RealsByParent
               from pair in PairsIn(file, parent.Key)
               select ($"{pair[0].Path},{pair[1].Path}", pair[0].Count),
        ];
        var withAxisOfTwo =
            from array in file.Arrays
            where array is { IsReal: true, Squeezed: [2, _, ..] or [_, .., 2] }
                && (file.Arrays.Count == 1 || !PositionArrays.IsNamedSo(array))
            select (array.Path, array.Count);
        return certain.Length > 0 ? certain : withAxisOfTwo.ToArray() is [_, ..] likely ? likely
            : [.. file.Arrays.Where(array => array.IsReal && DelayTransform.NamesImpulse(new(array.Name))).Select(a => (a.Path, a.Count))];
    }

    private static string[] Infer(ArrayFile file, IReadOnlyList<string>? parameters)
    {
        var candidates = Candidates(file);
        if (parameters is [_, ..])
        {
            static IEnumerable<string> Spellings((string Dataset, double) found) =>
                Lists.Split(found.Dataset).SelectMany(path => new[] { path, path.Split('/')[^1] });
            (string Dataset, double Size)[] Named(string name) => TraceNames.Matching(candidates, Spellings, name) is [_, ..] named
                ? named
                : [.. candidates.Where(found => found.Dataset.Contains(name, StringComparison.OrdinalIgnoreCase))];
            if (parameters.Select(Named).ToArray() is var each && each.All(found => found.Length == 1))
            {
                return [.. each.Select(found => found[0].Dataset).Distinct()];
            }

            candidates = Named(Lists.Join(parameters));
        }

        if (candidates.Length == 0)
        {
            throw new InputException(string.Join(' ', file.Notes.Take(1).Prepend(parameters is not null
                ? $"{file.Path} has no complex array with {Lists.Join(parameters)} in its name. "
                    + "Name the array with --dataset instead of --parameter."
                : $"{file.Path} holds no array that is clearly complex. "
                    + "If two real arrays hold the parts, name them, as in --dataset /a,/b --parts real,imag.")));
        }

        // What cells hold is not in the way of a plain array that is at least as large.
        double plain = candidates.Where(found => !IsInCells(found.Dataset)).Select(found => found.Size).DefaultIfEmpty().Max();
        bool IsInCells(string dataset) => file.Find(dataset) is { CellAxes: > 0 };
        string[] names = [.. candidates.Where(found => found.Size > plain || !IsInCells(found.Dataset)).Select(found => found.Dataset)];
        string[] transmissions = [.. names.Where(name => TraceNames.SParameter(name) == "S21")];
        if (names.Length == 1 || (transmissions.Length == 1 && names.All(name => TraceNames.SParameter(name) is not null)))
        {
            return names.Length == 1 ? names : transmissions;
        }

        // Numbered arrays are likely an element each, unless they are S11, S21 and so on.
        string[] alike = transmissions.Length > 1 ? transmissions : names;
        string guess = NumberedNames.Of(alike) is { Varying: [_] } series && !names[0].Contains(',')
            && alike.DistinctBy(TraceNames.SParameter).Count() == 1
            ? "/" + series.Pattern(["{element}"])
            : candidates.MaxBy(candidate => candidate.Size).Dataset;
        throw new DoubtException(
            $"{file.Path} holds several complex arrays: {Wording.List(names)}. Choose, as in --dataset \"{guess}\".",
            "--dataset", guess, assumed => assumed with { Dataset = guess });
    }

    /// <summary>The real arrays of one shape in a group whose names make them the parts of one quantity.</summary>
    private static IEnumerable<SourceArray[]> PairsIn(ArrayFile file, string parent) =>
        from array in file.RealsByParent[parent]
        let name = PartName.Of(array.Name, array.Units)
        where name is not null && !parent.EndsWith('@')
        group (array, name.Part) by (name.Stem, string.Join(',', array.Shape)) into alike
        from first in alike.Take(8)
        from second in alike.Take(8)
        where PartName.Pair(first.Part, second.Part) is (_, false)
        select new[] { first.array, second.array };
}
