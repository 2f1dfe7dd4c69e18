using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using ElaaLab.Recordings.Hdf5;

namespace ElaaLab.Recordings.Import;

/// <summary>The arrays of an HDF5 file, read with the conventions of h5py, MATLAB, Octave and netCDF-4.</summary>
internal sealed class Hdf5Arrays : ArrayFile
{
    private readonly Hdf5File file;
    private readonly List<Hdf5Object> objects;
    private readonly Dictionary<long, string> names;

    private Hdf5Arrays(Hdf5File file)
        : base(file.Path)
    {
        this.file = file;
        objects = [.. file.Walk(Notes.Add).Prepend(file.Root)];
        names = objects.ToDictionary(found => found.Address, found => found.Name);
        Header = file.Root.Text("format") == RecordingFormat.Name ? TryHeader(file) : null;
        Arrays = [.. objects.Select(found => found.Array).OfType<Hdf5Array>().Where(array => !IsBareDimension(array)).Select(Describe)];
        if (file.IsMatlab && Arrays.Any(array => array.Type == "reference"))
        {
            Notes.Add("Cell arrays and arrays of structs are not read. In MATLAB, join their contents into one array with cat.");
        }
    }

    public override string Kind => file.IsMatlab ? "MATLAB 7.3" : IsNetCdf(file) ? "netCDF-4" : "HDF5";

    public override IReadOnlyList<SourceArray> Arrays { get; }

    public override IEnumerable<SourceArray> Extras =>
        field ??= [.. objects.SelectMany(found => Members(found.Array).Concat(NumericAttributes(found)))];

    public override RecordingHeader? Header { get; }

    public override bool IsReversedByMatlab => file.IsMatlab;

