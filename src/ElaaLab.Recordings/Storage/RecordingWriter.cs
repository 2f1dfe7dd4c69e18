using ElaaLab.Hdf5;

namespace ElaaLab.Recordings.Storage;

/// <summary>Writes a recording in a few megabytes of memory, whatever its size.</summary>
internal static class RecordingWriter
{
    private const string TimeUnit = "nanoseconds since 1970-01-01T00:00:00Z";

    public static void Write(string path, RecordingContent content, CancellationToken cancellation)
    {
        FrequencyGrid.Check(content.Header.Frequencies);
        ArgumentOutOfRangeException.ThrowIfLessThan(content.Header.Snapshots, 1);
        var file = new Hdf5Writer();
        AddHeader(file, content.Header);
        AddWarnings(file, content.Header);
        AddDevices(file, content.Header);
        AddTruth(file, content.Header);
        AddSweeps(file, "/channel", content.Header, content.Channel);
        foreach (var (parameter, source) in content.Header.Parameters.Zip(content.Raw).DistinctBy(raw => raw.First))
        {
            AddSweeps(file, $"/raw/{RecordingFormat.Escape(parameter)}", content.Header, source);
        }

        AddStamps(file, content);
        AddReferences(file, content);
        if (content.CalibrationFile is [_, ..] calibration)
        {
            file.Array("/calibration", [calibration.Length], calibration);
        }

        file.Save(path, cancellation);
    }

    private static void AddHeader(Hdf5Writer file, RecordingHeader header)
    {
        file.Attribute("/", "format", Recording.FormatName);
        file.Attribute("/", "format_version", Recording.FormatVersion);
        file.Attribute("/", "absolute_delays", header.AbsoluteDelays ? 1 : 0);
        if (header.Name is not null)
        {
            file.Attribute("/", "name", header.Name);
        }

        file.Array("/frequency", [header.Frequencies.Count], header.Frequencies.ToArray());
        Describe(file, "/frequency", "Hz", "frequency");
        AddPoints(file, "/position", header.Geometry.Positions, "element");
        file.Texts("/parameters", header.Parameters);
        file.Texts("/events", header.Events);
        file.Attributes("/provenance", header.Provenance.Append(new("software", Software.NameAndVersion)).DistinctBy(entry => entry.Key));
    }

    private static void AddWarnings(Hdf5Writer file, RecordingHeader header)
    {
        if (header.WarningDetails is not { Count: > 0 } warnings)
        {
            return;
        }

        file.Texts("/warnings", header.Warnings);
        file.Texts("/warning_details/code", [.. warnings.Select(warning => warning.Code)]);
        file.Texts("/warning_details/text", [.. warnings.Select(warning => warning.Text)]);
        file.Texts("/warning_details/elements", [.. warnings.Select(warning => string.Join(", ", warning.Elements))]);
        file.Array("/warning_details/time", [warnings.Count], warnings.Select(warning => RecordingFormat.Nanoseconds(warning.Time)).ToArray());
        Describe(file, "/warning_details/time", TimeUnit, "warning");
    }

    private static void AddDevices(Hdf5Writer file, RecordingHeader header)
    {
        foreach (var (role, device) in header.Devices)
        {
            string group = $"/devices/{RecordingFormat.Escape(role)}";
            file.Attribute(group, "identity", device.Identity);
            file.Texts($"{group}/warnings", device.Warnings);
            file.Attributes($"{group}/settings", device.Settings);
        }
    }

    private static void AddSweeps(Hdf5Writer file, string path, RecordingHeader header, SweepSource source)
    {
        int elements = header.Geometry.Count;
        file.Complexes(
            path,
            [header.Snapshots, elements, header.Frequencies.Count],
            (row, sweep) => source((int)(row / elements), (int)(row % elements), sweep));
        Describe(file, path, "1", "snapshot", "element", "frequency");
    }

    private static void AddStamps(Hdf5Writer file, RecordingContent content)
    {
        if (content.Stamp is not { } stamp)
        {
            return;
        }

        void Add(string path, string unit, Func<SweepStamp?, long> value)
        {
            file.Array<long>(path, [content.Header.Snapshots, content.Header.Geometry.Count], (snapshot, row) =>
            {
                for (int element = 0; element < row.Length; element++)
                {
                    row[element] = value(stamp((int)snapshot, element));
                }
            });
            Describe(file, path, unit, "snapshot", "element");
        }

        Add("/time", TimeUnit, found => RecordingFormat.Nanoseconds(found?.Time));
        Add("/step", "1", found => found?.Step ?? -1);
    }

    private static void AddReferences(Hdf5Writer file, RecordingContent content)
    {
        if (content is not { ReferenceCount: > 0 and var count, Reference: { } reference })
        {
            return;
        }

        // The traces are written first, and fill in the rest as they pass.
        long[] elements = new long[count], times = new long[count], steps = new long[count];
        file.Complexes("/drift/trace", [count, content.Header.Frequencies.Count], (visit, trace) =>
        {
            ReferenceSweep sweep = reference((int)visit);
            (elements[visit], times[visit], steps[visit]) =
                (sweep.Element, RecordingFormat.Nanoseconds(sweep.Stamp.Time), sweep.Stamp.Step);
            sweep.Trace.CopyTo(trace);
        });
        Describe(file, "/drift/trace", "1", "visit", "frequency");
        foreach (var (name, unit, values) in new[] { ("element_index", "1", elements), ("time", TimeUnit, times), ("step", "1", steps) })
        {
            file.Array($"/drift/{name}", [count], values);
            Describe(file, $"/drift/{name}", unit, "visit");
        }
    }

    private static void AddTruth(Hdf5Writer file, RecordingHeader header)
    {
        if (header.Truth is not { Count: > 0 and var count } truth)
        {
            return;
        }

        AddPoints(file, "/truth/position", [.. truth.Select(path => path.Position)], "path");
        file.Array("/truth/length", [count], truth.Select(path => path.Length).ToArray());
        Describe(file, "/truth/length", "m", "path");
        file.Complexes("/truth/gain", [count], (_, gains) => truth.Select(path => path.Gain).ToArray().CopyTo(gains));
        Describe(file, "/truth/gain", "1", "path");
        file.Array("/truth/line_of_sight", [count], truth.Select(path => Convert.ToByte(path.LineOfSight)).ToArray());
        Describe(file, "/truth/line_of_sight", "1", "path");
        file.Array(
            "/truth/visible", [count, header.Geometry.Count], truth.SelectMany(path => path.Visible).Select(Convert.ToByte).ToArray());
        Describe(file, "/truth/visible", "1", "path", "element");
    }

    private static void AddPoints(Hdf5Writer file, string path, IReadOnlyList<Point3> points, string label)
    {
        file.Array(path, [points.Count, 3], points.SelectMany(point => new[] { point.X, point.Y, point.Z }).ToArray());
        Describe(file, path, "m", label, "xyz");
    }

    private static void Describe(Hdf5Writer file, string path, string unit, params string[] axes)
    {
        file.Attribute(path, "units", unit);
        file.Attribute(path, "DIMENSION_LABELS", axes);
    }
}
