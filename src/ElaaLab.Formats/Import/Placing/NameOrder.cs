namespace ElaaLab.Formats.Import.Placing;

/// <summary>The files of an import, or the arrays of one file, and whether the user named them one by one.</summary>
internal sealed record SourceNames(IReadOnlyList<string> Names, NamePattern? Pattern, bool AreListed);

/// <summary>The place of each source among the snapshots and among the elements, counted in sources, as its name gives it.</summary>
internal sealed class NameOrder
{
    public NameOrder(SourceNames sources, bool severalElements, PositionTable? table, ImportOptions options, ImportLog log)
    {
        IReadOnlyList<string> names = sources.Names;
        string origin = $"names such as {names[0]}";
        NameField[] fields = sources.Pattern is { HasFields: true } pattern ? pattern.Fields(names)
            : !severalElements && table?.RowsNamed(names) is not null ? [NameReading.Counted(names)]
            : NameReading.Fields(sources, severalElements, options is { Spacing: null, Position: null } && table is null, options, log);
        NameField[] snapshots = [.. fields.Where(field => field.Role == Roles.Snapshot)];
        NameField[] counts = [.. fields.Where(field => field.Role == Roles.Element)];
        NameField[] coordinates = [.. fields.Where(field => field.IsCoordinate)], moving = [.. coordinates.Where(field => field.Varies)];
        if (moving.Length > 0 && coordinates.All(field => (field.Metres ?? options.PositionUnit) is not null))
        {
            double At(string axis, int n) => coordinates.FirstOrDefault(field => field.Role == axis) is { } field
                ? PositionsFile.Scale((double)field.Values[n], field.Metres ?? options.PositionUnit!.Value)
                : 0;
            Positions = [.. names.Select((_, n) => new Point3(At("x", n), At("y", n), At("z", n)))];
        }

        // A spacing follows the coordinates, and a table the elements' numbers.
        NameField[][] choices = options.Spacing is null ? [counts, moving] : [moving, counts];
        NameField[] keys = choices.FirstOrDefault(choice => choice.Length > 0 && NameReading.TellApart([.. choice, .. snapshots]))
            ?? [.. fields.Intersect([.. moving, .. counts])];
        Numbers = keys is [var only] ? only.Values : null;

        // Where the names give the positions, they need not fill a line or a grid.
        bool free = Positions is not null && options.Spacing is null && table is null;
        if (free && keys != counts)
        {
            var ranks = Positions!.Distinct().OrderBy(p => (p.Z, p.Y, p.X)).Index().ToDictionary(p => p.Item, p => (decimal)p.Index);
            keys = [new([.. Positions!.Select(point => ranks[point])], Roles.Element)];
        }

        Series SeriesOf(NameField field) => Series.Of(field, origin, field.Role == Roles.Snapshot ? options.Gaps
            : free ? GapHandling.Close
            : options.Gaps ?? (table?.Accounts(field) == true ? GapHandling.Close : null), log);
        Series[] along = [.. snapshots.Select(SeriesOf)], across = [.. keys.Select(SeriesOf)];
        static double Size(Series[] series) => series.Aggregate(1.0, (size, one) => size * one.Count);
        if (Size(along) * Size(across) > (options.Gaps == GapHandling.Unmeasured ? 100.0 : 1) * names.Count)
        {
            throw new InputException(
                $"There are {names.Count} {origin}, but their {Size(along)} snapshots of {Size(across)} elements need "
                    + $"{Size(along) * Size(across)}. Add what is missing, or --gaps unmeasured to leave its place empty.");
        }

        static int Place(Series[] series, int n) => series.Aggregate(0, (place, one) => (place * one.Count) + one.Places[n]);
        (Snapshots, Elements) = ((int)Size(along), (int)Size(across));
        Axes = [.. across.Zip(keys, (series, key) =>
            new GridAxis(series.Count, keys.Length > 1 || severalElements ? key.Role! : Roles.Element))];
        Places = [.. names.Select((_, n) => (Place(along, n), Place(across, n)))];
        foreach (var (n, place) in Places.Index())
        {
            SourceAt[place] = SourceAt.TryGetValue(place, out int other)
                ? throw new InputException(
                    $"{names[other]} and {names[n]} have the same element and snapshot. Tell them apart, or leave one out, with --pattern.")
                : n;
        }
    }

    public int Snapshots { get; }

    public int Elements { get; }

    public (int Snapshot, int Element)[] Places { get; }

    public Dictionary<(int Snapshot, int Element), int> SourceAt { get; } = [];

    /// <summary>The numbers that count the elements, with the slowest first.</summary>
    public GridAxis[] Axes { get; }

    /// <summary>The number of each source's element, if its name has just one.</summary>
    public decimal[]? Numbers { get; }

    /// <summary>The position in each source's name, if they have one with a unit.</summary>
    public Point3[]? Positions { get; }
}
