using ElaaLab.Files;

namespace ElaaLab.Hdf5;

/// <summary>
/// An HDF5 file, open for reading. PureHDF writes our files but does not read them: it hides the byte order, the filters and
/// the chunk index, and misreads some of each in silence. This reader follows the HDF5 File Format Specification 3.0, checks
/// every size against the file, and refuses by name what it does not know. External links and virtual datasets are followed into
/// files in the same folder or below it, and never elsewhere.
/// </summary>
public sealed class Hdf5File : IDisposable
{
    /// <summary>Limits on the tree of groups, far above real use.</summary>
    internal const int MaxDepth = 64, MaxObjects = 200_000;

    /// <summary>The largest structure, other than an array's data, that is read at once.</summary>
    private const int MaxBlockBytes = 1 << 27;

    private readonly Stream stream;
    private readonly long origin, length;

    private Hdf5File(string path, Stream stream, long origin, string? fullPath, LinkedFiles? linked)
    {
        (Path, this.stream, this.origin, length) = (path, stream, origin, stream.Length);
        (Linked, FirstAddress) = (linked ?? new(this, fullPath), linked?.Length ?? 0);
        var superblock = Superblock.Read(this, origin);
        (AddressSize, LengthSize) = (superblock.AddressSize, superblock.LengthSize);
        Heap = new GlobalHeap(this);
        Root = new Hdf5Object(this, "/", superblock.Root);
    }

    /// <summary>The name that messages give it.</summary>
    public string Path { get; }

    /// <summary>The bytes from the superblock, which addresses count from, to the end.</summary>
    internal long Length => length - origin;

    internal int AddressSize { get; }

    internal int LengthSize { get; }

    /// <summary>The full paths of the files that its links and virtual datasets have led to so far.</summary>
    public IEnumerable<string> LinkedPaths => Linked.Paths;

    /// <summary>The group that holds all else.</summary>
    public Hdf5Object Root { get; }

    internal GlobalHeap Heap { get; }

    internal LinkedFiles Linked { get; }

    /// <summary>What is added to its addresses to tell them from those of the files that were opened before it.</summary>
    internal long FirstAddress { get; }

    internal IReadOnlyDictionary<long, Hdf5Object> ByAddress => field ??= Walk(_ => { }).ToDictionary(found => found.Address);

    /// <summary>Whether MATLAB saved it, and so lists the axes of each array in the opposite order.</summary>
    public bool IsMatlab => origin > 0 && Start(stream).StartsWith("MATLAB"u8);

    /// <summary>Whether a file has the signature of HDF5.</summary>
    /// <exception cref="InputException">The file is missing or may not be read.</exception>
    public static bool IsHdf5(string path)
    {
        using var stream = InputFile.Open(path);
        return Superblock.Find(stream) >= 0;
    }

    /// <summary>Whether a file is HDF5, or of a kind that people take for it and that <see cref="Open(string)"/> refuses by name.</summary>
    public static bool Resembles(string path)
    {
        using var stream = InputFile.Open(path);
        return Superblock.Find(stream) >= 0 || Recognise(stream) is not null;
    }

    /// <summary>Opens a file, and never changes it.</summary>
    /// <exception cref="InputException">The file is missing, damaged or not HDF5.</exception>
    public static Hdf5File Open(string path) => Open(InputFile.Open(path), path, System.IO.Path.GetFullPath(path), null);

    /// <summary>Reads from a stream that can seek, and owns it from then on. <paramref name="path"/> names it in messages.</summary>
    public static Hdf5File Open(Stream stream, string path) => Open(stream, path, null, null);

    internal static Hdf5File OpenLinked(string path, LinkedFiles linked) => Open(InputFile.Open(path), path, path, linked);

    private static Hdf5File Open(Stream stream, string path, string? fullPath, LinkedFiles? linked) => Ownership.Transfer(stream, _ =>
        Superblock.Find(stream) is >= 0 and var origin
            ? new Hdf5File(path, stream, origin, fullPath, linked)
            : throw new InputException($"{path} {Recognise(stream) ?? "is not an HDF5 file."}"));