    public static Hdf5Arrays Load(string path)
    {
        var file = Hdf5File.Open(path);
        try
        {
            return new(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>An array may also have names that the listing passes over: soft links, and further hard links.</summary>
    public override SourceArray? Find(string name) =>
        base.Find(name) ?? (file.Root.Find(name)?.Array is { } array ? Describe(array) : null);

    public override void Dispose() => file.Dispose();

    /// <summary>A file that only calls itself a recording is imported as any other. One from a later release is refused.</summary>
    private static RecordingHeader? TryHeader(Hdf5File file)
    {
        try
        {
            return new RecordingReader(file).Header;
        }
        catch (InputException) when (!(file.Root.Number("format_version") > RecordingFormat.Version))
        {
            return null;
        }
    }

    private static bool IsBareDimension(Hdf5Array array) =>
        array.Owner.Text("NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) == true;

    private static string? UnitsOf(Hdf5Object found) =>
        found.Attributes.Keys.Where(name => name.ToLowerInvariant() is "units" or "unit").Select(found.Text).FirstOrDefault();

    /// <summary>Reads one number of each value.</summary>
    private static BoxSource Numbers(Hdf5Array array, DataType type, int offset) => (start, count, values) =>
    {
        int size = array.Type.Size;
        byte[] stored = ArrayPool<byte>.Shared.Rent(values.Length * size);
        array.Read(start, count, stored.AsSpan(0, values.Length * size));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = type.Number(stored.AsSpan((i * size) + offset));
        }

        ArrayPool<byte>.Shared.Return(stored);
    };

    /// <summary>What netCDF puts where nothing was written.</summary>
    private static double DefaultFill(Hdf5Array array) => array.Type switch
    {
        { Class: TypeClass.Integer, Signed: true, Size: 2 or 4 } when IsNetCdf(array.File) => 1 - Math.Pow(2, (8 * array.Type.Size) - 1),
        _ => 9.969209968386869e36,
    };

    private static bool IsNetCdf(Hdf5File file) => file.Root.Attributes.ContainsKey("_NCProperties");

    /// <summary>Applies the attributes with which netCDF packs numbers and marks those that are missing.</summary>
    private static BoxSource Unpacked(Hdf5Object found, BoxSource read)
    {
        double scale = found.Number("scale_factor") ?? 1, offset = found.Number("add_offset") ?? 0;
        double fill = found.Number("_FillValue") ?? DefaultFill(found.Array!), missing = found.Number("missing_value") ?? fill;
        bool complex = !found.Array!.Type.IsNumber;
        if (found.Text("_Unsigned") == "true" || (complex && offset != 0))
        {
            return (_, _, _) => throw found.File.Unsupported($"{found.Path} is packed with _Unsigned, or is complex with add_offset");
        }

        return (start, count, values) =>
        {
            read(start, count, values);
            foreach (ref Complex value in values)
            {
                value = value.Real == fill || value.Real == missing
                    ? Complex.NaN
                    : scale == 1 && offset == 0 ? value : (value * scale) + offset;
            }
        };
    }

    private static IEnumerable<SourceArray> Members(Hdf5Array? array) =>
        from member in array is { Type.Size: <= 256 } && ComplexType.Of(array.Type) is null ? array.Type.Members : []
        where member.Type.IsNumber
        select new SourceArray($"{array!.Path}/{member.Name}", array.Shape, member.Type.ToString())
        {
            Read = Numbers(array, member.Type, member.Offset),
            Grain = () => array.Grain,
        };

    private static IEnumerable<SourceArray> NumericAttributes(Hdf5Object found) =>
        from attribute in found.Attributes.Values
        let numbers = attribute.Numbers()
        where numbers is not null
        select new SourceArray($"{found.Path}@{attribute.Name}", attribute.Shape, "attribute")
        {
            Read = (start, count, values) => new BoxCopy(
                2 * sizeof(double), count, (attribute.Shape, start), (count, new long[count.Length]))
                .FromMemory(MemoryMarshal.AsBytes<Complex>([.. numbers.Select(number => (Complex)number)]), MemoryMarshal.AsBytes(values)),
        };

    private SourceArray Describe(Hdf5Array array)
    {
        Hdf5Object found = array.Owner;
        var complex = ComplexType.Of(array.Type);

        // MATLAB stores text and objects as integers, and an empty array as its shape.
        string? disguise = found.Attributes.ContainsKey("MATLAB_empty") ? "empty"
            : found.Text("MATLAB_class") == "char" ? "text"
            : found.Attributes.ContainsKey("MATLAB_object_decode") ? "object"
            : null;
        BoxSource? read = disguise is not null ? null
            : complex is not null ? (start, count, values) => complex.Read(array, start, count, values)
            : array.Type.IsNumber ? Numbers(array, array.Type, 0)
            : null;
        bool ours = Header is not null;
        return new(array.Path, array.Shape, disguise ?? (complex is null ? array.Type.ToString() : $"complex {complex.Real.Type}"))
        {
            Read = read is null ? null : Unpacked(found, read),
            IsComplex = read is not null && complex is not null,
            Grain = () => array.Grain,
            Units = UnitsOf(found) ?? (ours, array.Path) switch { (true, "/frequency") => "Hz", (true, "/position") => "m", _ => null },
            Labels = (ours, array.Path) switch
            {
                (true, "/channel") => ["snapshot", "element", "frequency"],
                (true, "/position") => ["element", "xyz"],
                _ => LabelsOf(found, array.Shape.Length),
            },
        };
    }

    /// <summary>Axes are named by labels, by the scales that are attached to them, or by an attribute that lists them.</summary>
    private string?[] LabelsOf(Hdf5Object found, int rank)
    {
        string[]? Listed(string attribute) => found.Attributes.GetValueOrDefault(attribute)?.Texts() switch
        {
            [var one] when one.Split(", ;[]()'".ToCharArray(), StringSplitOptions.RemoveEmptyEntries) is var words
                && words.Length == rank => words,
            var several => several?.Length == rank ? several : null,
        };

        // Someone who lists the axes from MATLAB may mean either order.
        string[]? labels = Listed("DIMENSION_LABELS") ?? (file.IsMatlab ? null : Listed("axes") ?? Listed("dims") ?? Listed("dimensions"));
        long[][] scales = found.Attributes.GetValueOrDefault("DIMENSION_LIST")?.References() ?? [];
        string? ScaleOf(int axis) => scales.ElementAtOrDefault(axis) is [var scale, ..] ? names.GetValueOrDefault(scale) : null;
        return
        [
            .. from axis in Enumerable.Range(0, rank)
               let name = labels?[axis] is { Length: > 0 } label ? label : ScaleOf(axis)
               select name?.StartsWith("phony_dim", StringComparison.Ordinal) == true ? null : name,
        ];
    }
}
