using ElaaLab.Formats.Import;

namespace ElaaLab.Recordings.Tests.Import;

public sealed class ScanImportTests : ImportFixture
{
    [SkippableTheory]
    [InlineData("names", 50)]
    [InlineData("tables", 15)]
    [InlineData("grids", 60)]
    [InlineData("matlab", 20)]
    [InlineData("numpy", 25)]
    [InlineData("traces", 25)]
    [InlineData("impulses", 10)]
    public async Task Every_sweep_lies_where_it_was_measured_or_the_import_stops_and_names_the_doubt(string kind, int fewest)
    {
        Scan[] scans = await WriteAsync(kind);
        Assert.InRange(scans.Length, fewest, int.MaxValue);
        Assert.All(scans, scan =>
        {
            if (scan.Refusal is not null)
            {
                AssertRefuses(scan.Refusal, scan.Options, scan.Source);
                return;
            }

            ChannelData channel = Import(scan.Options, scan.Source);
            Assert.Equal(FrequencyGrid.Even(26e9, 29e9, 7), channel.Frequencies, (a, b) => Math.Abs(a - b) < 1);
            Assert.Equal(
                scan.Positions.Select(p => new Point3(p[0], p[1], p[2])), channel.Geometry.Positions, (a, b) => a.DistanceTo(b) < 1e-12);
            Assert.Equal(
                scan.Real.Zip(scan.Imag, (real, imag) => new Complex(real ?? double.NaN, imag ?? double.NaN)),
                channel.Samples.ToArray(),
                (a, b) => (a - b).Magnitude < 1e-6 || (Complex.IsNaN(a) && Complex.IsNaN(b)));
            Assert.True(scan.Warning is null ? Warnings.Count == 0 : Warnings.Any(text => text.Contains(scan.Warning)), Remarks);
        });
    }

    [SkippableTheory]
    [InlineData("numpy", "npy records")]
    [InlineData("matlab", "structs-of-parts cells-of-structs")]
    [InlineData("traces", "citi citi-of-a-scan channels")]
    [InlineData("impulses", "delays")]
    public async Task A_mutated_file_gives_a_result_or_a_refusal(string kind, string names)
    {
        Scan[] scans = await WriteAsync(kind);
        Assert.All(names.Split(' '), name =>
        {
            Scan[] alike = [.. scans.Where(scan => scan.Name == name && scan.Refusal is null)];
            foreach (Scan scan in new[] { alike[0], alike[^1] }.Distinct())
            {
                Mutations.AssertHandled(File.ReadAllBytes(scan.Source), 300, Folder["mutant" + Path.GetExtension(scan.Source)], path =>
                {
                    var log = new ImportLog();
                    using var plan = ImportPlan.Make(new([path], scan.Options, "unused", log), scan.Options, log);
                    plan.Copy((_, _) => { });
                });
            }
        });
    }

    [SkippableFact]
    public async Task The_cells_and_struct_arrays_that_Octave_saves_import()
    {
        string script = $"""
            cd('{Folder.Path}'); f = linspace(26e9, 29e9, 7);
            for s = 1:2, for e = 1:5
                sweep = 100 * (s - 1) + e - 1i * (1:7);
                H(s, e) = num2cell(sweep, 2); meas(e).S21(:, s) = sweep; meas(e).y_mm = 5 * (e - 3);
            end, end
            save -v7 cells.mat H f; save -v6 structs.mat meas f
            """;
        (await ChildProcess.RunAsync(Outside.Program("octave-cli"), "--norc", "--no-history", "--eval", script)).Succeeded();
        AssertImportsTheExample(Line with { Axes = ["snapshot", "element", "frequency"] }, Folder["cells.mat"]);
        AssertImportsTheExample(new(), Folder["structs.mat"]);
    }

    [SkippableFact]
    public async Task A_file_that_a_source_links_to_is_hashed_and_never_replaced()
    {
        Recording.Save(Folder["out/imported.h5"], Examples.Plain(), overwrite: true);
        await Outside.PythonAsync("h5py", """
            import h5py, sys
            with h5py.File(sys.argv[1], "w") as f:
                f.update({name: h5py.ExternalLink("imported.h5", name) for name in ("channel", "frequency", "position")})
            """, Folder["out/links.h5"]);
        AssertRefuses("never changed", new(), Folder["out/links.h5"]);
        Assert.Contains("imported.h5", Importer.Import([Folder["out/links.h5"]], Folder["b.h5"]).Header.Provenance["sources"]);
    }

    private Task<Scan[]> WriteAsync(string kind) => Script.RunAsync<Scan>("scans", "h5py,scipy", kind, Folder.Path);

    private sealed record Scan(
        string Name, string Source, ImportOptions Options, string? Refusal, string? Warning, double[][] Positions,
        double?[] Real, double?[] Imag)
    {
        public override string ToString() => Source;
    }
}
