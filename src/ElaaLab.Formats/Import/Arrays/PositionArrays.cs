namespace ElaaLab.Formats.Import.Arrays;

/// <summary>
/// The positions in a file of arrays: one array of points, or one for each coordinate. With <paramref name="gridLetters"/> there is a
/// vector for each axis of a grid instead.
/// </summary>
internal sealed class PositionArrays(ArrayFile file, SourceArray[] arrays, string? gridLetters = null)
{
    public string Paths => string.Join(',', arrays.Select(array => array.Path));

    /// <summary>How many elements they may describe: three numbers are a line of three, or one point.</summary>
    public long[] Counts => (arrays.Length, arrays[0].Squeezed) switch
    {
        _ when gridLetters is not null => [],
        (_, var shape) when arrays[0].CellAxes == shape.Length => [(long)arrays[0].Count],
        (1, [var a, var b]) when a == 3 || b == 3 => a == 2 || b == 2 ? arrays[0].CellAxes == 1 ? [b] : [2] : [a * b / 3],
        (1, [var a, var b]) when a == 2 || b == 2 => [a * b / 2],
        (1, [_, _, 3] or [3, _, _]) => [(long)arrays[0].Count / 3],
        (1, [3]) => [3, 1],
        _ => [(long)arrays[0].Count],
    };

    private bool AreCoordinates => CoordinateOf(arrays[0]) is not null;

    private bool HasWholePoints => Counts is [var count] && arrays[0].Count == 3 * count;

    public static string? CoordinateOf(SourceArray array) => Roles.CoordinateIn(new ColumnName(array.Name).Words);

    public static bool IsNamedSo(SourceArray array) => new ColumnName(array.Name) is var name
        && (name.Has("position", "positions", "pos", "xyz", "coordinates", "coords") || Roles.CoordinateNamed(name) is not null)
        && !name.Words.Any(Roles.CountsGrid)
        && !new ColumnName(array.Path).Words.Any(Roles.IsElsewhere);

    /// <summary>
    /// The lists that --position names, or else those near the channel, that are named for a coordinate or are its scales.
    /// </summary>
    public static SourceArray[] Vectors(ArrayFile file, SourceArray channel, ImportOptions options) => options.Position is { } named
        ? [.. Named(file, named).Where(array => array.Squeezed is [_])]
        : file.Near(channel, nearby => nearby.Where(array =>
            array.Squeezed is [_] && (IsScale(array, channel) || (IsNamedSo(array) && CoordinateOf(array) is not null))).ToArray());

    /// <summary>The vector for each of several axes of elements; null unless all have one.</summary>
    public static PositionArrays? OfGrid(ArrayFile file, SourceArray channel, AxisRoles axes, SourceArray[] vectors)
    {
        bool Suits(SourceArray vector, int axis, GridAxis along) => vector.Count == along.Length && along.Role != Roles.Element
            && (vector.Name == channel.Labels[axis]
                || (CoordinateOf(vector) is { } own ? own == along.Role : !channel.Labels.Contains(vector.Name)));
        SourceArray[] found = [.. axes.With(Roles.Element).Where(axis => channel.Shape[axis] > 1).Zip(axes.Grid)
            .SelectMany(axis => vectors.Where(vector => Suits(vector, axis.First, axis.Second)).Take(1)).Distinct()];
        return found.Length > 1 && found.Length == axes.Grid.Length
            ? new(file, found, string.Concat(axes.Grid.Select(axis => axis.Role)))
            : null;
    }

    /// <summary>
    /// The arrays that --position names, or else those that are named as positions and suit the channel; null if there are none.
    /// </summary>
    public static PositionArrays? Find(ArrayFile file, SourceArray channel, long[] lengths, ImportOptions options)
    {
        if (options.Position is { } position)
        {
            return new(file, Named(file, position));
        }

        bool MayBeOnePoint(SourceArray array) =>
            array is { Squeezed: [3], CellAxes: 0 } && CoordinateOf(array) is null && lengths is not [1];
        PositionArrays[] found = file.Near(channel, nearby => (
            from array in nearby
            where IsScale(array, channel) || (IsNamedSo(array) && !MayBeOnePoint(array))
            group array by CoordinateOf(array) is not null ? (array.Parent, string.Join(',', array.Squeezed)) : (array.Path, "") into set
            let candidate = new PositionArrays(file, [.. set])
            where candidate.Counts.Intersect(lengths).Any(count => count > 1 || lengths is [1])
            select candidate).ToArray());

        // An array of whole points goes before lists of single coordinates, which scripts keep beside it.
        found = found.Where(candidate => !candidate.AreCoordinates).ToArray() is [{ HasWholePoints: true }] points ? points : found;
        return found.Length < 2 ? found.FirstOrDefault() : throw new DoubtException(
            $"{file.Path}: {Wording.List(found.Select(candidate => candidate.Paths))} could each hold the positions. "
                + $"Choose, as in --position {found[0].Paths}.",
            "--position", found[0].Paths, assumed => assumed with { Position = found[0].Paths });
    }

