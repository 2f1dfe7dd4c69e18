using ElaaLab.Formats.Import;

namespace ElaaLab.Recordings.Tests.Import;

public sealed class ArrayImportTests : ImportFixture
{
    [SkippableFact]
    public async Task Every_layout_of_one_channel_gives_the_same_recording_or_a_refusal_that_names_the_doubt()
    {
        Layout[] layouts = await Script.RunAsync<Layout>("layouts", "h5py,scipy,netCDF4", Folder.Path);
        Assert.True(layouts.Length > 120);
        Assert.All(layouts, layout =>
        {
            if (layout.Refusal is null)
            {
                Examples.AssertSameChannel(Examples.Plain(layout.Snapshots).ReadChannel(), Import(layout.Options, layout.File), 1e-13);
            }
            else
            {
                AssertRefuses(layout.Refusal, layout.Options, layout.File);
            }
        });

        // Both formats of HDF5, compressed chunks, MATLAB and netCDF.
        foreach (Layout layout in new[] { layouts[4], layouts[7], layouts[^5], layouts[^3], layouts[^1] })
        {
            Mutations.AssertHandled(File.ReadAllBytes(layout.File), 250, Folder["mutant"], path =>
            {
                var log = new ImportLog();
                using var plan = ImportPlan.Make(new([path], layout.Options, "unused", log), layout.Options, log);
                plan.Copy((_, _) => { });
            });
        }
    }

    [Fact]
    public void A_recording_can_be_imported_again_conjugated_and_keeps_what_it_says_of_itself()
    {
        Recording.Save(Folder["a.h5"], Examples.Full(), overwrite: true);
        ChannelData channel = Import(new() { Conjugate = true }, Folder["a.h5"]);

        using var recording = Recording.Open(Folder["out/imported.h5"]);
        Assert.Equal(new(103, 4), channel.Sweep(1, 2)[3]);
        Assert.True(channel.AbsoluteDelays);
        Assert.Equal("Maker,Model,1", recording.Header.Devices["receiver"].Identity);
    }

    [Fact]
    public void A_channel_too_large_for_memory_passes_through_a_scratch_file_that_is_not_left_behind()
    {
        RecordingContent large = Examples.Plain(3, 100, 3501);
        Recording.Save(Folder["a.h5"], large, overwrite: true);
        Assert.True(large.ReadChannel().Samples.SequenceEqual(Import(new(), Folder["a.h5"]).Samples));
        Assert.Single(Directory.GetFiles(Folder["out"]));
    }

    [Fact]
    public void A_source_is_never_replaced()
    {
        Recording.Save(Folder["out/imported.h5"], Examples.Plain(), overwrite: true);
        AssertRefuses("never changed", new(), Folder["out/../out/imported.h5"]);
    }

    [Fact]
    public void Sweeps_of_zeros_are_kept_with_a_warning_unless_they_are_said_to_be_unmeasured()
    {
        ChannelData channel = Examples.Plain().ReadChannel();
        channel.Sweep(1, 3).Clear();
        Recording.Save(Folder["a.h5"], channel);
        Assert.Equal(0, Import(new(), Folder["a.h5"]).Sweep(1, 3)[0]);
        Assert.Contains("1 of 10 sweeps are exactly zero, the first in snapshot 2, element 4", Remarks);
        Assert.True(double.IsNaN(Import(new() { ZerosUnmeasured = true }, Folder["a.h5"]).Sweep(1, 3)[0].Real));
    }

    [SkippableFact]
    public async Task A_file_that_is_no_recording_or_a_later_one_is_refused_with_the_remedy()
    {
        await Outside.PythonAsync("h5py", """
            import h5py, numpy as np, sys
            for name, change in dict(foreign=dict(format="x"), later=dict(format_version=2), real={}, short={}, gigahertz={}).items():
                with h5py.File(f"{sys.argv[1]}/{name}", "w") as f:
                    f.attrs.update(dict(format="elaalab-recording", format_version=1) | change)
                    f.update(channel=np.ones((1, 2, 3), "f8" if name == "real" else "c8"))
                    f.update(frequency=[1.0, 2, 3][name == "short":], position=np.eye(2, 3))
                    f["frequency"].attrs["units"] = "GHz" if name == "gigahertz" else "Hz"
            """, Folder.Path);
        Folder.Write("text", "1,2,3");
        Assert.All(
            [("foreign", "elaalab import"), ("later", "Update ElaaLab"), ("real", "must be complex"), ("short", "must be [3]"),
                ("gigahertz", "is in GHz"), ("text", "elaalab import")],
            file => Assert.Contains(file.Item2, Assert.Throws<InputException>(() => Recording.Open(Folder[file.Item1])).Message));
        AssertRefuses("Update ElaaLab", new(), Folder["later"]);
    }

    private sealed record Layout(string File, ImportOptions Options, string? Refusal, int Snapshots);
}
