using System.Collections;

namespace ElaaLab.Formats.Import.Tables;

/// <summary>
/// A table with a row for each sample, in any order. It is read twice: for its elements, snapshots and frequencies, then for its
/// values.
/// </summary>
internal sealed class TablePiece
{
    private const int MaxSnapshots = 1_000_000;

    private readonly DelimitedTable table;
    private readonly TableColumns columns;
    private readonly TraceColumns[] chosen;
    private readonly TableKeys snapshots, elements, gridRows;
    private readonly Dictionary<double, int> frequencies = [];

    /// <summary>
    /// Each distinct position, in the order of its first row, or rising if --spacing replaces them. Without a column of elements, that
    /// is the order of the elements.
    /// </summary>
    private OrderedDictionary<Point3, TableRow> positions = [];
    private long rows;

    private TablePiece(TraceColumns[] chosen)
    {
        (this.chosen, columns, table) = (chosen, chosen[0].Table, chosen[0].Table.Source);
        (snapshots, elements) =
            (new(columns.Snapshot, "snapshot", MaxSnapshots), new(columns.Element, "element", ArrayGeometry.MaxElements));
        gridRows = new(columns.GridRow, "row", ArrayGeometry.MaxElements);
    }

    /// <summary>The column that a sweep runs along, or -1.</summary>
    private int Sweep => Math.Max(columns.Frequency, columns.Delay);

    private bool HasCoordinates => columns.Coordinates.Max() >= 0;

    private long Places => HasCoordinates && columns.Element < 0 ? positions.Count : (long)gridRows.Count * elements.Count;

    private int Elements => (int)Math.Min(Places * chosen.Length, int.MaxValue);

    public static Piece Read(string path, ImportOptions options, ImportLog log, CancellationToken cancellation)
    {
        TableColumns[] tables = [.. DelimitedTable.OpenAll(path).Select(table => new TableColumns(table, options))];
        TraceColumns[] all = tables.SelectMany(table => table.Traces).ToArray() is [_, ..] found ? found : throw tables[0].NoTraces();
        TraceColumns Settled(TraceColumns trace) =>
            trace.Second is null ? trace : trace with { Form = PartName.Settle(trace.Form, options, path) };
        Piece ReadTraces(IEnumerable<TraceColumns> traces, ImportLog notes) =>
            new TablePiece([.. traces.Select(Settled)]).Read(options, notes, cancellation);

        TraceColumns[] chosen = TraceColumns.Choose(all, options.Parameters ?? [], path);
        if (options.Parameters is null && chosen is [{ SParameter: not (null or "S21") } only]
            && tables.SelectMany(table => table.Names).FirstOrDefault(name => TraceNames.SParameter(name.Text) == "S21") is { } half)
        {
            throw new InputException($"{path}: '{half.Text}' lacks the other part of S21, and only {only.SParameter} is whole. "
                + $"Save S21 as a complex trace, or add --parameter {only.SParameter}.");
        }

        Piece piece = chosen.DistinctBy(trace => trace.Table).Count() == 1
            ? ReadTraces(chosen, log)
            : Piece.Join([.. chosen.Select(trace => ReadTraces([trace], log))], chosen.Select(trace => trace.ToString()), path);
        if (chosen is not [{ SParameter: { } parameter } channel])
        {
            return piece;
        }

        // Of a parameter that is there twice, as beside its memory trace, neither is kept.
        var others = from trace in all
                     where trace.SParameter is { } name && name != parameter && all.Count(other => other.SParameter == name) == 1
                         && (trace.Form.Second != Part.Phase || trace.Form == channel.Form)
                         && (trace.Form == channel.Form || options.Parts is null)
                     let other = ReadTraces([trace], new())
                     where (other.Snapshots, other.Elements) == (piece.Snapshots, piece.Elements)
                         && other.Frequencies.SequenceEqual(piece.Frequencies)
                     select (trace.SParameter, other.Copy);
        return piece with { Parameter = parameter, Others = [.. others] };
    }

    public static InputException Changed(TableRow row) =>
        row.Error(0, "the file changed while it was being read. Import it once it is complete.");

    private Piece Read(ImportOptions options, ImportLog log, CancellationToken cancellation)
    {
        log.Note("Columns", $"{table.Block} {columns.Describe(chosen)}".Trim());
        FrequencyRange? range = options.FrequencyRange;
        ColumnName? column = columns.Names.ElementAtOrDefault(Sweep);
        bool rowsAreFrequencies = column is null && range?.Count != 1;
        bool impulse = columns.Delay >= 0 || (column is null && options.DelayStep is not null);
        if (options.FrequencyArray is not null
            || (column is null && ((range is null && !impulse) || (rowsAreFrequencies && columns.Element >= 0))))
        {
            throw new InputException(
                $"{table.Path} needs a column of frequencies. "
                    + "Name it with --columns, or, for one sweep in a file, give a range such as --frequency 26.5GHz:30GHz.");
        }

        Survey(rowsAreFrequencies, options.Gaps, log, cancellation);
        if (options.Spacing is not null)
        {
            positions = new(positions.OrderBy(entry => (entry.Key.Z, entry.Key.Y, entry.Key.X)));
        }

        double[] stated = [.. frequencies.Keys.Order()];
        double[]? hertz = range?.For(columns.Delay < 0 ? stated.Length : range.Count ?? stated.Length, table.Path, log)
            ?? (impulse ? null : SourceUnits.InHertz(stated, column!.Hertz, $"the column '{column.Text}' of {table.Path}", options, log));
        DelayTransform? transform = !impulse ? null : new(
            DelayTransform.DelaysOf(stated.Length, column is null ? null : (stated, column), hertz, table.Path, options),
            hertz, options.Carrier, table.Path, log);
        return new(snapshots.Count, Elements, transform?.Delays ?? hertz!, sink => Copy(rowsAreFrequencies, sink, log, cancellation))
        {
            Positions = HasCoordinates && options.Spacing is null ? Positions(options.PositionUnit) : null,
            Axes = columns.GridRow < 0 || chosen.Length > 1 ? null : [new(gridRows.Count, "z"), new(elements.Count, "y")],
            Keys = chosen.Length == 1 && columns.GridRow < 0 ? elements.Keys
                : Elements == chosen.Length ? [.. chosen.Select(trace => trace.Name)] : null,
            Transform = transform,
        };
    }

