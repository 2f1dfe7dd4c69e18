using System.Buffers.Binary;
using ElaaLab.Hdf5;
using ElaaLab.Hdf5.Structures;

namespace ElaaLab.Recordings.Tests.Hdf5;

public sealed class Hdf5LinkTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Links_and_virtual_datasets_give_what_h5py_reads_and_stay_in_their_folder()
    {
        var random = new Random(1);
        Assert.All(await WriteAsync(), expected =>
        {
            using var file = Hdf5File.Open(expected.File);
            if (expected.Refusal is not null)
            {
                Assert.Contains(expected.Refusal, Assert.Throws<InputException>(() => file.Root.Find(expected.Path)!.Array!.Grain).Message);
                return;
            }

            Hdf5Array array = file.Root.Find(expected.Path)!.Array!;
            Assert.Equal(expected.Real.Length, array.Count);
            long[] tile = [.. array.Shape.Select(length => random.NextInt64(length) + 1)], strides = Boxes.Strides(array.Shape);
            foreach (var (start, count) in Boxes.Cut(new long[tile.Length], array.Shape, tile).Append((new long[tile.Length], array.Shape)))
            {
                var values = new Complex[Boxes.Volume(count)];
                array.Read(start, count, values);
                Assert.Equal(
                    from cell in Boxes.Cut(start, count, [.. tile.Select(_ => 1L)])
                    let at = Boxes.Offset(cell.Start, strides)
                    select new Complex(expected.Real[at], expected.Imaginary[at]),
                    values);
            }
        });
    }

    [SkippableFact]
    public async Task A_walk_enters_linked_files_and_scales_and_references_lead_to_their_objects()
    {
        await WriteAsync();
        using var file = Hdf5File.Open(folder["scan/links.h5"]);
        List<string> unreadable = [];

        var found = file.Walk(unreadable.Add).ToDictionary(entry => entry.Path);

        Assert.Equal(2, unreadable.Count);
        Assert.Equal([[], [found["/group/f"].Address]], found["/group/H"].Scales);
        Assert.Equal([0, 1, 2, 3, 4], found["/group/H"].ScalesOf(1).Single().ReadNumbers());
        Assert.Equal([found["/own"].Address, null, file.Root.Address], found["/cells"].Array!.ReadObjects().Select(cell => cell?.Address));
        using var streamed = Hdf5File.Open(File.OpenRead(file.Path), file.Path);
        Assert.Contains("only a file on disk", Assert.Throws<InputException>(() => streamed.Root.Find("chain")).Message);
    }

    [SkippableFact]
    public async Task Damaged_links_mappings_and_types_give_values_or_a_refusal()
    {
        await WriteAsync();
        string mutant = folder["scan/mutant.h5"];
        byte[] whole = File.ReadAllBytes(folder["scan/small.h5"]);
        Mutations.AssertHandled(whole, 500, mutant, ReadAll);
        Mutations.AssertHandled(File.ReadAllBytes(folder["scan/native16.h5"]), 200, mutant, ReadAll);

        // A checksum guards the list of mappings, so that is damaged alone and given a checksum that suits it.
        int start = whole.AsSpan().IndexOf("GCOL"u8) + 32, length = BinaryPrimitives.ReadInt32LittleEndian(whole.AsSpan(start - 8)) - 4;
        Mutations.AssertHandled(whole[start..(start + length)], 1000, mutant, path =>
        {
            byte[] list = File.ReadAllBytes(path), bytes = [.. whole];
            list.AsSpan(0, Math.Min(length, list.Length)).CopyTo(bytes.AsSpan(start));
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(start + length), Checksums.Lookup3(bytes.AsSpan(start, length)));
            File.WriteAllBytes(path, bytes);
            ReadAll(path);
        });
    }

    private static void ReadAll(string path)
    {
        using var file = Hdf5File.Open(path);
        foreach (Hdf5Array array in file.Walk(_ => { }).Select(found => found.Array).OfType<Hdf5Array>())
        {
            _ = array.HoldsObjects ? array.ReadObjects().Count() : array.ReadBytes().Length;
        }
    }

    private Task<Case[]> WriteAsync() =>
        Script.RunAsync<Case>("linked", "h5py", folder.Path, Environment.GetEnvironmentVariable("ELAALAB_SEED") ?? "1");

    private sealed record Case(string File, string Path, string? Refusal, double[] Real, double[] Imaginary);
}
