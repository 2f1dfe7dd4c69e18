namespace ElaaLab.Formats.Import.Arrays;

/// <summary>The arrays of an HDF5 file, read with the conventions of h5py, MATLAB, Octave and netCDF-4.</summary>
internal sealed class Hdf5Arrays : ArrayFile
{
    /// <summary>Limits on the cells and structs of a MATLAB file, far above real use.</summary>
    private const int MaxDepth = 64, MaxCells = 200_000;

    private readonly Hdf5File file;
    private readonly List<Hdf5Object> objects;
    private int cells;

    private Hdf5Arrays(Hdf5File file)
        : base(file.Path)
    {
        this.file = file;
        objects = [.. file.Walk(Notes.Add).Prepend(file.Root)];
        Header = file.Root.Text("format") == Recording.FormatName ? TryHeader(file) : null;
        Arrays = [.. objects.Where(found => found.Array is { } array && !IsBareDimension(array))
            .SelectMany(found => ArraysOf(found, found.Path, 0))];
    }

    public override string Kind => file.IsMatlab ? "MATLAB 7.3" : IsNetCdf(file) ? "netCDF-4" : "HDF5";

    public override IReadOnlyList<SourceArray> Arrays { get; }

    public override IEnumerable<SourceArray> Extras =>
        field ??= [.. objects.SelectMany(found => Members(found.Array).Concat(NumericAttributes(found)))];

    public override RecordingHeader? Header { get; }

    public override bool IsReversedByMatlab => file.IsMatlab;

    public override bool IsMatlab => file.IsMatlab;

    public override IEnumerable<string> OtherFiles => base.OtherFiles.Concat(file.LinkedPaths);

    protected override IEnumerable<string> Links =>
        objects.SelectMany(group => group.ChildNames.Select(name => $"{group.Path.TrimEnd('/')}/{name}"))
            .Except(objects.Select(found => found.Path));

    public static Hdf5Arrays Load(string path) => Ownership.Transfer(Hdf5File.Open(path), file => new Hdf5Arrays(file));

    /// <summary>An array may also have names that the listing passes over: soft links, and further hard links.</summary>
    public override SourceArray? Find(string name) =>
        base.Find(name) ?? (file.Root.Find(name)?.Array is { } array ? Describe(array) : null);

    protected override void Close() => file.Dispose();

    /// <summary>A file that only calls itself a recording is imported as any other. One from a later release is refused.</summary>
    private static RecordingHeader? TryHeader(Hdf5File file)
    {
        try
        {
            using var recording = Recording.Open(file.Path);
            return recording.Header;
        }
        catch (InputException) when (!(file.Root.Number("format_version") > Recording.FormatVersion))
        {
            return null;
        }
    }