    /// <summary>What a file is, and the remedy, if it is one that people take for HDF5; otherwise null.</summary>
    private static string? Recognise(Stream stream) => Start(stream) switch
    {
        [] => "is empty. Save or copy it again.",
        var start when start.StartsWith("MATLAB 7.3"u8) => "is a MATLAB file that was cut short. Copy it again.",
        var start when start.StartsWith("MATLAB"u8) => "is in MATLAB's older format, or is cut short. Try elaalab import.",
        [(byte)'C', (byte)'D', (byte)'F', < 6, ..] => "is classic netCDF, not netCDF-4. Convert it with nccopy -k nc4.",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "is a NumPy array, not HDF5. Save it with h5py.",
        _ => null,
    };

    /// <summary>
    /// Every group and array once, parents first. Soft links are not followed. Links into other files are, and
    /// <paramref name="unreadable"/> is told of each that cannot be.
    /// </summary>
    public IEnumerable<Hdf5Object> Walk(Action<string> unreadable)
    {
        var seen = new HashSet<long> { Root.Address };
        var groups = new Queue<(Hdf5Object Group, int Depth)>([(Root, 1)]);
        while (groups.TryDequeue(out var next))
        {
            // MATLAB keeps the contents of cells and objects under names that start with #.
            IEnumerable<Link> links = next.Group.Links.Values.Where(link => link.Name is not ("#refs#" or "#subsystem#"));
            foreach (Link link in links.OrderBy(link => link.Name, NaturalOrder.Comparer))
            {
                // Each further name of an object is passed over before its header is read again.
                bool known = link.Target is null && seen.Contains(next.Group.File.FirstAddress + link.Address);
                if (!known && Child(next.Group, link, unreadable) is { } child && seen.Add(child.Address))
                {
                    if (next.Depth > MaxDepth || seen.Count > MaxObjects)
                    {
                        throw new InputException(
                            $"{Path} is past the limit of {MaxDepth} nested groups or {MaxObjects} objects. "
                                + "Copy the arrays to a file of their own.");
                    }

                    groups.Enqueue((child, next.Depth + 1));
                    yield return child;
                }
            }
        }
    }

    internal ByteReader Read(long address, long count)
    {
        CheckRange(address, count);
        byte[] bytes = count <= MaxBlockBytes ? new byte[count] : throw Damaged($"a structure declares {count} bytes");
        Read(address, bytes);
        return new(this, bytes);
    }

    /// <summary>Reads a structure whose length is known only once it is parsed.</summary>
    internal ByteReader ReadUpTo(long address, int count) => Read(address, Math.Clamp(Length - address, 1, count));

    internal void Read(long address, Span<byte> bytes)
    {
        CheckRange(address, bytes.Length);
        lock (stream)
        {
            stream.Position = origin + address;
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            {
                throw Damaged("it shrank while it was being read");
            }
        }
    }

    internal void CheckRange(long address, long count)
    {
        if (address < 0 || count < 0 || count > Length - address)
        {
            throw Damaged("it refers to data past its end");
        }
    }

    /// <summary>A refusal of the file as damaged.</summary>
    public InputException Damaged(string cause) => new($"{Path} is damaged or cut short: {cause}. Copy it again from where it was made.");

    /// <summary>A refusal of a feature that the file uses.</summary>
    public InputException Unsupported(string feature) =>
        new($"{Path}: {feature}, which ElaaLab does not read. Copy the array to a new file with h5py or MATLAB, and import that.");

    /// <summary>Closes the file, and those that it led to.</summary>
    public void Dispose()
    {
        stream.Dispose();
        if (FirstAddress == 0)
        {
            Linked.Dispose();
        }
    }

    /// <summary>What a hard link or a link into another file leads to, or null.</summary>
    private static Hdf5Object? Child(Hdf5Object group, Link link, Action<string> unreadable)
    {
        try
        {
            return link is { Target: not null, OtherFile: null } ? null : group.Follow(link);
        }
        catch (InputException error) when (link.OtherFile is not null)
        {
            unreadable(error.Message);
            return null;
        }
    }

    private static ReadOnlySpan<byte> Start(Stream stream)
    {
        byte[] start = new byte[16];
        stream.Position = 0;
        return start.AsSpan(0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
    }
}
