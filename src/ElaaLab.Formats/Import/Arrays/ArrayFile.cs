using ElaaLab.Formats.Matlab;
using ElaaLab.Formats.Numpy;

namespace ElaaLab.Formats.Import.Arrays;

/// <summary>A file of named arrays: HDF5 in any of its guises, MATLAB's older format, NumPy's, or a CITIfile.</summary>
internal abstract class ArrayFile(string path) : IDisposable
{
    public const string MatlabOrder = "Shapes are shown as h5py lists them, which is the reverse of size() in MATLAB.";

    /// <summary>The .npy files that flags name in place of an array.</summary>
    private readonly Dictionary<string, ArrayFile> companions = [];

    public string Path => path;

    /// <summary>The kind of file, for people.</summary>
    public abstract string Kind { get; }

    /// <summary>What cannot be read, or needs care, as sentences.</summary>
    public List<string> Notes { get; } = [];

    public abstract IReadOnlyList<SourceArray> Arrays { get; }

    /// <summary>Attributes and members of records that hold numbers, which can serve as arrays do.</summary>
    public virtual IEnumerable<SourceArray> Extras => [];

    /// <summary>The header, if the file is a recording.</summary>
    public virtual RecordingHeader? Header => null;

    /// <summary>Whether MATLAB saved it as HDF5, where its axes appear in the opposite order.</summary>
    public virtual bool IsReversedByMatlab => false;

    /// <summary>Whether its users list the axes with the fastest first.</summary>
    public virtual bool IsMatlab => false;

    /// <summary>The further files that have been read for it.</summary>
    public virtual IEnumerable<string> OtherFiles => companions.Keys;

    /// <summary>The arrays and extras that hold real numbers, by what they are in.</summary>
    public ILookup<string, SourceArray> RealsByParent =>
        field ??= Arrays.Concat(Extras).Where(array => array.IsReal).ToLookup(array => array.Parent);

    /// <summary>The paths that <see cref="Arrays"/> does not go through: further names of objects, and links that are broken.</summary>
    protected virtual IEnumerable<string> Links => [];

    private string Contents => Wording.List(Arrays.Where(array => array.Read is not null).Select(array => array.Path));

    private Dictionary<string, SourceArray> ByPath =>
        field ??= Arrays.Concat(Extras).DistinctBy(array => array.Path).ToDictionary(array => array.Path);

    public static bool IsOne(string path) => NumpyFile.IsOne(path) || Hdf5File.Resembles(path) || MatFile.IsOne(path);

    public static ArrayFile Open(string path) => NumpyFile.IsOne(path) ? NumpyFile.Load(path)
        : !Hdf5File.IsHdf5(path) && MatFile.IsOne(path) ? MatFile.Load(path)
        : Hdf5Arrays.Load(path);

    /// <summary>Turns a list with an item for each axis between the stored order and the one that Python shows.</summary>
    public virtual T[] Listed<T>(T[] axes) => axes;

    public string ShapeText(long[] shape) => $"[{string.Join(", ", Listed(shape))}]";

    /// <summary>The array at a path, with or without its first slash, or with dots as in MATLAB; null if there is none.</summary>
    public virtual SourceArray? Find(string name) => new[] { name, name.Replace('.', '/') }.Select(spelling => "/" + spelling.Trim('/'))
        .SelectMany(full => new[] { full, full + "/value" }).Select(ByPath.GetValueOrDefault).FirstOrDefault(array => array is not null);

    public SourceArray Require(string name, string flag) => Find(name) ?? Companion(name)
        ?? throw new InputException($"{path} has no array {name}, which {flag} names. It has {Contents}. {Notes.FirstOrDefault()}".Trim());

    /// <summary>
    /// Searches the real arrays beside the channel, then the attributes there, and only if that finds nothing, the whole file.
    /// </summary>
    public T[] Near<T>(SourceArray channel, Func<IEnumerable<SourceArray>, T[]> search)
    {
        string[] places = [channel.Parent, channel.Path + "@", (channel.Parent.Length > 1 ? channel.Parent.TrimEnd('/') : "/") + "@", "/"];
        return places.Select(place => RealsByParent[place]).Append(RealsByParent.SelectMany(arrays => arrays)).Select(search)
            .FirstOrDefault(found => found.Length > 0) ?? [];
    }

    /// <summary>The arrays that a pattern matches. A link that it matches and that cannot be followed is refused.</summary>
    public string[] Matching(NamePattern pattern, string text)
    {
        string[] listed = [.. Arrays.Select(array => array.Path).Where(pattern.Matches)];
        string[] parts = listed.FirstOrDefault()?.Split('/')
            ?? throw new InputException($"{path} has no array that matches {text}. It has {Contents}. {Notes.FirstOrDefault()}".Trim());

        // A link to an array counts where it is named like the others, as el6 is and latest is not.
        var linked = from link in Links
                     from depth in Enumerable.Range(1, parts.Length)
                     let name = string.Join('/', [link, .. parts[depth..]])
                     where pattern.Matches(name)
                     let found = Find(name)
                     where NumberedNames.Template(name) == NumberedNames.Template(listed[0])
                     select found is null ? throw new InputException($"{path}: the link {link} does not lead to {name}. Repair it.") : name;
        return [.. listed.Union(linked).Order(NaturalOrder.Comparer)];
    }

    public void Dispose()
    {
        companions.Values.ToList().ForEach(companion => companion.Dispose());
        Close();
    }

    protected abstract void Close();

    private SourceArray? Companion(string name) => File.Exists(name) && NumpyFile.IsOne(name)
        && (companions[name] = companions.GetValueOrDefault(name) ?? NumpyFile.Load(name)).Arrays is [var only] ? only : null;
}
