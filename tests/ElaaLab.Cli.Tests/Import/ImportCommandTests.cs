using System.Text.Json;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Tests.Import;

public sealed class ImportCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_table_goes_in_and_out_again_under_a_German_locale_and_nothing_is_overwritten()
    {
        folder.Write("a.csv", "Element;Frequency;Re;Im\n1;26,5;0,25;1\n1;27;0,5;2\n2;26,5;0,75;3\n2;27;1;4\n");
        ProcessResult doubt = await RunAsync("import a.csv --spacing 5mm --out a.h5");
        Assert.Equal(2, doubt.Status);
        Assert.Contains("--frequency-unit GHz", doubt.Error);

        Assert.Contains(
            "from 26.5 GHz to 27 GHz",
            (await RunAsync("import a.csv --spacing 5mm --frequency-unit GHz --conjugate --out a.h5")).Succeeded());
        Assert.Equal(2, (await RunAsync("export a.h5 --to csv --out a.csv")).Status);
        Assert.Equal(2, (await RunAsync("export a.h5 --to mat --out a.h5 --force")).Status);
        (await RunAsync("export a.h5 --to csv --out b.csv")).Succeeded();
        Assert.Equal("1,2,0,0.0025,0,26500000000,0.75,-3", File.ReadAllLines(folder["b.csv"])[3]);
    }

    [Fact]
    public async Task Ranges_units_and_lists_are_read_from_the_flags()
    {
        folder.Write("a.csv", "re1,im1,re2,im2\n1,2,3,4\n5,6,7,8\n");
        (await RunAsync("import a.csv --parameter 2,1 --frequency 26e9..29GHz --rows 2 --spacing 1mm:0.5cm --out a.h5")).Succeeded();
        using var recording = Recording.Open(folder["a.h5"]);
        Assert.Equal([26e9, 29e9], recording.Header.Frequencies);
        Assert.Equal((0.0025, 7), (recording.Header.Geometry.Positions[1].Z, recording.ReadSweep(0, 0)[1].Real));
        ProcessResult miscounted = await RunAsync("import a.csv --parameter 1 --frequency 1GHz:2GHz:3 --out b.h5");
        Assert.Contains("does not suit --frequency", miscounted.Error);
    }

    [SkippableFact]
    public async Task The_command_that_info_suggests_runs_in_a_shell_as_it_is_printed()
    {
        string shell = Outside.Program("sh");
        await Outside.PythonAsync("h5py", """
            import h5py, numpy as np, sys
            with h5py.File(sys.argv[1], "w") as f:
                f.update({"Bob's $HOME/H": np.arange(12).reshape(4, 3) * 1j, "f": [26.0, 27, 28, 29], "y_mm": [0, 5, 10]})
            """, folder["scan.h5"]);
        JsonElement described = JsonElement.Parse((await RunAsync("info scan.h5 --json")).Succeeded());
        Assert.Contains("Check --frequency-unit", described.GetProperty("notes")[0].GetString());

        using var import = new ChildProcess(
            shell, ["-c", $"elaalab() {{ dotnet \"$0\" \"$@\"; }}; {described.GetProperty("suggestion")}", Tool.Assembly], folder.Path);
        (await import.FinishAsync()).Succeeded();
        using var recording = Recording.Open(folder["scan.recording.h5"]);
        Assert.Equal(
            (29e9, 0.01, 11),
            (recording.Header.Frequencies[3], recording.Header.Geometry.Positions[2].Y, recording.ReadSweep(0, 2)[3].Imaginary));
    }

    private async Task<ProcessResult> RunAsync(string arguments)
    {
        using var tool = Tool.Start(arguments.Split(' '), folder.Path, new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" });
        return await tool.FinishAsync();
    }
}
