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
    private readonly TableKeys snapshots, elements;
    private readonly Dictionary<double, int> frequencies = [];

    /// <summary>
    /// Each distinct position, in the order of its first row. Without a column of elements, that is the order of the elements.
    /// </summary>
    private readonly OrderedDictionary<Point3, TableRow> positions = [];
    private long rows;

    private TablePiece(string path, ImportOptions options, ImportLog log)
    {
        table = DelimitedTable.Open(path);
        columns = new(table, options, log);
        (snapshots, elements) =
            (new(columns.Snapshot, "snapshot", MaxSnapshots), new(columns.Element, "element", ArrayGeometry.MaxElements));
    }

    private bool HasCoordinates => columns.Coordinates.Max() >= 0;

    private int Elements => (HasCoordinates && columns.Element < 0 ? positions.Count : elements.Count) * columns.Traces.Length;

    public static Piece Read(string path, ImportOptions options, ImportLog log, CancellationToken cancellation)
    {
        var piece = new TablePiece(path, options, log);
        FrequencyRange? range = options.FrequencyRange;
        ColumnName? column = piece.columns.Names.ElementAtOrDefault(piece.columns.Frequency);
        bool rowsAreFrequencies = column is null && range?.Count != 1;
        bool known = range is null
            ? column is not null && options.FrequencyArray is null
            : !rowsAreFrequencies || piece.columns.Element < 0;
        if (!known)
        {
            throw new InputException(
                $"{path} needs a column of frequencies. "
                    + "Name it with --columns, or, for one sweep in a file, give a range such as --frequency 26.5GHz:30GHz.");
        }

        piece.Survey(rowsAreFrequencies, options.Gaps, log, cancellation);
        double[] stated = [.. piece.frequencies.Keys.Order()];
        double[] hertz = range?.For(stated.Length, path, log)
            ?? SourceUnits.InHertz(stated, column!.Hertz, $"the column '{column.Text}' of {path}", options, log);
        return new(piece.snapshots.Count, piece.Elements, hertz, sink => piece.Copy(rowsAreFrequencies, sink, cancellation))
        {
            Positions = piece.HasCoordinates && options.Spacing is null ? piece.Positions(options.PositionUnit) : null,
        };
    }

    public static InputException Changed(TableRow row) =>
        row.Error(0, "the file changed while it was being read. Import it once it is complete.");

    private double FrequencyOf(TableRow row, long index, bool rowsAreFrequencies) =>
        columns.Frequency < 0 ? (rowsAreFrequencies ? index : 0)
        : row.Number(columns.Frequency) is var frequency && double.IsFinite(frequency) ? frequency
        : throw row.Error(columns.Frequency, "a frequency must be a finite number. Correct it.");

    private void Survey(bool rowsAreFrequencies, GapHandling? gaps, ImportLog log, CancellationToken cancellation)
    {
        var cutOff = new CutOffCheck();
        int lastValue = columns.Traces.Max(trace => trace.Columns.Max());
        foreach (TableRow row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            cutOff.Add(row[lastValue]);
            snapshots.Add(row);
            elements.Add(row);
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
        foreach (var (index, frequency) in frequencies.Keys.Order().Index())
        {
            frequencies[frequency] = index;
        }

        RefuseGaps(gaps);
    }

    private void RefuseGaps(GapHandling? gaps)
    {
        double needed = (double)snapshots.Count * (Elements / columns.Traces.Length) * frequencies.Count;
        if (needed > Math.Min((gaps == GapHandling.Unmeasured ? 100.0 : 1) * rows, int.MaxValue))
        {
            throw new InputException(
                $"{table.Path} has {rows} rows, but {Wording.Count(snapshots.Count, "snapshot")} of "
                    + $"{Wording.Count(Elements / columns.Traces.Length, "element")} "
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

        return points.Contains(null) || columns.Traces.Length > 1
            ? null
            : PositionsFile.WithUnits([.. points.OfType<Point3>()], columns.Coordinates, columns.Names, unit, table.Path);
    }

    private void Copy(bool rowsAreFrequencies, SampleSink sink, CancellationToken cancellation)
    {
        int traces = columns.Traces.Length, places = Elements / traces;
        var seen = new BitArray(snapshots.Count * places * frequencies.Count);
        long index = 0;
        foreach (TableRow row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            int element = HasCoordinates && columns.Element < 0
                ? positions.IndexOf(PositionsFile.PointIn(row, columns.Coordinates))
                : elements.PlaceOf(row);
            int k = frequencies.GetValueOrDefault(FrequencyOf(row, index++, rowsAreFrequencies), -1);
            int sweep = element >= 0 && k >= 0 ? (snapshots.PlaceOf(row) * places) + element : throw Changed(row);
            if (seen[(sweep * frequencies.Count) + k])
            {
                throw row.Error(Math.Max(columns.Frequency, 0), "an earlier row has the same frequency, element and snapshot. "
                    + "If a column tells them apart, name it element or snapshot with --columns.");
            }

            seen[(sweep * frequencies.Count) + k] = true;
            for (int trace = 0; trace < traces; trace++)
            {
                sink(((((long)sweep * traces) + trace) * frequencies.Count) + k, [columns.Traces[trace].Read(row)]);
            }
        }
    }
}
