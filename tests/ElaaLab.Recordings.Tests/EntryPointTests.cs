using ElaaLab.Hdf5;
using ElaaLab.Plugins;

namespace ElaaLab.Recordings.Tests;

/// <summary>The public types alone, as a lab's own program calls them.</summary>
public sealed class EntryPointTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly RecordingHeader header = new(ArrayGeometry.Line(2, 0.005), [1e9, 2e9], Snapshots: 1) { Parameters = ["S21"] };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_journal_becomes_a_recording_and_a_journal_again()
    {
        using (var journal = Journal.Create(folder["a.journal"], header))
        {
            journal.AddReference(Request(0), new Sweep([7, 8]));
            journal.AddSweeps((Request(0), new Sweep([1, 2])), (Request(1), new Sweep([3, 4])));
            journal.AddEvent("The door opened.", 1);
            Recording.Save(folder["a.h5"], journal.Content());
            Assert.Throws<IOException>(() => Recording.Save(folder["a.h5"], journal.Content()));
        }

        Assert.Equal((true, false), (Journal.IsJournal(folder["a.journal"]), Recording.IsRecording(folder["a.journal"])));
        Assert.Equal((false, true), (Journal.IsJournal(folder["a.h5"]), Recording.IsRecording(folder["a.h5"])));
        using var recording = Recording.Open(folder["a.h5"]);
        using var again = Journal.FromRecording(folder["b.journal"], recording.Content);
        Assert.Equal([1, 2, 3, 4], again.Content().ReadChannel().Samples.ToArray());
        Assert.Equal([7, 8], again.Content().Reference!(0).Trace);
        Assert.Equal(["Element 2: The door opened."], again.Content().Header.Events);
    }

    [Fact]
    public void What_does_not_suit_a_journal_is_refused_before_it_can_make_the_file_unreadable()
    {
        using (var journal = Journal.Create(folder["a"], header))
        {
            Assert.Throws<ArgumentException>(() => journal.AddSweeps((Request(0), new Sweep([1, 2, 3]))));
            Assert.Throws<ArgumentOutOfRangeException>(() => journal.AddSweeps((Request(0) with { Snapshot = 1 }, new Sweep([1, 2]))));
            Assert.Throws<ArgumentOutOfRangeException>(() => journal.MarkDueAgain(2));
            Assert.Throws<ArgumentOutOfRangeException>(() => journal.AddEvent("No such element.", -1));
            journal.AddSweeps((Request(1), new Sweep([1, 2])));
        }

        using var read = Journal.Open(folder["a"]);
        Assert.Equal((1, true), (read.Count, read.Has(0, 1)));
    }

    [Fact]
    public void Touchstone_files_are_imported_with_options_in_SI_units_and_nothing_is_overwritten()
    {
        foreach (int n in new[] { 1, 2 })
        {
            TouchstoneNetwork.Of([1e9, 2e9], ports: 2, (to, from) => [new(n, to), new(n, from)]).Save(folder[$"scan/el{n}.s2p"]);
        }

        var options = new ImportOptions { Spacing = 0.005, Parameters = ["S12"], FrequencyRange = new(3e9, 4e9) };
        ImportResult result = Importer.Import([folder["scan"]], folder["a.h5"], options);

        Assert.Equal([3e9, 4e9], result.Header.Frequencies);
        Assert.Equal(new(0, 0.0025, 0), result.Header.Geometry.Positions[1]);
        using var recording = Recording.Open(folder["a.h5"]);
        Assert.Equal([new(2, 1), new(2, 2)], recording.ReadSweep(0, 1));
        Assert.Contains("exists", Assert.Throws<InputException>(() => Importer.Import([folder["scan"]], folder["a.h5"], options)).Message);
        Assert.Throws<InputException>(() => Exporter.ToCsv(recording, folder["a.h5"], overwrite: true));
        Assert.Throws<InputException>(() => TouchstoneNetwork.Load(folder["scan/el1.s2p"]).Save(folder["scan/el2.s2p"]));
        Assert.Throws<InputException>(() => Importer.Import([folder["scan"]], folder["b.h5"], options with { Rows = 0 }));
    }

    [Fact]
    public void Masks_and_positions_are_read_from_tables()
    {
        Assert.Equal([[true, false, null], [false, true, true]], MaskTable.Read(folder.Write("m.csv", "a,b,c\n1,0,NaN\n0,1,1\n")));
        Assert.Equal(0.005, PositionsFile.Read(folder.Write("p.csv", "y\n0\n5\n"), unit: 1e-3).Positions[1].Y);
        Assert.Equal(6, new ArraySection { Shape = ArrayShape.Grid, Rows = 2, Columns = 3, Spacing = 0.01 }.Geometry().Count);
        Assert.Contains("A line takes", Assert.Throws<InputException>(() => new ArraySection { Elements = 4 }.Geometry()).Message);
    }

    [Fact]
    public void A_box_outside_an_array_is_refused_and_never_read_from_its_neighbour()
    {
        var writer = new Hdf5Writer();
        writer.Array<short>("/a", [2, 2], [1, 2, 3, 4]);
        writer.Save(folder["a.h5"]);

        using var file = Hdf5File.Open(folder["a.h5"]);
        Hdf5Array array = file.Root.Find("a")!.Array!;
        Assert.Equal(("int16", 3), (array.TypeName, array.ReadInteger(1, 0)));
        Assert.Throws<ArgumentException>(() => array.Read([0, 1], [1, 2], new Complex[2]));
    }

    private SweepRequest Request(int element) => new(0, 0, header.Geometry[element]) { Step = element };
}
