using ElaaLab.Hdf5;

namespace ElaaLab.Recordings.Storage;

/// <summary>Writes a recording in a few megabytes of memory, whatever its size.</summary>
internal sealed class RecordingWriter(RecordingContent content)
{
    private const string TimeUnit = "nanoseconds since 1970-01-01T00:00:00Z";

    private readonly Hdf5Writer file = new();
    private readonly RecordingHeader header = content.Header;

    public void Write(string path, CancellationToken cancellation)
    {
        FrequencyGrid.Check(header.Frequencies);
        ArgumentOutOfRangeException.ThrowIfLessThan(header.Snapshots, 1);
        AddHeader();
        AddWarnings(header.WarningDetails);
        AddDevices();
        AddTruth(header.Truth);
        AddSweeps("/channel", content.Channel);
        foreach (var (parameter, source) in header.Parameters.Zip(content.Raw).DistinctBy(raw => raw.First))
        {
            AddSweeps(RecordingFormat.RawPath(parameter), source);
        }

        if (content.Stamp is { } stamp)
        {
            AddForEachSweep("/time", TimeUnit, (snapshot, element) => RecordingFormat.Nanoseconds(stamp(snapshot, element)?.Time));
            AddForEachSweep("/step", "1", (snapshot, element) => stamp(snapshot, element)?.Step ?? -1);
        }

        AddReferences();
        AddOrigins(content.Origins);
        if (content.CalibrationFile is [_, ..] calibration)
        {
            file.Array("/calibration", [calibration.Length], calibration);
        }

        file.Save(path, cancellation);
    }

    private void AddHeader()
    {
        file.Attribute("/", "format", Recording.FormatName);
        file.Attribute("/", "format_version", Recording.FormatVersion);
        file.Attribute("/", "absolute_delays", header.AbsoluteDelays ? 1 : 0);
        if (header.Name is not null)
        {
            file.Attribute("/", "name", header.Name);
        }

        if (header.Notes is not null)
        {
            file.Attribute("/", "notes", header.Notes);
        }

        file.Texts("/metadata/key", [.. header.Metadata.Keys]);
        file.Texts("/metadata/value", [.. header.Metadata.Values]);
        AddList("/frequency", "Hz", "frequency", header.Frequencies.ToArray());
        AddPoints("/position", "element", header.Geometry.Positions);
        file.Texts("/parameters", header.Parameters);
        file.Texts("/events", header.Events);
        file.Attributes("/provenance", header.Provenance.Append(new("software", Software.NameAndVersion)).DistinctBy(entry => entry.Key));
    }

    private void AddWarnings(IReadOnlyList<MeasurementWarning> warnings)
    {
        if (warnings.Count > 0)
        {
            file.Texts("/warnings", header.Warnings);
            file.Texts("/warning_details/code", [.. warnings.Select(warning => warning.Code)]);
            file.Texts("/warning_details/text", [.. warnings.Select(warning => warning.Text)]);
            file.Texts("/warning_details/elements", [.. warnings.Select(warning => string.Join(", ", warning.Elements))]);
            AddList("/warning_details/time", TimeUnit, "warning", warnings.Select(w => RecordingFormat.Nanoseconds(w.Time)).ToArray());
        }
    }

    private void AddDevices()
    {
        foreach (var (role, device) in header.Devices)
        {
            string group = $"/devices/{RecordingFormat.Escape(role)}";
            file.Attribute(group, "identity", device.Identity);
            file.Texts($"{group}/warnings", device.Warnings);
            file.Attributes($"{group}/settings", device.Settings);
        }
    }

    private void AddSweeps(string path, SweepSource source)
    {
        int elements = header.Geometry.Count;
        long[] shape = [header.Snapshots, elements, header.Frequencies.Count];
        file.Complexes(path, shape, (row, sweep) => source((int)(row / elements), (int)(row % elements), sweep));
        Describe(path, "1", "snapshot", "element", "frequency");
    }

    private void AddForEachSweep(string path, string unit, Func<int, int, long> value)
    {
        file.Array<long>(path, [header.Snapshots, header.Geometry.Count], (snapshot, row) =>
            Enumerable.Range(0, row.Length).Select(element => value((int)snapshot, element)).ToArray().CopyTo(row));
        Describe(path, unit, "snapshot", "element");
    }

    private void AddReferences()
    {
        if (content is not { ReferenceCount: > 0 and var count, Reference: { } reference })
        {
            return;
        }

        // The traces are written first, and fill in the rest as they pass.
        long[] elements = new long[count], times = new long[count], steps = new long[count];
        file.Complexes("/drift/trace", [count, header.Frequencies.Count], (visit, trace) =>
        {
            var (element, (time, step), values) = reference((int)visit);
            (elements[visit], times[visit], steps[visit]) = (element, RecordingFormat.Nanoseconds(time), step);
            values.CopyTo(trace);
        });
        Describe("/drift/trace", "1", "visit", "frequency");
        AddList("/drift/element_index", "1", "visit", elements);
        AddList("/drift/time", TimeUnit, "visit", times);
        AddList("/drift/step", "1", "visit", steps);
    }

    private void AddOrigins(IReadOnlyList<SweepOrigin> origins)
    {
        if (origins.Count > 0)
        {
            file.Texts("/sources/name", [.. origins.Select(origin => origin.Source)]);
            AddList("/sources/snapshot_index", "1", "source", origins.Select(origin => (long)origin.Snapshot).ToArray());
            AddList("/sources/element_index", "1", "source", origins.Select(origin => (long)origin.Element).ToArray());
        }
    }

    private void AddTruth(IReadOnlyList<PathTruth> truth)
    {
        if (truth.Count > 0)
        {
            AddPoints("/truth/position", "path", [.. truth.Select(path => path.Position)]);
            AddList("/truth/length", "m", "path", truth.Select(path => path.Length).ToArray());
            file.Complexes("/truth/gain", [truth.Count], (_, gains) => truth.Select(path => path.Gain).ToArray().CopyTo(gains));
            Describe("/truth/gain", "1", "path");
            AddList("/truth/line_of_sight", "1", "path", truth.Select(path => Convert.ToByte(path.LineOfSight)).ToArray());
            byte[] visible = [.. truth.SelectMany(path => path.Visible).Select(Convert.ToByte)];
            file.Array("/truth/visible", [truth.Count, header.Geometry.Count], visible);
            Describe("/truth/visible", "1", "path", "element");
        }
    }

    private void AddList<T>(string path, string unit, string axis, T[] values)
        where T : unmanaged
    {
        file.Array(path, [values.Length], values);
        Describe(path, unit, axis);
    }

    private void AddPoints(string path, string axis, IReadOnlyList<Point3> points)
    {
        file.Array(path, [points.Count, 3], points.SelectMany(point => new[] { point.X, point.Y, point.Z }).ToArray());
        Describe(path, "m", axis, "xyz");
    }

    private void Describe(string path, string unit, params string[] axes)
    {
        file.Attribute(path, "units", unit);
        file.Attribute(path, "DIMENSION_LABELS", axes);
    }
}
