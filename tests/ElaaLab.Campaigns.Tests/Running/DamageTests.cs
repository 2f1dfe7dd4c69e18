using System.Numerics;
using ElaaLab.Calibration.Models;
using ElaaLab.Calibration.Storage;
using ElaaLab.Recordings;
using ElaaLab.Recordings.Journals;

namespace ElaaLab.Campaigns.Tests.Running;

/// <summary>A journal is damaged between two sessions, and the chain's phase jumps between them as a real one's does.</summary>
public sealed class DamageTests : IDisposable
{
    private const int HeadSize = 16;

    private readonly Lab lab = new();
    private readonly Script receiver = new(), selector = new();
    private readonly string campaign;

    public DamageTests()
    {
        campaign = Script.Campaign(receiver, selector) + "calibration: a.cal.h5\ndrift: { element: 2, every: 4 }\n";
        Complex[] response = [new(0, 2), new(2, 0), new(0, -2)];
        CalibrationFile.Write(
            lab.Folder["a.cal.h5"], new(ErrorModel.BackToBack, [27e9, 27.01e9, 27.02e9], [[response]]) { IsShared = true }, default);
    }

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task Damage_to_any_entry_gives_the_right_channel_or_a_named_loss()
    {
        await lab.RunAsync(campaign, "clean");
        Complex[] right = lab.Samples("clean/small.h5");
        await lab.RunPartlyAsync(campaign, 11);
        receiver.Chain = Complex.FromPolarCoordinates(1, 1);
        await lab.RunPartlyAsync(campaign, 10);
        receiver.Chain = Complex.FromPolarCoordinates(1, -1);
        byte[] journal = File.ReadAllBytes(lab.Folder["out/small.journal"]), state = File.ReadAllBytes(lab.Folder["out/run.state"]);
        var entries = Entries(lab.Folder["out/small.journal"]);
        Assert.Equal(Enum.GetValues<EntryKind>(), entries.Select(entry => entry.Kind).Distinct().Order());

        // Of the sweeps, the first, one that replaced an earlier one, and the last entry of all.
        var sweeps = entries.Where(entry => entry.Kind == EntryKind.Sweep).ToList();
        foreach (var (offset, kind) in entries.Except(sweeps).Concat([sweeps[0], sweeps[12], sweeps[^1]]))
        {
            foreach (int at in new[] { 5, HeadSize + 3 })
            {
                Directory.Delete(lab.Folder["out"], recursive: true);
                Directory.CreateDirectory(lab.Folder["out"]);
                File.WriteAllBytes(lab.Folder["out/run.state"], state);
                File.WriteAllBytes(lab.Folder["out/small.journal"], Flipped(journal, offset + at));

                await lab.ResumeAsync(campaign);

                bool named = lab.Header("out/small.h5").WarningDetails.Any(warning => warning.Code == WarningCodes.JournalDamaged);
                double error = lab.Samples("out/small.h5").Zip(right).Max(pair => (pair.First - pair.Second).Magnitude);
                Assert.True(named == (at < HeadSize || kind is EntryKind.Note or EntryKind.Reference), $"{kind} at {offset}+{at}: {named}");
                Assert.True(error < 1e-6 || kind is EntryKind.Reference, $"{kind} at {offset}+{at}: off by {error}");
            }
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(200)]
    public async Task A_journal_that_is_read_without_its_calibration_says_so(int at)
    {
        await lab.RunPartlyAsync(campaign, 3);
        string path = lab.Folder["out/small.journal"];

        File.WriteAllBytes(path, Flipped(File.ReadAllBytes(path), Entries(path).Single(e => e.Kind == EntryKind.Calibration).Offset + at));

        Assert.Contains(lab.Header("out/small.journal").Warnings, text => text.Contains("not calibrated", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_damaged_signature_costs_nothing_and_a_journal_without_headers_is_refused_with_the_way_on()
    {
        await lab.RunPartlyAsync(campaign, 3);
        string path = lab.Folder["out/small.journal"];

        File.WriteAllBytes(path, Flipped(File.ReadAllBytes(path), 3));
        Assert.Equal(3 * 3, lab.Samples("out/small.journal").Count(Complex.IsFinite));
        File.WriteAllBytes(path, []);

        Assert.EndsWith("move the file away.", (await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(campaign))).Message);
    }

    [Fact]
    public async Task Elements_that_were_being_measured_again_when_the_run_was_cut_off_get_new_visits()
    {
        await lab.RunAsync(campaign);
        Complex[] right = lab.Samples("out/small.h5");
        lab.StopAfter(3);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            lab.RunAsync(campaign, options: options => options with { Resume = true, Again = [new(5, 8)] }));
        receiver.Chain = Complex.ImaginaryOne;

        await lab.ResumeAsync(campaign);

        Assert.All(lab.Samples("out/small.h5").Zip(right), pair => Assert.Equal(0, (pair.First - pair.Second).Magnitude, 1e-6));
    }

    private static byte[] Flipped(byte[] bytes, long at) => [.. bytes.Select((value, index) => (byte)(index == at ? value ^ 1 : value))];

    private static List<(long Offset, EntryKind Kind)> Entries(string path)
    {
        using var file = JournalFile.Open(path, FileAccess.Read);
        return [.. file.Scan().Select(entry => (entry.Offset, entry.Kind))];
    }
}
