namespace ElaaLab.Formats.Import.Arrays;

/// <summary>
/// Finds the complex array that holds the channel: one array, two that hold its parts, or one with an axis for its parts.
/// </summary>
internal static class ChannelArray
{
    /// <summary>The channel as one complex array, or as one real array that has an axis for the parts.</summary>
    public static SourceArray Choose(ArrayFile file, ImportOptions options, ImportLog log)
    {
        string dataset = options.Dataset ?? (file.Header is not null ? "/channel" : Infer(file, options.Parameters));
        log.Flag("--dataset", dataset);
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
            [{ Read: not null } array] when !array.Shape.Contains(0) => array,
            [{ IsReal: true } a, { IsReal: true } b] when a.Shape.SequenceEqual(b.Shape) => ComplexParts.FromPair(file, a, b, options, log),
            _ => throw new InputException($"{file.Path}: --dataset must name one complex array, or two real ones of one shape, but "
                + $"{string.Join(" and ", named.Select(array => $"{array.Path} is {file.ShapeText(array.Shape)} of {array.Type}"))}."),
        };
    }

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
            where array is { IsReal: true, Squeezed: [2, _, ..] or [_, .., 2] } && !PositionArrays.IsNamedSo(array)
            select (array.Path, array.Count);
        return certain.Length > 0 ? certain : [.. withAxisOfTwo];
    }

    private static string Infer(ArrayFile file, IReadOnlyList<string>? parameters)
    {
        string? parameter = parameters is null ? null : Lists.Join(parameters);
        var candidates =
            Candidates(file).Where(found => found.Dataset.Contains(parameter ?? "", StringComparison.OrdinalIgnoreCase)).ToArray();
        if (candidates.Length == 0)
        {
            throw new InputException(parameter is not null
                ? $"{file.Path} has no complex array with {parameter} in its name. Name the array with --dataset instead of --parameter."
                : $"{file.Path} holds no array that is clearly complex. "
                    + "If two real arrays hold the parts, name them, as in --dataset /a,/b --parts real,imag.");
        }

        if (candidates is [var only])
        {
            return only.Dataset;
        }

        // Numbered arrays are likely an element each, unless they are S11, S21 and so on.
        string[] names = [.. candidates.Select(candidate => candidate.Dataset)];
        string guess = NumberedNames.Of(names) is { Varying: [var field] } series && series.WordBefore(field) != "s"
            && !names[0].Contains(',')
            ? "/" + series.Pattern(_ => "{element}")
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
