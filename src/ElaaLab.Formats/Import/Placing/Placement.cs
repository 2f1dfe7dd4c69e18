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
    private readonly SortedDictionary<int, int> sources;
    private readonly SortedDictionary<int, StatedPositions> stated = [];
    private int[] slots = [];

    public Placement(SourceNames given, Piece first, PositionTable? table, ImportOptions options, ImportLog log)
    {
        (names, this.first, this.table, this.options, this.log) = (given.Names, first, table, options, log);
        byName = new(given, first.Elements > 1, table, options, log);
        (long snapshots, long elements) = ((long)byName.Snapshots * first.Snapshots, (long)byName.Elements * first.Elements);
        (Snapshots, Elements) = snapshots <= int.MaxValue && elements <= ArrayGeometry.MaxElements
            ? ((int)snapshots, (int)elements)
            : throw new InputException(
                $"{names[0]}: {snapshots} snapshots of {elements} elements are past the limit of {ArrayGeometry.MaxElements} elements.");
        sources = new(byName.SourceAt.GroupBy(at => at.Key.Element).ToDictionary(at => at.Key, at => at.MinBy(one => one.Key).Value));
        Add(0, first);
        if (names.Count == 1 || stated.Count == 0)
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
        int place = byName.Places[source].Element;
        if (options.Spacing is null && table is null && piece.Positions is { } own && !stated.TryAdd(place, own)
            && !(stated[place].InMetres == own.InMetres && stated[place].Points.SequenceEqual(own.Points)))
        {
            throw new InputException(
                $"{names[source]} gives other element positions than an earlier source. Place them with --position or --spacing.");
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
            StatedPositions list = (table is null ? FromSources() : FromTable(table, axes.Length == 2)).For(Elements);
            slots = grid.Order(Elements, list.IsBySlot ? grid.IsTurned : grid.IsTurnedIn(list));
            geometry = (list.IsBySlot ? list.At(slots) : list).ToGeometry(first.Band.Max(), log);
        }

        CompareWithNames(geometry);
        return geometry;
    }

    private StatedPositions FromTable(PositionTable rows, bool planar)
    {
        T[]? OfSources<T>(IReadOnlyList<T>? all) => all is null ? null : [.. sources.Values.Select(source => all[source])];
        string[] labels = byName.Elements == 1 && first.Keys is { } keys ? keys : OfSources(names)!;
        StatedPositions listed = rows.Rows.For(Elements);

        // A table may only repeat the positions that the names give, in the order in which they were visited.
        StatedPositions? matched = labels.Length == Elements && rows.RowsNamed(labels) is { } found ? listed.At(found, "name")
            : OfSources(byName.Positions) is { } named && named.Length == Elements && named.ToHashSet().SetEquals(listed.Points)
            ? listed with { Points = named, Origin = $"{listed.Origin}, by name" }
            : null;
        return matched is not null ? matched with { IsBySlot = true }
            : (planar ? rows.OnGrid(anyNames: byName.Axes.Length == 2) : null)
                ?? rows.InOrder(labels, byName.Elements == 1 ? NumberedNames.NumbersIn(labels) : OfSources(byName.Numbers));
    }

    private StatedPositions FromSources()
    {
        StatedPositions[] all = [.. stated.Values];
        if (all is [var whole, ..] && (byName.Elements == 1 || whole.Points.Length != first.Elements)
            && all.All(other => other.Points.SequenceEqual(whole.Points)))
        {
            return whole;
        }

        StatedPositions? own = all.Length == byName.Elements && all.DistinctBy(one => (one.InMetres, one.Points.Length)).Count() == 1
            ? all[0] with { Points = [.. all.SelectMany(one => one.Points)], IsBySlot = true }
            : null;
        if ((byName.Positions is not null || own is not null) && sources.Count == byName.Elements && own?.InMetres != false
            && own?.Points.Distinct().Count() != Elements && (own?.Points.Length ?? Elements) == Elements)
        {
            // A name or a single coordinate moves the elements of its source, as where each file is a row.
            Point3 Shift(int place) => byName.Positions?[sources[place]] ?? stated[place].Shift;
            Point3[] points = [.. Enumerable.Range(0, Elements).Select(n => Shift(n / first.Elements) + (own?.Points[n] ?? default))];
            string origin = byName.Positions is null ? $"{own!.Origin}, and the single coordinates beside it" : $"names such as {names[0]}";
            own = points.Distinct().Count() == Elements ? new(points, true, origin) { IsBySlot = true } : own;
        }

        string byNames = " If the numbers in the names are positions, give --position-unit, and mark them in --pattern as {y} or {z}.";
        return own ?? (Elements == 1 ? new([default], true, "the one element is at the origin") : throw new DoubtException(
            $"Nothing says where {(all.Length == 0 ? "the" : "all of the")} {Elements} elements are. If they are evenly spaced, add "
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
                     where sources.ContainsKey(slots[n])
                     select (Placed: geometry.Positions[n], Named: named[sources[slots[n]]])).ToArray();
        if (known.Zip(known.Skip(1), (a, b) => (Placed: b.Placed - a.Placed, Named: b.Named - a.Named)).Any(step =>
            Math.Abs(step.Placed.Length - step.Named.Length) > 0.25 * step.Placed.Length || step.Placed.Dot(step.Named) < 0))
        {
            log.Warn($"The positions in names such as {names[0]} are not those that were used. "
                + "Check them, or leave out --spacing and --position.");
        }
    }
}
