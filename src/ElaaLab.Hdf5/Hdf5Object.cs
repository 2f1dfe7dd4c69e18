namespace ElaaLab.Hdf5;

/// <summary>A group, an array or a named type, with its attributes.</summary>
public sealed class Hdf5Object
{
    private readonly ObjectHeader header;

    internal Hdf5Object(Hdf5File file, string path, long address) =>
        (File, Path, Address, header) = (file, path, file.FirstAddress + address, new(file, address));

    /// <summary>The file that it is in.</summary>
    public Hdf5File File { get; }

    /// <summary>Its path from the root of the file that was opened.</summary>
    public string Path { get; }

    /// <summary>The last part of its path.</summary>
    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    /// <summary>Its place in the file, which is the same under all its names. Linked files count as if they followed the first.</summary>
    public long Address { get; }

    internal IReadOnlyDictionary<string, Link> Links => field ??= Link.Of(File, header);

    internal IReadOnlyDictionary<string, Hdf5Attribute> Attributes => field ??= Hdf5Attribute.Of(File, header);

    /// <summary>The array that this is, or null.</summary>
    public Hdf5Array? Array => field ??= header.Has(MessageKind.Layout) ? new(this, header) : null;

    /// <summary>What a group holds.</summary>
    public IEnumerable<Hdf5Object> Children => Links.Keys.Select(Find).OfType<Hdf5Object>();

    /// <summary>The names in a group, with those of links that lead nowhere.</summary>
    public IEnumerable<string> ChildNames => Links.Keys;

    /// <summary>The names of its attributes.</summary>
    public IEnumerable<string> AttributeNames => Attributes.Keys;

    /// <summary>The attributes that hold one text each.</summary>
    public IReadOnlyDictionary<string, string> TextAttributes =>
        AttributeNames.Where(name => Text(name) is not null).ToDictionary(name => name, name => Text(name)!);

    /// <summary>For each axis, the addresses of the arrays that are attached to it as scales, as netCDF-4 attaches coordinates.</summary>
    public long[][] Scales => Attributes.GetValueOrDefault("DIMENSION_LIST")?.References() ?? [];

    /// <summary>The arrays that are attached to an axis as scales. They are in the same file, and have their paths in it.</summary>
    public IEnumerable<Hdf5Array> ScalesOf(int axis) =>
        (Scales.ElementAtOrDefault(axis) ?? []).Select(address => File.ByAddress.GetValueOrDefault(address)?.Array).OfType<Hdf5Array>();

    /// <summary>The array that this is, as a source of a virtual dataset, or null.</summary>
    internal Hdf5Array? SourceOf(Hdf5Array array) => Array is null ? null : new(this, header) { Nesting = array.Nesting + 1 };

    internal string PathOf(string child) => $"{Path.TrimEnd('/')}/{child}";

    /// <summary>The object at a path from here, or from the root if the path starts with a slash; null if there is none.</summary>
    public Hdf5Object? Find(string relative)
    {
        int links = 0;
        return Find(relative, ref links);
    }

    /// <summary>An attribute that holds one text, or null.</summary>
    public string? Text(string attribute) => Texts(attribute) is [var text] ? text : null;

    /// <summary>An attribute that holds texts, or null.</summary>
    public string[]? Texts(string attribute) => Attributes.GetValueOrDefault(attribute)?.Texts();

    /// <summary>An attribute that holds one number, or null.</summary>
    public double? Number(string attribute) => Numbers(attribute) is ([var number], _) ? number : null;

    /// <summary>An attribute that holds numbers, or null.</summary>
    public (double[] Values, long[] Shape)? Numbers(string attribute) =>
        Attributes.GetValueOrDefault(attribute) is { } found && found.Numbers() is { } values ? (values, found.Shape) : null;

    internal Hdf5Object? Follow(Link link)
    {
        int links = 0;
        return Follow(link, ref links);
    }

    private Hdf5Object? Find(string relative, ref int links)
    {
        Hdf5Object? place = relative.StartsWith('/') ? File.Root : this;
        foreach (string name in relative.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(name => name != "."))
        {
            place = place?.Links.GetValueOrDefault(name) is { } link ? place.Follow(link, ref links) : null;
        }

        return place;
    }

    /// <summary>What one of its links leads to. An object in another file takes the link's path.</summary>
    private Hdf5Object? Follow(Link link, ref int links)
    {
        string path = PathOf(link.Name);
        if (link.Target is not { } target)
        {
            return new(File, path, link.Address);
        }

        if (++links > Hdf5File.MaxDepth)
        {
            throw File.Damaged("its links form a loop");
        }

        if (link.OtherFile is null)
        {
            return Find(target, ref links);
        }

        Hdf5File other = File.Linked.Open(File, path, link.OtherFile);
        return other.Root.Find(target, ref links) is { } found
            ? new(found.File, path, found.Address - found.File.FirstAddress)
            : throw new InputException($"{File.Path}: {path} is a link to {target} in {other.Path}, which has no such object.");
    }
}
