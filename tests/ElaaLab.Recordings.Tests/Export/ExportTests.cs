using ElaaLab.Recordings.Tests.Import;

namespace ElaaLab.Recordings.Tests.Export;

public sealed class ExportTests : ImportFixture
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 3, 3)]
    [InlineData(2, 1, 4)]
    [InlineData(1, 2, 1)]
    [InlineData(2, 11, 5)]
    public void Each_export_imports_again_without_flags_to_the_last_bit(int snapshots, int elements, int points)
    {
        var random = new Random(1);
        var channel =
            new ChannelData(ArrayGeometry.Circle(elements, 0.7), [.. Enumerable.Range(1, points).Select(k => k * k * 1e6 / 3)], snapshots);
        foreach (ref Complex sample in channel.Samples[..^(elements > 2 ? points + 1 : 0)])
        {
            sample = new(random.NextDouble() - 0.5, random.NextDouble() * 1e-9);
        }

        Recording.Save(Folder["a.h5"], channel);
        Assert.All(ExportAll(), exported => Examples.AssertSameChannel(channel, Import(new(), exported)));
    }

    [SkippableFact]
    public async Task SciPy_NumPy_and_scikit_rf_read_the_exports()
    {
        Recording.Save(Folder["a.h5"], Examples.Plain(), overwrite: true);
        string printed = await Outside.PythonAsync("scipy,skrf", """
            import numpy as np, scipy.io, skrf, sys
            mat, table = scipy.io.loadmat(sys.argv[1]), np.genfromtxt(sys.argv[2], delimiter=",", names=True)
            network = skrf.Network(sys.argv[3] + "/snapshot2_element3.s2p")
            print(mat["channel"].shape, mat["channel"][1, 2, 3], mat["frequency"][3, 0], mat["position"][0, 1], mat["frequency_units"][0])
            print(table["real"].reshape(2, 5, 7)[1, 2, 3], network.s[3, 1, 0], network.f[3])
            """, ExportAll());
        Assert.EndsWith("(2, 5, 7) (103-4j) 27500000000.0 -0.01 Hz\n103.0 (103-4j) 27500000000.0\n", printed);
    }

    [SkippableFact]
    public async Task Octave_loads_the_export_and_what_Octave_saves_imports()
    {
        Recording.Save(Folder["a.h5"], Examples.Plain(), overwrite: true);
        string script = $"""
            addpath('samples/reading'); r = read_recording('{ExportAll()[0]}'); disp(num2str(r.channel(2, 3, 4))); disp(size(r.position));
            H = r.channel; f = r.frequency; pos = r.position; cd('{Folder.Path}'); save -v7 b.mat H f pos; save -hdf5 b.h5 H f pos
            """;
        string printed = (await ChildProcess.RunAsync(Outside.Program("octave-cli"), "--norc", "--no-history", "--eval", script))
            .Succeeded();
        Assert.Equal("103-4i\n   5   3\n", printed);
        AssertImportsTheExample(new(), Folder["b.mat"]);
        AssertImportsTheExample(new(), Folder["b.h5"]);
    }

    [SkippableFact]
    public async Task The_Python_sample_reads_a_recording()
    {
        Recording.Save(Folder["a.h5"], Examples.Full(), overwrite: true);
        ProcessResult run =
            await ChildProcess.RunAsync(await Outside.PythonWithAsync("h5py"), "-B", "samples/reading/read_recording.py", Folder["a.h5"]);
        Assert.Contains("2 snapshots, 5 elements, 7 frequencies from 26 to 29 GHz", run.Succeeded());
    }

    [Fact]
    public void A_folder_is_neither_overwritten_nor_mixed_with_another_export()
    {
        Recording.Save(Folder["a.h5"], Examples.Plain(), overwrite: true);
        string folder = ExportAll()[2];
        using var recording = Recording.Open(Folder["a.h5"]);
        Assert.Contains(
            "--force", Assert.Throws<InputException>(() => Exporter.ToTouchstone(recording, folder, overwrite: false)).Message);
        Folder.Write("touchstone/element9.s2p", "");
        Assert.Contains(
            "mixed up", Assert.Throws<InputException>(() => Exporter.ToTouchstone(recording, folder, overwrite: true)).Message);
    }

    [Fact]
    public void Estimates_become_a_row_for_each_path()
    {
        string lines = Folder.Write("a.json", """
            {"recording": "=a.h5", "method": "joint", "warnings": ["One.", "Two."],
             "paths": [{"line_of_sight": true, "range_m": null, "position_m": [1, 2.5, 0], "visibility": [1, 0.5],
                        "elevation_deg": -12.5, "kind": "direct"}]}
            {"recording": "b.h5", "paths": []}
            """);
        Exporter.EstimatesToCsv([lines], Folder["a.csv"]);
        string[][] rows = [.. File.ReadLines(Folder["a.csv"]).Select(line => line.Split(','))];
        Assert.Equal(
            "recording='=a.h5 method=joint path=1 line_of_sight=1 x_m=1 y_m=2.5 z_m=0 warnings=One. Two. "
                + "visibility_1=1 visibility_2=0.5 elevation_deg=-12.5 kind=direct|recording=b.h5",
            string.Join('|', rows[1..].Select(row => string.Join(
                ' ', rows[0].Zip(row).Where(cell => cell.Second.Length > 0).Select(cell => $"{cell.First}={cell.Second}")))));
    }

    private string[] ExportAll()
    {
        using var recording = Recording.Open(Folder["a.h5"]);
        Exporter.ToMat(recording, Folder["a.mat"]);
        Exporter.ToCsv(recording, Folder["a.csv"]);
        Exporter.ToTouchstone(recording, Folder["touchstone"], overwrite: false);
        return [Folder["a.mat"], Folder["a.csv"], Folder["touchstone"]];
    }
}
