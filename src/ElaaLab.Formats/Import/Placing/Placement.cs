namespace ElaaLab.Formats.Import.Placing;

/// <summary>
/// Decides which sweep lies at which position, for every format. Positions come from the spacing, else the table, else the sources'
/// content, else their names. A slot is an element in the order of the names, and within a source in the order of its storage.
/// </summary>
internal sealed class Placement
{
    private readonly IReadOnlyList<string> names;
    private readonly NameOrder byName;
    private readonly Piece first;
    private readonly PositionTable? table;
    private readonly ImportOptions options;
    private readonly ImportLog log;

    /// <summary>For each place of the names along the elements, its first source, and the positions that this states.</summary>
    private readonly (int Source, StatedPositions? Stated)?[] places;
    private int[] slots = [];

    public Placement(SourceNames sources, Piece first, PositionTable? table, ImportOptions options, ImportLog log)
    {
        (names, this.first, this.table, this.options, this.log) = (sources.Names, first, table, options, log);
        byName = new(sources, first.Elements > 1, table, options, log);
        (long snapshots, long elements) = ((long)byName.Snapshots * first.Snapshots, (long)byName.Elements * first.Elements);
        (Snapshots, Elements) = snapshots <= int.MaxValue && elements <= ArrayGeometry.MaxElements
            ? ((int)snapshots, (int)elements)
            : throw new InputException(
                $"{names[0]}: {snapshots} snapshots of {elements} elements are past the limit of {ArrayGeometry.MaxElements} elements.");
        places = new (int, StatedPositions?)?[byName.Elements];
        foreach (var (source, place) in byName.Places.Index().OrderBy(source => source.Item))
        {
            places[place.Element] ??= (source, null);
        }

        Add(0, first);
        if (names.Count == 1 || places[byName.Places[0].Element]?.Stated is null)
        {
            _ = Geometry;
        }
    }

    public int Snapshots { get; }

    public int Elements { get; }

    /// <summary>Ask for it only when every piece has been added.</summary>
    public ArrayGeometry Geometry => field ??= Resolve();

    /// <summary>
    /// Each source with its first snapshot and its elements. Of later snapshots with several elements, only the first is listed.
    /// </summary>
    public IEnumerable<SweepOrigin> Origins =>
        from element in Enumerable.Range(0, Geometry.Count)
        let slot = Math.DivRem(slots[element], first.Elements)
        from snapshot in Enumerable.Range(0, slot.Remainder == 0 ? byName.Snapshots : 1)
        let source = byName.SourceAt.GetValueOrDefault((snapshot, slot.Quotient), -1)
        where source >= 0
        select new SweepOrigin(
            first.Elements == 1 ? names[source] : $"{names[source]} {first.Label(slot.Remainder)}", snapshot * first.Snapshots, element);

    /// <summary>Notes the positions that a source states.</summary>
    public void Add(int source, Piece piece)
    {
        ref var place = ref places[byName.Places[source].Element];
        if (options.Spacing is null && table is null && piece.Positions is { } stated)
        {
            place = place!.Value.Stated is not { } earlier
                || (earlier.InMetres == stated.InMetres && earlier.Points.SequenceEqual(stated.Points))
                ? (place.Value.Source, stated)
                : throw new InputException(
                    $"{names[source]} puts its elements elsewhere than an earlier source does. "
                        + "Give the positions with --position or --spacing.");
        }
    }

    /// <summary>The source of a sweep, and its index among the sweeps of that source; null if no source has it.</summary>
    public (int Source, long Sweep)? Find(int snapshot, int element) =>
        byName.SourceAt.TryGetValue((snapshot / first.Snapshots, slots[element] / first.Elements), out int source)
            ? (source, ((long)(snapshot % first.Snapshots) * first.Elements) + (slots[element] % first.Elements))
            : null;

