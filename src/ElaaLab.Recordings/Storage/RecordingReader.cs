using ElaaLab.Hdf5;
using ElaaLab.Plugins;

namespace ElaaLab.Recordings.Storage;

/// <summary>
/// Reads the parts of a recording, and checks each against the format. All but the channel, frequencies and positions may be
/// absent.
/// </summary>
internal sealed class RecordingReader
{
    private const string ImportRemedy = "See what it holds with elaalab info, and make a recording of it with elaalab import.";

    private readonly Hdf5File file;
    private readonly Hdf5Array channel;

    public RecordingReader(Hdf5File file)
    {
        this.file = file;
        CheckFormat();
        channel = Required("/channel");
        if (channel.Shape is not [>= 1 and <= int.MaxValue, >= 1 and <= ArrayGeometry.MaxElements, >= 1 and <= FrequencyGrid.MaxPoints])
        {
            throw channel.Error($"has the shape {ShapeOf(channel)}, but must be [snapshot, element, frequency], with 1 to "
                + $"{ArrayGeometry.MaxElements} elements and 1 to {FrequencyGrid.MaxPoints} frequencies. {ImportRemedy}");
        }

        Channel = Sweeps(channel);
        Header = ReadHeader();
    }

    public RecordingHeader Header { get; }

    public SweepSource Channel { get; }

    public Hdf5Array StoredChannel => channel;

    private long Elements => channel.Shape[1];

    public ChannelData ReadChannel()
    {
        ChannelData data =
            InFile(() => new ChannelData(Header.Geometry, Header.Frequencies, Header.Snapshots) { AbsoluteDelays = Header.AbsoluteDelays });
        Boxes.Transpose(channel.Read, channel.Shape, channel.Grain, [0, 1, 2], [0, 0, 0], (at, run) => run.CopyTo(data.Samples[(int)at..]));
        return data;
    }

    public RecordingContent ReadContent()
    {
        var content = new RecordingContent(Header, Channel)
        {
            Raw = Has("/raw")
                ? [.. Header.Parameters.Select(RecordingFormat.RawPath).TakeWhile(Has).Select(path => Sweeps(Shaped(path, channel.Shape)))]
                : [],
            Stamp = Has("/time") && Has("/step") ? ReadStamps() : null,
            CalibrationFile = file.Root.Find("/calibration")?.Array?.ReadBytes(),
            Origins = Has("/sources/element_index") ? ReadOrigins(Texts(file.Root, "sources/name")) : [],
        };
        if (file.Root.Find("/drift/trace")?.Array is not { Shape: [var visits and <= int.MaxValue, _] })
        {
            return content;
        }

        Hdf5Array traces = Shaped("/drift/trace", visits, Header.Frequencies.Count);
        Hdf5Array elements = Shaped("/drift/element_index", visits);
        Hdf5Array times = Shaped("/drift/time", visits), steps = Shaped("/drift/step", visits);
        return content with
        {
            ReferenceCount = (int)visits,
            Reference = visit => new(
                (int)elements.ReadInteger(visit),
                new(RecordingFormat.Time(times.ReadInteger(visit)), (int)steps.ReadInteger(visit)),
                Row(traces, visit)),
        };
    }

    private static Hdf5Array RequireComplex(Hdf5Array array) =>
        array.IsComplex ? array : throw array.Error($"must be complex, with the members r and i, but is {array.TypeName}. {ImportRemedy}");

    private static string ShapeOf(Hdf5Array array) => $"[{string.Join(", ", array.Shape)}]";

    private static SweepSource Sweeps(Hdf5Array array) => new(RequireComplex(array).Rows());

    private static Complex[] Row(Hdf5Array array, params long[] index)
    {
        var row = new Complex[array.Shape[^1]];
        RequireComplex(array).Read([.. index, 0], [.. index.Select(_ => 1L), row.Length], row);
        return row;
    }

    private static IReadOnlyDictionary<string, string> TextAttributes(Hdf5Object? group) =>
        group?.TextAttributes ?? new Dictionary<string, string>();

    private static string[] Texts(Hdf5Object group, string name) => group.Find(name)?.Array?.ReadTexts() ?? [];

    private static DeviceInfo ReadDevice(Hdf5Object device) =>
        new(device.Text("identity") ?? "") { Settings = TextAttributes(device.Find("settings")), Warnings = Texts(device, "warnings") };

    private void CheckFormat()
    {
        string? format = file.Root.Text("format");
        if (format != Recording.FormatName)
        {
            throw new InputException(format?.StartsWith("elaalab-", StringComparison.Ordinal) == true
                ? $"{file.Path} is not a recording, but a file of the format {format}."
                : $"{file.Path} is HDF5, but not a recording. {ImportRemedy}");
        }

        double? version = file.Root.Number("format_version");
        if (version != Recording.FormatVersion)
        {
            throw new InputException(version > Recording.FormatVersion
                ? $"{file.Path} is a recording of version {(long)version}, "
                    + $"and this release reads up to version {Recording.FormatVersion}. Update ElaaLab."
                : $"{file.Path} has no valid format_version. Set that attribute to the integer {Recording.FormatVersion}.");
        }
    }