    private static bool IsBareDimension(Hdf5Array array) =>
        array.Owner.Text("NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) == true;

    private static string? UnitsOf(Hdf5Object found) =>
        found.AttributeNames.Where(name => name.ToLowerInvariant() is "units" or "unit").Select(found.Text).FirstOrDefault();

    /// <summary>What netCDF puts where nothing was written.</summary>
    private static double DefaultFill(Hdf5Array array) => array.TypeName switch
    {
        "int16" when IsNetCdf(array.Owner.File) => -short.MaxValue,
        "int32" when IsNetCdf(array.Owner.File) => -int.MaxValue,
        _ => 9.969209968386869e36,
    };

    private static bool IsNetCdf(Hdf5File file) => file.Root.AttributeNames.Contains("_NCProperties");

    /// <summary>Applies the attributes with which netCDF packs numbers and marks those that are missing.</summary>
    private static BoxSource Unpacked(Hdf5Array array)
    {
        Hdf5Object found = array.Owner;
        double scale = found.Number("scale_factor") ?? 1, offset = found.Number("add_offset") ?? 0;
        double fill = found.Number("_FillValue") ?? DefaultFill(array), missing = found.Number("missing_value") ?? fill;
        if (found.Text("_Unsigned") == "true" || (array.IsComplex && offset != 0))
        {
            return (_, _, _) => throw found.File.Unsupported($"{found.Path} is packed with _Unsigned, or is complex with add_offset");
        }

        return (start, count, values) =>
        {
            array.Read(start, count, values);
            foreach (ref Complex value in values)
            {
                value = value.Real == fill || value.Real == missing
                    ? Complex.NaN
                    : scale == 1 && offset == 0 ? value : (value * scale) + offset;
            }
        };
    }

    private static IEnumerable<SourceArray> Members(Hdf5Array? array) =>
        from member in array?.Members ?? []
        select new SourceArray(member.Path, member.Shape, member.TypeName) { Read = member.Read, Grain = () => member.Grain };

    private static IEnumerable<SourceArray> NumericAttributes(Hdf5Object found) =>
        from name in found.AttributeNames
        let attribute = found.Numbers(name)
        where attribute is not null
        select SourceArray.InMemory(
            $"{found.Path}@{name}", attribute.Value.Shape, "attribute", [.. attribute.Value.Values.Select(n => (Complex)n)]);

    /// <summary>The array that an object is. For a cell array or a struct of MATLAB, they are those that it holds.</summary>
    private SourceArray[] ArraysOf(Hdf5Object? found, string path, int depth) => found?.Array switch
    {
        _ when depth > MaxDepth || (depth > 0 && ++cells > MaxCells) => throw new InputException(
            $"{Path} is past the limit of {MaxDepth} nested structs or {MaxCells} cells. Save the arrays in a file of their own."),
        null => [.. (found?.Children ?? []).SelectMany(field => ArraysOf(field, $"{path}/{field.Name}", depth + 1))],
        { HoldsObjects: true } array when file.IsMatlab =>
            [.. CellStack.Of(path, array.Shape, [.. array.ReadObjects().Select(cell => ArraysOf(cell, path, depth + 1))])],
        var array => [Describe(array) with { Path = path }],
    };

    private SourceArray Describe(Hdf5Array array)
    {
        Hdf5Object found = array.Owner;

        // MATLAB stores text and objects as integers, and an empty array as its shape.
        string? disguise = found.AttributeNames.Contains("MATLAB_empty") ? "empty"
            : found.Text("MATLAB_class") == "char" ? "text"
            : found.AttributeNames.Contains("MATLAB_object_decode") ? "object"
            : null;
        bool ours = Header is not null;
        return new(array.Path, array.Shape, disguise ?? array.TypeName)
        {
            Read = disguise is null && (array.IsReal || array.IsComplex) ? Unpacked(array) : null,
            IsComplex = disguise is null && array.IsComplex,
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
        string[]? Listed(string attribute) => found.Texts(attribute) switch
        {
            [var one] when one.Split(", ;[]()'".ToCharArray(), StringSplitOptions.RemoveEmptyEntries) is var words
                && words.Length == rank => words,
            var several => several?.Length == rank ? several : null,
        };

        // Someone who lists the axes from MATLAB may mean either order.
        string[]? labels = Listed("DIMENSION_LABELS") ?? (file.IsMatlab ? null : Listed("axes") ?? Listed("dims") ?? Listed("dimensions"));
        Hdf5Array? ScaleOf(int axis) => found.ScalesOf(axis).FirstOrDefault();
        string? PartsOn(int axis) => ScaleOf(axis) is { Shape: [2], TypeName: "text" } scale && Lists.Join(scale.ReadTexts()) is var parts
            && PartName.Listed(parts) is not null ? parts : null;
        return
        [
            .. from axis in Enumerable.Range(0, rank)
               let name = PartsOn(axis) ?? (labels?[axis] is { Length: > 0 } label ? label : ScaleOf(axis)?.Owner.Name)
               select name?.StartsWith("phony_dim", StringComparison.Ordinal) == true ? null : name,
        ];
    }
}
