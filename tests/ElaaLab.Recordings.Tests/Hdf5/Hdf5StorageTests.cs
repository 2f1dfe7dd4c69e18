using System.Security.Cryptography;
using CsCheck;
using ElaaLab.Hdf5;

namespace ElaaLab.Recordings.Tests.Hdf5;

public sealed class Hdf5StorageTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task Arrays_in_every_kind_of_storage_have_the_bytes_that_h5py_reads()
    {
        foreach (var cases in (await Script.RunAsync<Case>(
            "storage", "h5py", folder.Path, Environment.GetEnvironmentVariable("ELAALAB_SEED") ?? "1")).GroupBy(found => found.File))
        {
            using var file = Hdf5File.Open(cases.Key);
            Assert.True(cases.Count() > 150);
            Assert.All(cases, expected =>
            {
                Hdf5Array array = file.Root.Find(expected.Path)!.Array!;
                byte[] box = new byte[Boxes.Volume(expected.Count) * array.Type.Size];
                array.ReadStored(expected.Start, expected.Count, box);
                Assert.Equal((expected.Whole, expected.Box), (Digest(array.ReadBytes()), Digest(box)));
            });

            Hdf5Object crowd = file.Root.Find("crowd")!;
            Assert.Equal(3000, crowd.Children.Count(child => child.Array!.Shape is [5, 7]));
            Assert.Equal(("välue 99", 2999), (crowd.Text("text99"), crowd.Attributes["large"].Numbers()![^1]));
        }
    }

    [Fact]
    public void Tiles_put_every_sample_of_any_order_of_axes_in_its_place_once()
    {
        var cases = Gen.Select(Gen.Long[1, 45].Array[4], Gen.Long[1, 9].Array[4], Gen.Shuffle(new[] { 0, 1, 2, 3 }), Gen.Bool);
        cases.Sample((shape, grain, order, sliced) =>
        {
            long[] slice = [.. shape.Select((length, axis) => sliced && axis == order[1] ? length - 1 : 0)], strides = Boxes.Strides(shape);
            int[] used = sliced ? [order[0], order[2], order[3]] : order;
            long[] lengths = [.. used.Select(axis => shape[axis])], found = new long[Boxes.Volume(lengths)];
            Boxes.Transpose(
                (start, count, values) =>
                    Offsets(count, strides, Boxes.Offset(start, strides)).Select(offset => new Complex(offset, 0)).ToArray().CopyTo(values),
                shape, grain, used, slice,
                (first, samples) =>
                {
                    foreach (Complex sample in samples)
                    {
                        found[first++] += (long)sample.Real;
                    }
                },
                default);
            return found.SequenceEqual(Offsets(lengths, [.. used.Select(axis => strides[axis])], Boxes.Offset(slice, strides)));
        }, seed: "0N0XIzNsQ0O2", iter: 25, threads: 1);
    }

    private static IEnumerable<long> Offsets(long[] count, long[] strides, long first) => count.Length == 1
        ? Enumerable.Range(0, (int)count[0]).Select(i => first + (i * strides[0]))
        : Enumerable.Range(0, (int)count[0]).SelectMany(i => Offsets(count[1..], strides[1..], first + (i * strides[0])));

    private static string Digest(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private sealed record Case(string File, string Path, string Whole, long[] Start, long[] Count, string Box);
}
