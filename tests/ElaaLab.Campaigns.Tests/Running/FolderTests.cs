using System.Text.RegularExpressions;
using ElaaLab.Analysis;
using ElaaLab.Campaigns.Resuming;
using ElaaLab.Campaigns.Running;

namespace ElaaLab.Campaigns.Tests.Running;

/// <summary>What a run does when people and machines change its folder.</summary>
public sealed class FolderTests : IDisposable
{
    private const string Two = Lab.Small + "points: [a, b]\n";

    private readonly Lab lab = new(more => more.AddAnalysis());

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("small.json")]
    [InlineData("report.html")]
    public async Task A_run_that_cannot_write_an_output_fails_and_is_finished_by_resuming(string output)
    {
        string campaign = Lab.Small.Replace("estimate: off", "estimate: { live: off }"), obstacle = lab.Folder[$"out/{output}.partial"];
        Directory.CreateDirectory(obstacle);

        var error = await Assert.ThrowsAsync<IOException>(() => lab.RunAsync(campaign));
        Directory.Delete(obstacle);
        await lab.ResumeAsync(campaign);

        Assert.Matches($"^{output} could not be written: .* The recordings are whole", error.Message);
        Assert.Equal(24, lab.Events.OfType<SweepStored>().Count());
        Assert.Equal(["report.html", "run.lock", "run.log", "run.state", "small.h5", "small.json"], lab.FilesIn("out"));
    }

    [SkippableTheory]
    [InlineData(5, true)]
    [InlineData(5, false)]
    [InlineData(24, true)]
    public async Task A_folder_that_goes_in_mid_run_is_noticed_and_its_sweeps_are_copied(int after, bool removed)
    {
        Repository.Require(!OperatingSystem.IsWindows(), "a system on which a folder in use can be removed");
        int stored = 0;
        lab.During = (_, happening) =>
        {
            if (happening is SweepStored && ++stored == after)
            {
                Directory.Move(lab.Folder["out"], lab.Folder["moved"]);
                Array.ForEach(removed ? Directory.GetFiles(lab.Folder["moved"]) : [], File.Delete);
            }
        };

        var error = await Assert.ThrowsAsync<IOException>(() => lab.RunAsync(Two));

        string copy = Regex.Match(error.Message, @"renamed or replaced during the run.* is in (.*), which").Groups[1].Value;
        Assert.InRange(stored, after, after + 1);
        Assert.Equal(stored, PointStore.CountSweeps(copy));
        Assert.Equal(0, lab.Current!.CountSafeSweeps());
        Assert.False(Directory.Exists(lab.Folder["out"]));
        Directory.Delete(Path.GetDirectoryName(copy)!, recursive: true);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_journal_that_is_swapped_for_a_copy_or_emptied_in_mid_run_is_noticed(bool swapped)
    {
        Repository.Require(!OperatingSystem.IsWindows(), "a system that states the length of an open file");
        string journal = lab.Folder["out/small.journal"];
        lab.During = (_, happening) =>
        {
            if (happening is SweepStored { Element: 2, Snapshot: 0 })
            {
                File.Copy(journal, lab.Folder["copy"]);
                using var emptied =
                    new FileStream(swapped ? lab.Folder["other"] : journal, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
                File.Move(lab.Folder["copy"], swapped ? journal : lab.Folder["unused"], overwrite: true);
            }
        };

        var error = await Assert.ThrowsAsync<IOException>(() => lab.RunAsync(Lab.Small));

        Assert.Matches("replaced|cut short", error.Message);
        Assert.Equal(swapped ? 5 : 0, lab.Current!.CountSafeSweeps());
    }

    [Fact]
    public async Task A_recording_that_goes_while_a_later_point_is_measured_earns_a_warning()
    {
        lab.During = (_, happening) =>
            Array.ForEach(happening is PointSaved { Point.Name: "b" } ? [lab.Folder["out/a.h5"]] : Array.Empty<string>(), File.Delete);

        await lab.RunAsync(Two);

        Assert.Contains("a.h5 was finished, and is no longer there", Assert.Single(lab.Warnings("file_missing")).Text);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_file_that_has_taken_a_recording_s_name_is_not_safe_not_resumed_and_not_deleted(bool isOtherRun)
    {
        await lab.RunAsync(Two, "other");
        await lab.RunAsync(Two);
        byte[] foreign = isOtherRun ? File.ReadAllBytes(lab.Folder["other/a.h5"]) : [1, 2, 3];
        File.WriteAllBytes(lab.Folder["out/a.h5"], foreign);

        Assert.Equal(24, lab.Current!.CountSafeSweeps());
        Assert.Contains("a.h5 is damaged, or is not", (await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(Two))).Message);
        await lab.RunAsync(Lab.Small, options: options => options with { Overwrite = true });

        Assert.Equal(foreign, File.ReadAllBytes(lab.Folder["out/a.h5"]));
        Assert.False(File.Exists(lab.Folder["out/b.h5"]));
    }

    [Fact]
    public async Task Force_does_not_guess_whose_a_recording_is_when_the_state_is_damaged()
    {
        await lab.RunAsync(Two);
        lab.Folder.Write("out/run.state", "");

        var error = await Assert.ThrowsAsync<InputException>(() =>
            lab.RunAsync(Lab.Small + "points: [a]", options: options => options with { Overwrite = true }));

        Assert.Matches("whether .*b.h5 belongs to the old run", error.Message);
    }

    [Fact]
    public async Task A_killed_run_of_many_files_knows_each_that_it_began_without_rewriting_its_state()
    {
        using var plain = new Lab();
        string campaign = Lab.Small + "points: [a, 'ü 100%']";
        int stored = 0;
        plain.During = (run, happening) =>
        {
            for (int n = 0; happening is RunStarted && n < RunFolder.MostRewritten; n++)
            {
                run.Reserve($"{n}.txt");
            }

            // What a kill would leave, with a last line that was cut short.
            if (happening is SweepStored && ++stored == 30)
            {
                Directory.CreateDirectory(plain.Folder["killed"]);
                foreach (string name in plain.FilesIn("out").Except(["run.lock", "run.log"]))
                {
                    using var from = new FileStream(plain.Folder["out/" + name], FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                    using FileStream to = File.Create(plain.Folder["killed/" + name]);
                    from.CopyTo(to);
                    to.Write(name == "run.state.added" ? "mine.txt"u8 : []);
                }
            }
        };
        await plain.RunAsync(campaign);
        Assert.Equal(RunFolder.MostRewritten, RunManifest.Read(plain.Folder["killed"])!.Files!.Count);

        await plain.ResumeAsync(campaign, "killed");

        Assert.Equal(48 + 18, stored);
        Assert.Equal(plain.Samples("out/ü 100%.h5"), plain.Samples("killed/ü 100%.h5"));
        Assert.Equal(plain.FilesIn("out"), plain.FilesIn("killed"));
        Assert.Equal(RunManifest.Read(plain.Folder["out"])!.Files!.Order(), RunManifest.Read(plain.Folder["killed"])!.Files!.Order());
    }

    [Fact]
    public async Task The_forecast_of_disk_space_counts_the_pages_of_the_report()
    {
        await lab.RunAsync(Lab.Small.Replace("points: 101", "points: 21") + "points: [{ name: p, repeat: 6 }]");

        long used = new DirectoryInfo(lab.Folder["out"]).GetFiles().Sum(file => file.Length);
        Assert.InRange(lab.Current!.Plan.Forecast.Bytes, used / 2, used * 2);
    }

    [Fact]
    public async Task Only_sweeps_in_files_that_are_there_count_as_safe()
    {
        await lab.RunPartlyAsync(Two, 30);
        long before = lab.Current!.CountSafeSweeps();

        File.Delete(lab.Folder["out/a.h5"]);

        Assert.Equal((30, 6), (before, lab.Current.CountSafeSweeps()));
    }

    [Fact]
    public async Task A_finished_point_that_was_moved_away_is_measured_again_only_on_request()
    {
        await lab.RunAsync(Two);
        Array.ForEach(["a.h5", "b.h5"], name => File.Move(lab.Folder["out/" + name], lab.Folder[name]));
        RunOptions Again(RunOptions options, int last) => options with { Resume = true, Again = [new(1, last)], AgainAt = "a" };

        await lab.ResumeAsync(Two);
        Assert.Equal((48, 2), (lab.Events.OfType<SweepStored>().Count(), lab.Warnings("file_missing").Count()));
        await Assert.ThrowsAsync<InputException>(() => lab.RunAsync(Two, options: options => Again(options, 3)));
        await lab.RunAsync(Two, options: options => Again(options, 12));

        Assert.Equal(72, lab.Events.OfType<SweepStored>().Count());
        Assert.Equal(lab.Samples("a.h5"), lab.Samples("out/a.h5"));
        Assert.False(File.Exists(lab.Folder["out/b.h5"]));
    }

    [Fact]
    public async Task Resuming_nothing_and_resuming_without_the_journal_start_with_a_warning()
    {
        await lab.RunPartlyAsync(Lab.Small, 3);
        File.Delete(lab.Folder["out/small.journal"]);

        await lab.ResumeAsync(Lab.Small);

        Assert.Contains("nothing to resume", Assert.Single(lab.Warnings("nothing_to_resume")).Text);
        Assert.Contains("measured from its start", Assert.Single(lab.Warnings("file_missing")).Text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Force_removes_every_file_of_the_old_run_and_no_other(bool writtenByVersion1)
    {
        await lab.RunPartlyAsync(Lab.Small + "points: [a, b, c, d]", 55);
        string[] mine = ["a.json", "d.h5", "notes.txt", "other.h5"];
        Array.ForEach(mine, name => lab.Folder.Write("out/" + name, "mine"));
        if (writtenByVersion1)
        {
            lab.Folder.Write("out/run.state", (RunManifest.Read(lab.Folder["out"])! with { Files = null, Id = null }).ToJson());
        }

        await lab.RunAsync(Lab.Small + "points: [a]", options: options => options with { Overwrite = true });

        Assert.Equal(mine.Concat(["a.h5", "report.html", "run.lock", "run.log", "run.state"]).Order(), lab.FilesIn("out"));
        Assert.All(mine, name => Assert.Equal("mine", File.ReadAllText(lab.Folder["out/" + name])));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_stranger_s_file_under_a_new_point_s_name_is_neither_replaced_nor_taken_for_the_point(bool force)
    {
        await lab.RunAsync(Lab.Small + "points: [a]");
        lab.Folder.Write("out/b.h5", "mine");

        var error = await Assert.ThrowsAsync<InputException>(() =>
            lab.RunAsync(Two, options: o => o with { Overwrite = force, Resume = !force }));

        Assert.Contains("b.h5 exists, and no run wrote it", error.Message);
        Assert.Equal("mine", File.ReadAllText(lab.Folder["out/b.h5"]));
        Assert.True(File.Exists(lab.Folder["out/a.h5"]));
    }

    [Fact]
    public async Task A_run_whose_state_is_lost_is_not_resumed_but_can_be_replaced()
    {
        await lab.RunPartlyAsync(Two, 30);
        File.Delete(lab.Folder["out/run.state"]);

        Assert.Contains("elaalab recover", (await Assert.ThrowsAsync<InputException>(() => lab.ResumeAsync(Two))).Message);
        await lab.RunAsync(Two, options: options => options with { Overwrite = true });

        Assert.Equal(30 + 48, lab.Events.OfType<SweepStored>().Count());
    }

    [Fact]
    public async Task A_point_of_version_1_that_was_moved_away_is_not_measured_again()
    {
        await lab.RunPartlyAsync(Two, 30);
        lab.Folder.Write("out/run.state", (RunManifest.Read(lab.Folder["out"])! with { Files = null, Id = null }).ToJson());
        File.Delete(lab.Folder["out/a.h5"]);

        await lab.ResumeAsync(Two);

        Assert.Equal(48, lab.Events.OfType<SweepStored>().Count());
    }
}
