namespace ElaaLab.Cli.Tests.Campaigns;

/// <summary>Benches whose mock instruments share no code with our emulators.</summary>
public sealed class SharedBenchTests
{
    [SkippableFact]
    public async Task Every_case_of_bench_faults_passes()
    {
        Repository.Require(OperatingSystem.IsLinux(), "Linux");
        string script = Repository.Shared("bench/bench_faults.py"), python = await Outside.PythonWithAsync("h5py, numpy");

        string printed = (await ChildProcess.RunAsync(python, "-B", script, Path.ChangeExtension(Tool.Assembly, null))).Succeeded();

        Assert.Contains("pass  emergency_stop", printed);
    }
}
