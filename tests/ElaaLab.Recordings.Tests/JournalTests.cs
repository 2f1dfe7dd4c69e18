using CsCheck;
using ElaaLab.Recordings.Journals;

namespace ElaaLab.Recordings.Tests;

public sealed class JournalTests : IDisposable
{
    private const int Elements = 6, Snapshots = 2, Tones = 5;

    private static readonly RecordingHeader Header = new(
        ArrayGeometry.Line(Elements, 0.005), FrequencyGrid.Even(1e9, 2e9, Tones), Snapshots)
    {
        Name = "fixture",
        Parameters = ["S21", "S11"],
        Devices = new Dictionary<string, Plugins.DeviceInfo> { ["receiver"] = new("Maker,Model") },
        Truth = [new(new(1, 2, 0), 3, new(0.5, -0.5), true, [true, true, false, true, true, true])],
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_journal_cut_at_any_byte_keeps_every_whole_sweep_and_can_be_finished()
    {
        long[] ends = Write(folder["whole"]);
        byte[] whole = File.ReadAllBytes(folder["whole"]);
        for (long cut = ends[0]; cut <= whole.Length; cut += cut < ends[2] ? 1 : 97)
        {
            File.WriteAllBytes(folder["cut"], whole[..(int)cut]);
            using var journal = Journal.Open(folder["cut"]);
            Assert.Equal(ends.Count(end => end <= cut) - 1, journal.Count);
        }

        File.WriteAllBytes(folder["cut"], whole[..(int)(ends[4] + 30)]);
        using (var resumed = Journal.Open(folder["cut"], FileAccess.ReadWrite))
        {
            resumed.Add(EntryKind.Sweep, Enumerable.Range(resumed.Count, (Elements * Snapshots) - resumed.Count).Select(Entry));
        }

        Assert.Equal(whole, File.ReadAllBytes(folder["cut"]));
    }

    [Fact]
    public void Damage_in_the_middle_costs_only_the_sweep_that_it_touches()
    {
        long[] ends = Write(folder["a"]);
        byte[] bytes = File.ReadAllBytes(folder["a"]);
        bytes[60] ^= 1;
        bytes[ends[3] + 9] ^= 1;
        File.WriteAllBytes(folder["a"], bytes);

        using var journal = Journal.Open(folder["a"]);

        Assert.Equal((Elements * Snapshots) - 1, journal.Count);
        Assert.False(journal.Has(Entry(3).Snapshot, Entry(3).Element));
        Assert.Contains(journal.Content().Header.Events, text => text.Contains("damaged in 2", StringComparison.Ordinal));
    }

    [Fact]
    public void A_mutated_journal_gives_true_sweeps_or_a_clear_error()
    {
        Write(folder["whole"]);
        byte[] whole = File.ReadAllBytes(folder["whole"]);
        var edit = Gen.Select(Gen.Int[0, whole.Length - 1], Gen.Int[0, 40], Gen.Byte.Array[0, 40]);
        edit.Array[1, 4].Sample(
            edits =>
            {
                byte[] bytes = edits.Aggregate(whole, (old, e) => [.. old.Take(e.Item1), .. e.Item3, .. old.Skip(e.Item1 + e.Item2)]);
                File.WriteAllBytes(folder["mutant"], bytes);
                Exception? error = Record.Exception(() => AssertNoWrongSweep(folder["mutant"]));
                Assert.True(error is null or InputException, error?.ToString());
            },
            seed: "0N0XIzNsQ0O2", iter: 500, threads: 1);
    }

    [Fact]
    public void A_header_that_declares_an_absurd_size_is_refused()
    {
        using (var file = JournalFile.Create(folder["huge"]))
        {
            file.Append(EntryKind.Header, JournalJson.Encode(Header with { Snapshots = int.MaxValue }));
        }

        Assert.Contains("up to 10000000 sweeps", Assert.Throws<InputException>(() => Journal.Open(folder["huge"])).Message);
    }

    [Fact]
    public void A_newer_version_is_refused_by_name()
    {
        File.WriteAllBytes(folder["new"], [.. "elaalab-journal\n"u8, 2, 0, 0, 0]);

        Assert.Contains("version 2", Assert.Throws<InputException>(() => Journal.Open(folder["new"])).Message);
    }

    [Fact]
    public void An_element_to_be_measured_again_keeps_its_sweep_and_warning_until_there_is_a_new_one()
    {
        Write(folder["a"]);
        using var journal = Journal.Open(folder["a"], FileAccess.ReadWrite);
        journal.AddWarning(new(WarningCodes.NoSignal, "No signal.") { Elements = ElementRange.Runs([1, 2, 4]) });
        journal.MarkDueAgain(2);

        Assert.Equal(["Elements 2-3, 5: No signal."], journal.Content().Header.Warnings);
        Assert.True(journal.IsDueAgain(0, 2));
        Assert.Equal(Entry(4).Traces[0], journal.Content().ReadChannel().Sweep(0, 2).ToArray());

        journal.Add(EntryKind.Sweep, Entry(99) with { Snapshot = 0, Element = 2 });

        Assert.Equal(["Elements 2, 5: No signal."], journal.Content().Header.Warnings);
        Assert.False(journal.IsDueAgain(0, 2));
        Assert.Equal(Entry(99).Traces[0], journal.Content().ReadChannel().Sweep(0, 2).ToArray());
    }

    [Fact]
    public void A_journal_of_version_1_opens_whole()
    {
        using var journal = Journal.Open(Repository.PathTo("tests/ElaaLab.Recordings.Tests/Formats/v1.journal"));
        RecordingContent content = journal.Content();

        Assert.Equal(Elements * Snapshots, journal.Count);
        AssertNoWrongSweep(Repository.PathTo("tests/ElaaLab.Recordings.Tests/Formats/v1.journal"));
        Assert.Equal(Header.Geometry.Positions, content.Header.Geometry.Positions);
        Assert.Equal("Maker,Model", content.Header.Devices["receiver"].Identity);
        Assert.Equal(Header.Truth[0].Visible, content.Header.Truth[0].Visible);
        Assert.Equal(["Elements 3-4: No signal."], content.Header.Warnings);
        Assert.True(journal.IsDueAgain(1, 3));
        Assert.Equal(Entry(7).Stamp, content.Stamp!(1, 3));
        Assert.Equal(Entry(12).Traces[0], content.Reference!(0).Trace);
        Assert.Equal([1, 2, 3], journal.CalibrationFile);
    }

    private static SweepEntry Entry(int step) => new(
        step % Snapshots,
        step / Snapshots,
        new(DateTimeOffset.UnixEpoch.AddSeconds(step), step),
        [.. Enumerable.Range(0, 2).Select(trace =>
            Enumerable.Range(0, Tones).Select(k => new Complex(step + (trace / 2.0), k)).ToArray())]);

    /// <summary>Writes a full journal, and returns its length before the first sweep and after each.</summary>
    private static long[] Write(string path)
    {
        using var journal = Journal.Create(path, Header, calibrationFile: null);
        List<long> ends = [new FileInfo(path).Length];
        for (int step = 0; step < Elements * Snapshots; step++)
        {
            journal.Add(EntryKind.Sweep, Entry(step));
            ends.Add(new FileInfo(path).Length);
        }

        return [.. ends];
    }

    private static void AssertNoWrongSweep(string path)
    {
        using var journal = Journal.Open(path);
        var sweep = new Complex[Tones];
        foreach (SweepEntry entry in Enumerable.Range(0, Elements * Snapshots).Select(Entry).Where(e => journal.Has(e.Snapshot, e.Element)))
        {
            journal.Content().Raw[1](entry.Snapshot, entry.Element, sweep);
            Assert.Equal(entry.Traces[1], sweep);
        }
    }
}
