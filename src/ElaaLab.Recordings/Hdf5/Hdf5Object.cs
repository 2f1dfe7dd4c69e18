namespace ElaaLab.Recordings.Hdf5;

/// <summary>A group, an array or a named type, with its attributes.</summary>
internal sealed class Hdf5Object(Hdf5File file, string path, long address)
{
    private readonly ObjectHeader header = new(file, address);

    public Hdf5File File => file;

    public string Path => path;

    public string Name => path[(path.LastIndexOf('/') + 1)..];

    public long Address => address;

    public IReadOnlyDictionary<string, Link> Links => field ??= Link.Of(file, header);

    public IReadOnlyDictionary<string, Hdf5Attribute> Attributes => field ??= Hdf5Attribute.Of(file, header);

    /// <summary>The array that this is, or null.</summary>
    public Hdf5Array? Array => field ??= header.Has(MessageKind.Layout) ? new(this, header) : null;

    public IEnumerable<Hdf5Object> Children => Links.Keys.Select(Find).OfType<Hdf5Object>();

    public string PathOf(string child) => $"{path.TrimEnd('/')}/{child}";

    /// <summary>The object at a path from here, or from the root if the path starts with a slash; null if there is none.</summary>
    public Hdf5Object? Find(string relative)
    {
        int links = 0;
        return Find(relative, ref links);
    }

    /// <summary>An attribute that holds one text, or null.</summary>
    public string? Text(string attribute) => Attributes.GetValueOrDefault(attribute)?.Texts() is [var text] ? text : null;

    /// <summary>An attribute that holds one number, or null.</summary>
    public double? Number(string attribute) => Attributes.GetValueOrDefault(attribute)?.Numbers() is [var number] ? number : null;

    private Hdf5Object? Find(string relative, ref int links)
    {
        Hdf5Object? place = relative.StartsWith('/') ? file.Root : this;
        foreach (string name in relative.Split('/', StringSplitOptions.RemoveEmptyEntries).Where(name => name != "."))
        {
            place = place?.Links.GetValueOrDefault(name) switch
            {
                null => null,
                { OtherFile: { } other } =>
                    throw new InputException($"{file.Path}: {place.PathOf(name)} is a link into {other}. Import that file instead."),
                { Target: { } target } =>
                    ++links <= Hdf5File.MaxDepth ? place.Find(target, ref links) : throw file.Damaged("its links form a loop"),
                var link => new Hdf5Object(file, place.PathOf(name), link.Address),
            };
        }

        return place;
    }
}
