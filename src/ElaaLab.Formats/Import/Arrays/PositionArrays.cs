namespace ElaaLab.Formats.Import.Arrays;

/// <summary>The positions in a file of arrays: one array of points, or one for each of x, y and z.</summary>
internal sealed class PositionArrays(ArrayFile file, SourceArray[] arrays)
{
    private static readonly string[] Axes = ["x", "y", "z"];

    public string Paths => string.Join(',', arrays.Select(array => array.Path));

    /// <summary>How many elements they may describe: three numbers are a line of three, or one point.</summary>
    public long[] Counts => (arrays.Length, arrays[0].Squeezed) switch
    {
        (1, [var a, var b]) when a == 3 || b == 3 => a == 2 || b == 2 ? [2] : [a * b / 3],
        (1, [var a, var b]) when a == 2 || b == 2 => [a * b / 2],
        (1, [_, _, 3] and var grid) => [grid[0] * grid[1]],
        (1, [3]) => [3, 1],
        _ => [(long)arrays[0].Count],
    };

    public static bool IsNamedSo(SourceArray array) => new ColumnName(array.Name) is var name
        && (name.Has("position", "positions", "pos", "xyz", "coordinates", "coords")
            || (AxisOf(array) >= 0 && name.Words.Count <= (name.Metres is null ? 1 : 2)))
        && !new ColumnName(array.Path).Has("tx", "user", "ue", "source", "scatterer", "scatterers", "target", "truth", "true");

    /// <summary>
    /// The arrays that --position names, or else those that are named as positions and suit the channel; null if there are none.
    /// </summary>
    public static PositionArrays? Find(ArrayFile file, SourceArray channel, long[] lengths, ImportOptions options)
    {
        if (options.Position is { } position)
        {
            string[] names = file.Find(position) is null ? Lists.Split(position) : [position];
            return new(file, [.. names.DefaultIfEmpty(position).Select(name => file.Require(name, "--position"))]);
        }

        bool MayBeOnePoint(SourceArray array) => array.Squeezed is [3] && AxisOf(array) < 0 && lengths is not [1];
        bool IsScale(SourceArray array) =>
            channel.Labels.Contains(array.Name) && array.Units is not null && array.UnitWords.Metres is not null;
        PositionArrays[] found = file.Near(channel, nearby => (
            from array in nearby
            where IsScale(array) || (IsNamedSo(array) && !MayBeOnePoint(array))
            group array by AxisOf(array) >= 0 ? (array.Parent, string.Join(',', array.Shape)) : (array.Path, "") into set
            let candidate = new PositionArrays(file, [.. set])
            where candidate.Counts.Intersect(lengths).Any(count => count > 1 || lengths is [1])
            select candidate).ToArray());
        return found.Length < 2 ? found.FirstOrDefault() : throw new DoubtException(
            $"{file.Path}: {Wording.List(found.Select(candidate => candidate.Paths))} could each hold the positions. "
                + $"Choose, as in --position {found[0].Paths}.",
            "--position", found[0].Paths, assumed => assumed with { Position = found[0].Paths });
    }

    /// <summary>Reads them for a piece with so many elements.</summary>
    public StatedPositions Read(long elements, ImportOptions options)
    {
        string origin = $"{Paths} in {file.Path}";
        double[][] values = [.. arrays.Select(array => array.ReadList(file.Path))];
        var (letters, pointsFirst) = arrays.Length > 1
            ? (LettersOfArrays(origin), false)
            : Layout(onePoint: elements == 1, options.PositionAxes);
        double[] all = [.. values.SelectMany(list => list)];
        int count = all.Length / letters.Length;
        int[] columns = [.. Axes.Select(axis => letters.IndexOf(axis, StringComparison.Ordinal))];
        double Coordinate(int n, int column) => column < 0 ? 0 : all[pointsFirst ? (n * letters.Length) + column : (column * count) + n];
        Point3[] points =
        [
            .. Enumerable.Range(0, count).Select(
                n => new Point3(Coordinate(n, columns[0]), Coordinate(n, columns[1]), Coordinate(n, columns[2]))),
        ];
        ColumnName[] units = [.. letters.Select((_, column) => arrays[Math.Min(column, arrays.Length - 1)].UnitWords)];
        return PositionsFile.WithUnits(
            points, columns, units, options.PositionUnit, letters.Length == 1 ? $"{origin} (along {letters})" : origin);
    }

    private static int AxisOf(SourceArray array) => Array.FindIndex(Axes, axis => new ColumnName(array.Name).Has(axis));

    private static bool AreLetters(string word) => word.Length > 0 && word.All("xyz".Contains) && word.Distinct().Count() == word.Length;

    private string LettersOfArrays(string origin)
    {
        string named = string.Concat(arrays.Select(array => Axes.ElementAtOrDefault(AxisOf(array))));
        string? letters = named.Length == arrays.Length && AreLetters(named) ? named : arrays.Length == 3 ? "xyz" : null;
        return letters is not null && arrays.All(array => array.Shape.SequenceEqual(arrays[0].Shape))
            ? letters
            : throw new InputException(
                $"{origin} must be arrays of one shape, and either three, for x, y and z, or named after their coordinates.");
    }

    /// <summary>Which coordinates one array holds, and whether those of a point are next to each other.</summary>
    private (string Letters, bool PointsFirst) Layout(bool onePoint, IReadOnlyList<string>? positionAxes)
    {
        SourceArray array = arrays[0];
        long[] shape = array.Squeezed;
        string?[] labels = positionAxes is null ? array.Labels : file.Listed([.. positionAxes.Select(name => name.ToLowerInvariant())]);
        if (labels.Length == 2 && Array.FindLastIndex(labels, label => AreLetters(label ?? "")) is var axis and >= 0)
        {
            int coordinates = labels[axis]!.Length;
            if (shape.Length < 2 ? coordinates == 1 || coordinates == array.Count : coordinates == shape[axis == 1 ? ^1 : 0])
            {
                return (labels[axis]!, axis == 1);
            }
        }

        return (positionAxes, shape) switch
        {
            (not null, _) => throw new InputException(
                $"{file.Path}: --position-axes {Lists.Join(positionAxes)} does not suit {array.Path} {file.ShapeText(array.Shape)}. "
                    + "Write it as element,xyz or yz,element."),
            (_, [3]) when onePoint => ("xyz", true),
            (_, [] or [_]) => ("y", true),
            (_, [not 3, 3] or [_, _, 3]) => ("xyz", true),
            (_, [3, not 3]) => ("xyz", false),
            (_, [3, 3] or [_, 2] or [2, _]) => throw Doubt(shape),
            _ => throw new InputException(
                $"{file.Path}: {array.Path} {file.ShapeText(array.Shape)} must have one, two or three coordinates for each element."),
        };
    }

    private DoubtException Doubt(long[] shape)
    {
        string[] guess = shape is [3, 3] ? ["element", "xyz"] : file.Listed(shape)[1] == 2 ? ["element", "xy"] : ["xy", "element"];
        string value = string.Join(',', guess);
        string other = shape is [3, 3] ? "xyz,element" : value.Replace("xy", "yz", StringComparison.Ordinal);
        return new(
            $"{file.Path}: nothing tells which coordinates {arrays[0].Path} {file.ShapeText(arrays[0].Shape)} holds where. "
                + $"Add --position-axes {value} or --position-axes {other}.",
            "--position-axes", value, assumed => assumed with { PositionAxes = guess });
    }
}
