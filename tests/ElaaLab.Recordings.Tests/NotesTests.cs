using ElaaLab.Plugins;

namespace ElaaLab.Recordings.Tests;

public sealed class NotesTests
{
    [Fact]
    public void Notes_and_metadata_pass_through_a_journal_and_a_recording_as_they_were_written()
    {
        using var folder = new TempFolder();
        var header = new RecordingHeader(ArrayGeometry.Line(1, 0.005), [26e9], Snapshots: 1)
        {
            Parameters = ["S21"],
            Notes = "Tür offen\n<b>2 m</b> " + new string('x', 100_000),
            Metadata = new Dictionary<string, string> { ["Zimmer/Höhe"] = "007", ["antennaModel"] = "", [""] = "=1+1\n天线" },
        };
        using (var journal = Journal.Create(folder["a.journal"], header))
        {
            journal.AddSweeps((new SweepRequest(0, 0, header.Geometry[0]), new Sweep([1])));
            Recording.Save(folder["a.h5"], journal.Content());
        }

        using var recording = Recording.Open(folder["a.h5"]);

        Assert.Equal(header.Notes, recording.Header.Notes);
        Assert.Equal(header.Metadata.ToList(), recording.Header.Metadata.ToList());
    }
}
