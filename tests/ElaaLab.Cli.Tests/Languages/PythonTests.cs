using ElaaLab.Files;

namespace ElaaLab.Cli.Tests.Languages;

public sealed class PythonTests
{
    [SkippableFact]
    public async Task The_package_installs_offline_and_passes_its_tests()
    {
        string python = await Outside.PythonWithAsync("numpy,h5py,xarray,pip,setuptools,wheel");
        using var folder = new TempFolder();

        // pip builds in the source's folder, so it gets a copy.
        string source = Repository.PathTo("src/python");
        foreach (string file in Directory.GetFiles(Path.Join(source, "elaalab")).Append(Path.Join(source, "pyproject.toml")))
        {
            folder.Write(Path.Join("source", Path.GetRelativePath(source, file)), File.ReadAllText(file));
        }

        (await ChildProcess.RunAsync(
            python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir",
            "--target", folder["installed"], folder["source"])).Succeeded();
        using var tests = new ChildProcess(
            python, ["-B", Repository.PathTo("tests/ElaaLab.Cli.Tests/Languages/test_package.py")],
            Directory.CreateDirectory(folder["Zoë's work"]).FullName, new Dictionary<string, string>
            {
                ["PYTHONPATH"] = folder["installed"],
                ["ELAALAB_TOOL"] = Tool.Assembly,
                ["SAMPLES"] = Repository.PathTo("samples"),
            });

        ProcessResult result = await tests.FinishAsync();
        result.Succeeded();
        Assert.Matches(@"Ran [1-9]\d* tests", result.Error);
        Assert.True(File.Exists(folder["installed/elaalab/py.typed"]));
        Assert.True(Directory.Exists(folder[$"installed/elaalab-{Software.NameAndVersion.Split(' ', '+')[1]}.dist-info"]));
    }
}
