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

    [SkippableFact]
    public async Task Every_case_of_the_shared_bench_passes()
    {
        string bench = Repository.Shared("bench/import_cases.py"), python = await Outside.PythonWithAsync("h5py,scipy");
        string launcher = folder.Write("elaalab", $"#!/bin/sh\nexec dotnet '{Tool.Assembly}' \"$@\"\n");
        (await ChildProcess.RunAsync(Outside.Program("chmod"), "+x", launcher)).Succeeded();
        string[] verdicts = (await ChildProcess.RunAsync(python, "-B", bench, launcher)).Succeeded().TrimEnd().Split('\n');
        Assert.InRange(verdicts.Length, 26, int.MaxValue);
        Assert.All(verdicts, verdict => Assert.StartsWith("pass", verdict));
    }

    [Fact]
    public async Task A_dry_run_shows_the_places_and_needs_no_output()
    {
        folder.Write("scan/y_-5mm.s1p", "# GHz S RI\n1 1 0\n");
        folder.Write("scan/y_5mm.s1p", "# GHz S RI\n1 2 0\n");
        Assert.Contains(
            "y_-5mm.s1p is element 1, at (0, -0.005, 0) m", (await RunAsync("import scan --parameter S[1,1] --dry-run")).Succeeded());
        Assert.Empty(Directory.GetFiles(folder.Path));
        Assert.Contains("--out is required", (await RunAsync("import scan")).Error);
    }

    [SkippableFact]
    public async Task A_folder_of_raw_Touchstone_files_is_corrected_by_SOLT_as_scikit_rf_corrects_it()
    {
        await Outside.PythonAsync("skrf", """
            import numpy as np, os, skrf, sys
            os.chdir(sys.argv[1])
            os.mkdir("scan")
            band, random = skrf.Frequency(26, 29, 11, "GHz"), np.random.default_rng(1)
            def network(s, spread=0):
                return skrf.Network(frequency=band, s=np.array(s) + spread * (random.normal(size=(11, 2, 2, 2)) @ [1, 1j]))
            left, right = network([[0, 1], [1, 0]], 0.1), network([[0, 1], [1, 0]], 0.1)
            def measure(name, device):
                (left ** device ** right).write_touchstone(name + ".s2p")
                return skrf.Network(name + ".s2p")
            ideals = dict(short=network(-np.eye(2)), open=network(np.eye(2)), load=network(0), thru=network([[0, 1], [1, 0]]))
            solt = skrf.calibration.SOLT([measure(*ideal) for ideal in ideals.items()], list(ideals.values()), n_thrus=1)
            np.save("corrected", [solt.apply_cal(measure(f"scan/y{5 * n}mm", network(0, 0.2))).s[:, 1, 0] for n in range(12)])
            """, folder.Path);
        (await RunAsync("import scan --out raw.h5")).Succeeded();
        (await RunAsync("calibrate solt --short short.s2p --open open.s2p --load load.s2p --thru thru.s2p --out cal.h5")).Succeeded();
        (await RunAsync("calibrate apply raw.h5 --calibration cal.h5 --out corrected.h5")).Succeeded();
        await Outside.PythonAsync("h5py", """
            import h5py, numpy as np, sys
            with h5py.File(sys.argv[1]) as file:
                np.testing.assert_allclose(file["channel"][0], np.load(sys.argv[2]), rtol=0, atol=1e-9)
                assert file["sources/name"][11].endswith(b"y55mm.s2p") and file["position"][file["sources/element_index"][11], 1] == 0.055
            """, folder["corrected.h5"], folder["corrected.npy"]);
    }

    private async Task<ProcessResult> RunAsync(string arguments)
    {
        using var tool = Tool.Start(arguments.Split(' '), folder.Path, new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" });
        return await tool.FinishAsync();
    }
}
