using System.Text.Json;

namespace ElaaLab.Recordings.Tests;

public sealed class RecordingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_part_of_a_recording_is_read_back()
    {
        Recording.Save(folder["a.h5"], Examples.Full(), overwrite: true);
        AssertIsTheFullExample(folder["a.h5"]);
    }

    [Fact]
    public void A_recording_of_version_1_opens_whole() =>
        AssertIsTheFullExample(Repository.PathTo("tests/ElaaLab.Recordings.Tests/Formats/recording-v1.h5"));

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 70, 4001)]
    [InlineData(900, 4, 101)]
    public void A_saved_channel_is_read_back_whole_and_by_the_sweep(int snapshots, int elements, int points)
    {
        ChannelData channel = Examples.Plain(snapshots, elements, points).ReadChannel();
        channel.Samples[0] = Complex.NaN;
        Recording.Save(folder["a.h5"], channel);

        using var recording = Recording.Open(folder["a.h5"]);
        Assert.True(channel.Samples.SequenceEqual(recording.ReadChannel().Samples));
        Assert.Equal(channel.Sweep(snapshots - 1, elements - 1).ToArray(), recording.ReadSweep(snapshots - 1, elements - 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => recording.ReadSweep(0, elements));
        Assert.Throws<IOException>(() => Recording.Save(folder["a.h5"], channel));
    }

    [Fact]
    public void Long_texts_and_many_events_are_kept()
    {
        RecordingContent content = Examples.Plain();
        var header = content.Header with
        {
            Provenance = new Dictionary<string, string> { ["sources"] = new('é', 3_000_000) },
            Events = [.. Enumerable.Range(0, 70_000).Select(n => $"Event {n}")],
        };
        Recording.Save(folder["a.h5"], content with { Header = header }, overwrite: true);

        using var recording = Recording.Open(folder["a.h5"]);
        Assert.Equal(header.Provenance["sources"], recording.Header.Provenance["sources"]);
        Assert.Equal(header.Events, recording.Header.Events);
    }

    [Fact]
    public void A_write_that_fails_or_is_cancelled_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.Write("a.h5", "old");
        Assert.Throws<IOException>(
            () => Recording.Save(path, Examples.Full() with { Raw = [(_, _, _) => throw new IOException("full")] }, overwrite: true));
        Assert.Throws<OperationCanceledException>(() => Recording.Save(path, Examples.Full(), true, new CancellationToken(true)));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [SkippableFact]
    public async Task H5py_reads_the_values_units_and_labels()
    {
        Recording.Save(folder["a.h5"], Examples.Full(), overwrite: true);
        string printed = await Outside.PythonAsync("h5py", """
            import h5py, sys
            f = h5py.File(sys.argv[1])
            f.visititems(lambda name, o: [dict(o.attrs), isinstance(o, h5py.Dataset) and o[()]] and None)
            print(f.attrs["format"], f.attrs["format_version"], f["channel"].dtype, f["channel"][1, 2, 3], f["raw/S21"][1, 2, 3])
            print([d.label for d in f["channel"].dims], f["frequency"].attrs["units"], f["position"][0], f["warnings"].asstr()[0])
            print(f["time"][1, 3:].astype("datetime64[ns]"), ascii(f.attrs["name"]), ascii(dict(f["devices/receiver/settings"].attrs)))
            """, folder["a.h5"]);
        Assert.Equal("""
            elaalab-recording 1 complex128 (103-4j) (206-8j)
            ['snapshot', 'element', 'frequency'] Hz [ 0.   -0.01  0.  ] Element 3 is weak.
            ['2026-03-01T12:00:08.123456700'                           'NaT'] 'B\xfcro 3/4' {'a/\xb5': '', 'power_dbm': '-5'}
            """, printed.TrimEnd());
    }

    [SkippableFact]
    public async Task H5dump_reads_the_whole_file()
    {
        Recording.Save(folder["a.h5"], Examples.Full(), overwrite: true);
        ProcessResult dump = await ChildProcess.RunAsync(Outside.Program("h5dump"), folder["a.h5"]);
        Assert.Contains("DATASET \"visible\"", dump.Succeeded());
        Assert.Empty(dump.Error);
    }

    [SkippableFact]
    public async Task Sweeps_are_read_from_a_recording_whose_chunks_run_across_them()
    {
        await Outside.PythonAsync("h5py", """
            import h5py, numpy as np, sys
            with h5py.File(sys.argv[1], "w") as f:
                f.attrs.update(format="elaalab-recording", format_version=1)
                s, e, k = np.ogrid[:2, :2200, :1000]
                f.create_dataset("channel", data=(100 * s + e + 1 - 1j * (k + 1)).astype(">c8"), chunks=(2, 2200, 10))
                f.update(frequency=np.arange(1000.0), position=np.arange(6600.0).reshape(-1, 3))
            """, folder["a.h5"]);
        using var recording = Recording.Open(folder["a.h5"]);
        foreach (var (snapshot, element) in new[] { (0, 0), (0, 5), (0, 2199), (1, 2199), (1, 3) })
        {
            Assert.Equal(
                Enumerable.Range(0, 1000).Select(k => Examples.Sample(snapshot, element, k)), recording.ReadSweep(snapshot, element));
        }
    }

    [SkippableFact]
    public void The_public_recordings_open()
    {
        ChannelData horn = Examples.Read(Repository.Shared("data/horn60/gap400mm.h5"));
        Assert.Equal([60e9, 63.5e9, 67e9], horn.Frequencies);
        Assert.Equal(0.3, horn.Geometry.Aperture, 1e-9);
        Assert.Equal(100, Examples.Read(Repository.Shared("data/room/balder.h5")).Geometry.Count);
    }

    private static void AssertIsTheFullExample(string path)
    {
        using var recording = Recording.Open(path);
        Assert.Equal(Flatten(Examples.Full()), Flatten(recording.Content));
    }

    private static string Flatten(RecordingContent content) => JsonSerializer.Serialize(new
    {
        Header = content.Header with { Geometry = null! },
        content.Header.Geometry.Positions,
        Sweeps = content.Raw.Prepend(content.Channel).Select(source => (content with { Channel = source }).ReadChannel().Samples.ToArray()),
        Stamps = Enumerable.Range(0, 10).Select(n => content.Stamp!(n / 5, n % 5)),
        References = Enumerable.Range(0, content.ReferenceCount).Select(content.Reference!),
        content.CalibrationFile,
    });
}