    /// <summary>Reads them for a piece whose elements lie along some axes.</summary>
    public StatedPositions Read(GridAxis[] grid, ImportOptions options)
    {
        string origin = $"{Paths} in {file.Path}";
        long[] lengths = [.. grid.Select(axis => (long)axis.Length)], shape = arrays[0].Squeezed;
        double[][] values = [.. arrays.Select(array => array.ReadList(file.Path))];
        var (letters, pointsFirst) = arrays.Length > 1
            ? (gridLetters ?? LettersOfArrays(origin), false)
            : Layout(onePoint: grid.Length == 0, options.PositionAxes);
        int count = gridLetters is null ? values.Sum(list => list.Length) / letters.Length : (int)Boxes.Volume(lengths);
        int[] columns = [.. Roles.Coordinates.Select(axis => letters.IndexOf(axis, StringComparison.Ordinal))];
        double Coordinate(int n, int column) => column < 0 ? 0
            : gridLetters is not null ? values[column][n / Boxes.Volume(lengths[(column + 1)..]) % lengths[column]]
            : values.Length > 1 ? values[column][n]
            : values[0][pointsFirst ? (n * letters.Length) + column : (column * count) + n];
        Point3[] points =
            [.. Enumerable.Range(0, count)
                .Select(n => new Point3(Coordinate(n, columns[0]), Coordinate(n, columns[1]), Coordinate(n, columns[2])))];
        ColumnName[] units = [.. letters.Select((_, column) => arrays[Math.Min(column, arrays.Length - 1)].UnitWords)];
        long[] ofPoints = letters.Length == 1 || arrays.Length > 1 ? shape : pointsFirst ? shape[..^1] : shape[1..];
        origin = letters.Length == 1 ? $"{origin} (along {letters})" : origin;
        double Single(string axis) => file.RealsByParent[arrays[0].Parent].Except(arrays)
            .FirstOrDefault(array => array.Count == 1 && CoordinateOf(array) == axis && IsNamedSo(array)) is { } single
            && (single.UnitWords.Metres ?? options.PositionUnit) is { } unit ? PositionsFile.Scale(single.ReadList(file.Path)[0], unit) : 0;
        return PositionsFile.WithUnits(points, columns, units, options.PositionUnit, origin) with
        {
            IsBySlot = gridLetters is not null || lengths.SequenceEqual(ofPoints),
            Shift = new(Single("x"), Single("y"), Single("z")),
        };
    }

    private static SourceArray[] Named(ArrayFile file, string position) =>
        [.. (file.Find(position) is null ? Lists.Split(position) : []).DefaultIfEmpty(position)
            .Select(name => file.Require(name, "--position"))];

    private static bool IsScale(SourceArray array, SourceArray channel) =>
        channel.Labels.Contains(array.Name) && array.Units is not null && array.UnitWords.Metres is not null;

    private static bool AreLetters(string word) => word.Length > 0 && word.All("xyz".Contains) && word.Distinct().Count() == word.Length;

    private string LettersOfArrays(string origin)
    {
        string named = string.Concat(arrays.Select(CoordinateOf));
        string? letters = named.Length == arrays.Length && AreLetters(named) ? named : arrays.Length == 3 ? "xyz" : null;
        return letters is not null && arrays.All(array => array.Squeezed.SequenceEqual(arrays[0].Squeezed))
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
            _ when shape.Length < 2 || shape.Length == array.CellAxes => (CoordinateOf(array) == "z" ? "z" : "y", true),
            (_, [3, ..]) when array.CellAxes == shape.Length - 1 => ("xyz", false),
            (_, [3, _, 3]) when array.CellAxes == 0 && file.IsMatlab => throw Doubt([3, 3]),
            (_, [not 3, 3] or [_, _, 3]) => ("xyz", true),
            (_, [3, not 3] or [3, _, _]) => ("xyz", false),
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