    private RecordingHeader ReadHeader()
    {
        double[] frequencies = InUnit(Shaped("/frequency", channel.Shape[2]), "Hz").ReadNumbers();
        Point3[] positions = Points("/position", Elements);
        ArrayGeometry geometry = InFile(() =>
        {
            FrequencyGrid.Check(frequencies);
            return new ArrayGeometry(positions);
        });
        return new(geometry, frequencies, (int)channel.Shape[0])
        {
            Name = file.Root.Text("name"),
            Notes = file.Root.Text("notes"),
            Metadata = Texts(file.Root, "metadata/key").Zip(Texts(file.Root, "metadata/value")).DistinctBy(row => row.First).ToDictionary(),
            AbsoluteDelays = file.Root.Number("absolute_delays") == 1,
            Parameters = Texts(file.Root, "parameters"),
            WarningDetails = ReadWarnings(),
            Events = Texts(file.Root, "events"),
            Provenance = TextAttributes(file.Root.Find("provenance")),
            Devices = (file.Root.Find("devices")?.Children ?? []).ToDictionary(device => RecordingFormat.Unescape(device.Name), ReadDevice),
            Truth = file.Root.Find("/truth/visible")?.Array is { Shape: [var paths, _] } ? ReadTruth(paths) : [],
        };
    }

    /// <summary>The sentences say which warnings there are, since a script may have changed them and left the details alone.</summary>
    private MeasurementWarning[] ReadWarnings()
    {
        string[] Column(string name) => Texts(file.Root, $"warning_details/{name}");
        Hdf5Array? times = file.Root.Find("/warning_details/time")?.Array;
        var details = Column("code").Zip(Column("text"), Column("elements"))
            .Select((row, index) => new MeasurementWarning(row.First, row.Second)
            {
                Elements = WarningSentences.Elements(row.Third),
                Time = times is { Shape: [var count] } && index < count
                    && times.ReadInteger(index) is var time and not RecordingFormat.NoTime
                    ? RecordingFormat.Time(time)
                    : null,
            });
        return WarningSentences.Match(Texts(file.Root, "warnings"), details);
    }

    private PathTruth[] ReadTruth(long paths)
    {
        Point3[] positions = Points("/truth/position", paths);
        double[] lengths = Shaped("/truth/length", paths).ReadNumbers(), direct = Shaped("/truth/line_of_sight", paths).ReadNumbers();
        Complex[] gains = Row(Shaped("/truth/gain", paths));
        return [.. Shaped("/truth/visible", paths, Elements).ReadNumbers().Select(seen => seen != 0).Chunk((int)Elements)
            .Select((visible, path) => new PathTruth(positions[path], lengths[path], gains[path], direct[path] != 0, visible))];
    }

    private SweepOrigin[] ReadOrigins(string[] names)
    {
        double[] Indices(string axis) => Shaped($"/sources/{axis}_index", names.Length).ReadNumbers();
        return [.. names.Zip(Indices("snapshot"), Indices("element"))
            .Select(row => new SweepOrigin(row.First, (int)row.Second, (int)row.Third))];
    }

    private Func<int, int, SweepStamp?> ReadStamps()
    {
        Hdf5Array times = Shaped("/time", channel.Shape[..2]), steps = Shaped("/step", channel.Shape[..2]);
        return (snapshot, element) => times.ReadInteger(snapshot, element) is var time and not RecordingFormat.NoTime
            ? new SweepStamp(RecordingFormat.Time(time), (int)steps.ReadInteger(snapshot, element))
            : null;
    }

    private Point3[] Points(string path, long count) =>
        [.. InUnit(Shaped(path, count, 3), "m").ReadNumbers().Chunk(3).Select(p => new Point3(p[0], p[1], p[2]))];

    /// <summary>A script that labels its numbers GHz or mm has not written a recording, whatever it calls the file.</summary>
    private static Hdf5Array InUnit(Hdf5Array array, string unit) =>
        array.Owner.Text("units") is { } stated && new ColumnName(stated) is var name
            && (unit == "Hz" ? name.Hertz : name.Metres) is not (null or 1)
            ? throw array.Error($"is in {stated}, but a recording's is in {unit}. {ImportRemedy}")
            : array;

    private bool Has(string path) => file.Root.Find(path) is not null;

    private Hdf5Array Required(string path) =>
        file.Root.Find(path)?.Array ?? throw new InputException($"{file.Path} has no array {path}. {ImportRemedy}");

    private Hdf5Array Shaped(string path, params long[] shape) => Required(path) is var array && array.Shape.SequenceEqual(shape)
        ? array
        : throw array.Error(
            $"has the shape {ShapeOf(array)}, but beside a /channel of {ShapeOf(channel)} it must be [{string.Join(", ", shape)}]. "
                + ImportRemedy);

    /// <summary>Adds the file's name to a refusal from code that knows no files.</summary>
    private T InFile<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException error)
        {
            throw new InputException($"{file.Path}: {error.Message}", error);
        }
    }
}