    private ArrayGeometry Resolve()
    {
        GridAxis[] axes = [.. byName.Axes.Concat(first.Axes ?? [new(first.Elements, Roles.Element)]).Where(axis => axis.Length > 1)];

        // Sources with several elements each continue a line, unless something says that they are rows.
        bool line = byName.Elements > 1 && first.Elements > 1 && options.Rows is null && axes is [var a, var b]
            && (a.Role == Roles.Element || b.Role == Roles.Element) && a.Role != "z" && b.Role != "z";
        var grid = new ElementGrid(line ? [] : axes, first.IsColumnMajor && byName.Elements == 1);
        ArrayGeometry geometry;
        if (options.Spacing is { } spacing)
        {
            var (rows, turned) = grid.Rows(options.Rows);
            (slots, geometry) = (grid.Order(Elements, turned), StatedPositions.Spaced(Elements, rows, spacing, options.RowSpacing, log));
        }
        else
        {
            StatedPositions stated = (table is null ? FromSources() : FromTable(table)).For(Elements);
            slots = grid.Order(Elements, stated.IsBySlot ? grid.IsTurned : grid.IsTurnedIn(stated));
            geometry = (stated.IsBySlot ? stated.At(slots) : stated).ToGeometry(first.Band.Max(), log);
        }

        CompareWithNames(geometry);
        return geometry;
    }

    private StatedPositions FromTable(PositionTable rows)
    {
        int[] sources = [.. places.Select(place => place?.Source).OfType<int>()];
        string[] labels = byName.Elements == 1 && first.Keys is { } keys ? keys : [.. sources.Select(source => names[source])];
        decimal[]? numbers = byName.Elements == 1 ? NumberedNames.NumbersIn(labels)
            : byName.Numbers is { } own ? [.. sources.Select(source => own[source])]
            : null;
        _ = rows.Rows.For(Elements);

        // A table may only repeat the positions that the names give, in the order in which they were visited.
        Point3[] named = byName.Positions is { } points ? [.. sources.Select(source => points[source])] : [];
        StatedPositions? matched = labels.Length == Elements && rows.RowsNamed(labels) is { } found ? rows.Rows.At(found)
            : named.Length == Elements && named.ToHashSet().SetEquals(rows.Rows.Points) ? rows.Rows with { Points = named }
            : null;
        return matched is null ? rows.InOrder(labels, numbers) : matched with { Origin = $"{matched.Origin}, by name", IsBySlot = true };
    }

    private StatedPositions FromSources()
    {
        StatedPositions[] stated = [.. places.Select(place => place?.Stated).OfType<StatedPositions>()];
        if (stated is [var whole, ..] && (places.Length == 1 || whole.Points.Length != first.Elements)
            && stated.All(other => other.Points.SequenceEqual(whole.Points)))
        {
            return whole;
        }

        StatedPositions? own = stated.Length == places.Length && stated.DistinctBy(one => (one.InMetres, one.Points.Length)).Count() == 1
            ? stated[0] with { Points = [.. stated.SelectMany(one => one.Points)], IsBySlot = true }
            : null;
        if (byName.Positions is { } named && !places.Contains(null) && own?.Points.Distinct().Count() != Elements && own?.InMetres != false)
        {
            // A name moves the elements of its source, as where each file is a row.
            Point3[] points = [.. Enumerable.Range(0, Elements)
                .Select(n => named[places[n / first.Elements]!.Value.Source] + (own?.Points[n] ?? default))];
            own = points.Distinct().Count() == Elements ? new(points, true, $"names such as {names[0]}") { IsBySlot = true } : own;
        }

        string byNames = " If the numbers in the names are positions, give --position-unit, and mark them in --pattern as {y} or {z}.";
        return own ?? (Elements == 1 ? new([default], true, "the one element is at the origin") : throw new DoubtException(
            $"Nothing says where {(stated.Length == 0 ? "the" : "all of the")} {Elements} elements are. If they are evenly spaced, add "
                + "their spacing, as in --spacing 5mm. Otherwise name a CSV file or an array of positions with --position."
                + (names.Count > 1 ? byNames : ""),
            "--spacing", "SPACING", assumed => assumed with { Spacing = 1e-3 }));
    }

    /// <summary>A spacing must keep the distances that the names give, and a table their directions too.</summary>
    private void CompareWithNames(ArrayGeometry geometry)
    {
        if (byName.Positions is not { } named || first.Elements > 1)
        {
            return;
        }

        var known = (from n in Enumerable.Range(0, Elements)
                     where places[slots[n]] is not null
                     select (Placed: geometry.Positions[n], Named: named[places[slots[n]]!.Value.Source])).ToArray();
        if (known.Zip(known.Skip(1), (a, b) => (Placed: b.Placed - a.Placed, Named: b.Named - a.Named)).Any(step =>
            Math.Abs(step.Placed.Length - step.Named.Length) > 0.25 * step.Placed.Length || step.Placed.Dot(step.Named) < 0))
        {
            log.Warn($"The positions in names such as {names[0]} are not those that were used. "
                + "Check them, or leave out --spacing and --position.");
        }
    }
}
