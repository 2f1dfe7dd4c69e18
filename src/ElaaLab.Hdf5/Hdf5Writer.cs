using System.IO.Hashing;
using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using ElaaLab.Files;
using PureHDF;
using PureHDF.Selections;

namespace ElaaLab.Hdf5;

/// <summary>Fills one row, along the last axis, of an array that is being written. Rows count from 0 over all other axes.</summary>
public delegate void RowSource<T>(long row, Span<T> values);

/// <summary>Collects what an HDF5 file is to hold, streams it out, and checks that it reads back the same.</summary>
public sealed class Hdf5Writer
{
    private const int SlabBytes = 1 << 22;

    private readonly H5File root = [];
    private readonly Dictionary<string, H5Object> objects = [];
    private readonly List<Action<H5NativeWriter, CancellationToken>> writes = [];
    private readonly List<(string Path, Func<Hdf5Object, CancellationToken, bool> IsIntact)> checks = [];

    /// <summary>Sets an attribute on an array that was added, or on a group.</summary>
    public void Attribute(string path, string name, int value) => Attribute(path, name, value, found => found.Number(name) == value);

    /// <inheritdoc cref="Attribute(string, string, int)"/>
    public void Attribute(string path, string name, string value) =>
        Attribute(path, name, value, found => SameTexts([value], found.Texts(name)));

    /// <inheritdoc cref="Attribute(string, string, int)"/>
    public void Attribute(string path, string name, string[] value) =>
        Attribute(path, name, value, found => SameTexts(value, found.Texts(name)));

    /// <summary>Sets an attribute for each of some named texts.</summary>
    public void Attributes(string path, IEnumerable<KeyValuePair<string, string>> texts) =>
        texts.ToList().ForEach(text => Attribute(path, text.Key, text.Value));

    /// <summary>Adds a list of texts, unless it is empty.</summary>
    public void Texts(string path, IReadOnlyList<string> texts)
    {
        if (texts.Count > 0)
        {
            Add(path, new H5Dataset(texts.ToArray()));
            checks.Add((path, (found, _) => SameTexts(texts, found.Array?.ReadTexts())));
        }
    }

    /// <summary>Adds an array of numbers, given with the last axis varying fastest.</summary>
    public void Array<T>(string path, long[] shape, T[] values)
        where T : unmanaged => Array<T>(path, shape, (row, part) => values.AsSpan((int)row * part.Length, part.Length).CopyTo(part));

    /// <summary>Adds an array of complex numbers, as the compound that h5py knows.</summary>
    public void Complexes(string path, long[] shape, RowSource<Complex> rows) =>
        Array<ComplexPair>(path, shape, (row, values) => rows(row, MemoryMarshal.Cast<ComplexPair, Complex>(values)));

    /// <summary>Adds an array whose rows are fetched, once each and in order, while the file is written.</summary>
    public void Array<T>(string path, long[] shape, RowSource<T> rows)
        where T : unmanaged
    {
        // Only contiguous arrays stream: PureHDF keeps chunked ones in memory.
        var dataset = new H5Dataset<Memory<T>>(Unsigned(shape));
        var written = new XxHash3();
        Add(path, dataset);
        checks.Add((path, (found, cancellation) => found.Array is { } array && array.Shape.SequenceEqual(shape)
            && Hash(array, cancellation) == written.GetCurrentHashAsUInt64()));
        writes.Add((writer, cancellation) =>
        {
            T[] buffer = [];
            long row = 0;
            foreach (var (start, count) in Boxes.Slabs(shape, SlabBytes / Marshal.SizeOf<T>()))
            {
                cancellation.ThrowIfCancellationRequested();
                int length = (int)Boxes.Volume(count), width = (int)shape[^1];
                buffer = buffer.Length < length ? new T[length] : buffer;
                for (int offset = 0; offset < length; offset += width)
                {
                    rows(row++, buffer.AsSpan(offset, width));
                }

                written.Append(MemoryMarshal.AsBytes(buffer.AsSpan(0, length)));
                writer.Write(
                    dataset,
                    buffer.AsMemory(0, length),
                    fileSelection: new HyperslabSelection(shape.Length, Unsigned(start), Unsigned(count)));
            }
        });
    }

    /// <summary>Writes under a temporary name, reads everything back, and only then replaces <paramref name="path"/>.</summary>
    /// <exception cref="IOException">It could not be written, or it reads back differently.</exception>
    public void Save(string path, CancellationToken cancellation = default) => OutputFile.Write(path, temporary =>
    {
        Write(temporary, cancellation);
        Verify(temporary, cancellation);
    });

    private void Attribute(string path, string name, object value, Func<Hdf5Object, bool> isIntact)
    {
        (objects.GetValueOrDefault(path) ?? Group(path)).Attributes[name] = value;
        checks.Add((path, (found, _) => isIntact(found)));
    }

    private void Write(string path, CancellationToken cancellation)
    {
        try
        {
            // The writer is not disposed of after a failure, as it would then only go on writing to a file that is given up.
            using var stream = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16);
            H5NativeWriter writer = root.BeginWrite(stream, new() { PreferCompactDatasetLayout = false });
            writes.ForEach(write => write(writer, cancellation));
            writer.Dispose();
        }
        catch (TargetInvocationException wrapped)
        {
            // PureHDF calls itself by reflection, which hides a full disk inside another exception.
            ExceptionDispatchInfo.Throw(wrapped.GetBaseException());
        }
    }

    private void Verify(string path, CancellationToken cancellation)
    {
        try
        {
            using var file = Hdf5File.Open(path);
            foreach (var group in checks.GroupBy(check => check.Path))
            {
                if (file.Root.Find(group.Key) is not { } found || !group.All(check => check.IsIntact(found, cancellation)))
                {
                    throw new IOException($"{path}: {group.Key} does not read back as it was written. Check the disk.");
                }
            }
        }
        catch (InputException error)
        {
            throw new IOException($"{path} does not read back as it was written. Check the disk.", error);
        }
    }

    private static ulong[] Unsigned(long[] values) => [.. values.Select(value => (ulong)value)];

    private static bool SameTexts(IEnumerable<string> written, string[]? read) =>
        read is not null && written.Select(text => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).TrimEnd('\0')).SequenceEqual(read);

    private static ulong Hash(Hdf5Array array, CancellationToken cancellation)
    {
        var hash = new XxHash3();
        byte[] buffer = new byte[(int)Math.Min(SlabBytes, array.Count * array.Type.Size)];
        foreach (var (start, count) in Boxes.Slabs(array.Shape, SlabBytes / array.Type.Size, wholeRows: false))
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> slab = buffer.AsSpan(0, (int)Boxes.Volume(count) * array.Type.Size);
            array.ReadStored(start, count, slab);
            hash.Append(slab);
        }

        return hash.GetCurrentHashAsUInt64();
    }

    private H5Group Group(string path) => path.Length <= 1 ? root : objects.GetValueOrDefault(path) as H5Group ?? Add(path, new H5Group());

    private T Add<T>(string path, T child)
        where T : H5Object
    {
        int slash = path.LastIndexOf('/');
        Group(path[..slash])[path[(slash + 1)..]] = objects[path] = child;
        return child;
    }

    /// <summary>The names of the fields are those in the file.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct ComplexPair
    {
        public double r, i;
    }
}