    private double FrequencyOf(TableRow row, long index, bool rowsAreFrequencies) =>
        Sweep < 0 ? (rowsAreFrequencies ? index : 0)
        : row.Number(Sweep) is var frequency && double.IsFinite(frequency) ? frequency
        : throw row.Error(Sweep, "a frequency or a delay must be a finite number. Correct it.");

    private void Survey(bool rowsAreFrequencies, GapHandling? gaps, ImportLog log, CancellationToken cancellation)
    {
        var cutOff = new CutOffCheck();
        int lastValue = chosen.Max(trace => trace.Columns.Max());
        foreach (TableRow row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            cutOff.Add(row[lastValue]);
            snapshots.Add(row);
            elements.Add(row);
            gridRows.Add(row);
            frequencies.TryAdd(FrequencyOf(row, rows++, rowsAreFrequencies), 0);
            if (HasCoordinates)
            {
                positions.TryAdd(PositionsFile.PointIn(row, columns.Coordinates), row);
            }

            if (frequencies.Count > FrequencyGrid.MaxPoints || positions.Count > ArrayGeometry.MaxElements)
            {
                throw row.Error(
                    0, $"the table is past the limit of {FrequencyGrid.MaxPoints} frequencies or {ArrayGeometry.MaxElements} elements.");
            }
        }

        if (rows == 0)
        {
            throw new InputException($"{table.Path} has no rows of samples. Check that it was saved to the end.");
        }

        if (table.StopsWithinRow)
        {
            log.Warn(cutOff.Judge(table.Path));
        }

        snapshots.Arrange(table.Path, gaps, log);
        elements.Arrange(table.Path, gaps, log);
        gridRows.Arrange(table.Path, gaps, log);
        foreach (var (index, frequency) in frequencies.Keys.Order().Index())
        {
            frequencies[frequency] = index;
        }

        RefuseGaps(gaps);
    }

    private void RefuseGaps(GapHandling? gaps)
    {
        double needed = (double)snapshots.Count * Places * frequencies.Count;
        if (needed > Math.Min((gaps == GapHandling.Unmeasured ? 100.0 : 1) * rows, int.MaxValue))
        {
            throw new InputException(
                $"{table.Path} has {rows} rows, but {Wording.Count(snapshots.Count, "snapshot")} of "
                    + $"{Wording.Count(Places, "element")} "
                    + $"at {Wording.Count(frequencies.Count, "frequency")} need {needed}. "
                    + "Rows are missing, or the sweeps are on different grids. "
                    + "Add --gaps unmeasured to store the missing samples as not measured.");
        }
    }

    private StatedPositions? Positions(double? unit)
    {
        var points = new Point3?[columns.Element < 0 ? positions.Count : elements.Count];
        foreach (var (index, (point, row)) in positions.Index())
        {
            ref Point3? place = ref points[columns.Element < 0 ? index : elements.PlaceOf(row)];
            place = place is null
                ? point
                : throw row.Error(columns.Coordinates.Max(), "the element was elsewhere in an earlier row. Correct it, or use --spacing.");
        }

        return points.Contains(null) || chosen.Length > 1
            ? null
            : PositionsFile.WithUnits([.. points.OfType<Point3>()], columns.Coordinates, columns.Names, unit, table.Path);
    }

    private void Copy(bool rowsAreFrequencies, SampleSink sink, ImportLog log, CancellationToken cancellation)
    {
        int traces = chosen.Length, places = Elements / traces;
        var seen = new BitArray(snapshots.Count * places * frequencies.Count);
        long index = 0, lastRepeat = -2, previous = -1;
        foreach (TableRow row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            int element = HasCoordinates && columns.Element < 0
                ? positions.IndexOf(PositionsFile.PointIn(row, columns.Coordinates))
                : (gridRows.PlaceOf(row) * elements.Count) + elements.PlaceOf(row);
            int k = frequencies.GetValueOrDefault(FrequencyOf(row, index++, rowsAreFrequencies), -1);
            int sweep = element >= 0 && k >= 0 ? (snapshots.PlaceOf(row) * places) + element : throw Changed(row);
            int sample = (sweep * frequencies.Count) + k;
            if (seen[sample])
            {
                log.Warn(sample == previous && k > 0 && k < frequencies.Count - 1 && index > lastRepeat + 2
                    ? SegmentEdges.Warning
                    : throw row.Error(Math.Max(Sweep, 0), "an earlier row has the same frequency, element and snapshot. "
                        + "If a column tells them apart, name it element or snapshot with --columns."));
                lastRepeat = index;
                continue;
            }

            (seen[sample], previous) = (true, sample);
            for (int trace = 0; trace < traces; trace++)
            {
                sink(((((long)sweep * traces) + trace) * frequencies.Count) + k, [chosen[trace].Read(row)]);
            }
        }
    }
}
