using CsCheck;
using ElaaLab.Recordings.Storage;

namespace ElaaLab.Recordings.Tests;

public sealed class WarningTests : IDisposable
{
    private static readonly MeasurementWarning[] Warnings =
    [
        new("no_signal", "No signal.") { Elements = [new(1, 2), new(4, 4)], Time = new(2026, 1, 2, 3, 4, 5, TimeSpan.Zero) },
        new("device", "Element 3: that is part of the text."),
    ];

    private static readonly string[] Pieces = ["Element ", "Elements ", " ", "1", "07", "-", ", ", ": ", "x", "\n"];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public async Task H5py_reads_the_sentences_and_the_details_and_may_change_the_sentences()
    {
        var header = new RecordingHeader(ArrayGeometry.Line(4, 0.005), [1e9], 1) { WarningDetails = Warnings };
        Recording.Save(folder["a.h5"], new RecordingContent(header, (_, _, sweep) => sweep.Clear()), overwrite: true);
        Assert.Equivalent(Warnings, Read(), strict: true);

        string seen = await Outside.PythonAsync("h5py", """
            import sys, h5py
            with h5py.File(sys.argv[1], "r+") as file:
                details, sentences = file["warning_details"], list(file["warnings"].asstr())
                times = details["time"][()].astype("datetime64[ns]")
                print(sentences, *[list(details[key].asstr()) for key in ("code", "elements")], *times)
                del file["warnings"]
                file["warnings"] = ["Element 2: The door was open.", sentences[0]]
            """, folder["a.h5"]);

        Assert.Equal(
            "['Elements 1-2, 4: No signal.', 'Element 3: that is part of the text.'] ['no_signal', 'device'] ['1-2, 4', ''] "
            + "2026-01-02T03:04:05.000000000 NaT",
            seen.Trim());
        Assert.Equivalent(new[] { new("other", "The door was open.") { Elements = [new(2, 2)] }, Warnings[0] }, Read(), strict: true);
    }

    [Theory]
    [InlineData("Elements 3-4, 9: No signal. Check the port, its cable and its antenna.", "no_signal", 2)]
    [InlineData("Calibration: it was made for S21, but the channel is S12.", "calibration", 0)]
    [InlineData("Elements 4-3: of no kind", "other", 0)]
    public void A_sentence_of_version_1_gets_its_code_and_elements(string sentence, string code, int runs) =>
        Assert.Equal((code, runs), (WarningSentences.Parse(sentence).Code, WarningSentences.Parse(sentence).Elements.Count));

    [Fact]
    public void Adding_a_sentence_keeps_the_details_of_the_others()
    {
        var header = new RecordingHeader(ArrayGeometry.Line(4, 0.005), [1e9], 1) { WarningDetails = Warnings };

        header = header with { Warnings = [.. header.Warnings, "Mine."] };

        Assert.Equal(["no_signal", "device", "other"], header.WarningDetails.Select(warning => warning.Code));
    }

    [Fact]
    public void Any_sentence_is_kept_to_the_letter() =>
        Gen.Int[0, Pieces.Length - 1].Array[0, 12].Select(picks => string.Concat(picks.Select(pick => Pieces[pick]))).Sample(
            sentence => Assert.Equal(sentence, WarningSentences.Parse(sentence).ToString()), seed: "0N0XIzNsQ0O2", iter: 2000, threads: 1);

    private IReadOnlyList<MeasurementWarning> Read()
    {
        using var recording = Recording.Open(folder["a.h5"]);
        return recording.Header.WarningDetails;
    }
}
