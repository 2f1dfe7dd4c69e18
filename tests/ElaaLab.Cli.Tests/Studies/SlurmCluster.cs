namespace ElaaLab.Cli.Tests.Studies;

/// <summary>A real Slurm in a network namespace of its own, where it can reach nothing and nothing can reach it.</summary>
internal sealed class SlurmCluster : IAsyncDisposable
{
    private static readonly string[] Namespaces = ["--net", "--pid", "--fork", "--kill-child", "--mount-proc"];
    private static readonly string Script = Repository.PathTo("tests/ElaaLab.Cli.Tests/Studies/slurm-cluster.sh");

    private readonly TempFolder home = new();
    private readonly ChildProcess daemons;

    private SlurmCluster() => daemons = new("sh", ["-c", "echo $$; exec unshare \"$@\"", "sh", .. Namespaces, "sh", Script, home.Path]);

    public static async Task<SlurmCluster> StartAsync()
    {
        Array.ForEach(["unshare", "nsenter", "ip", "munged", "slurmctld", "slurmd", "sbatch"], name => Outside.Program(name));
        Repository.Require((await ChildProcess.RunAsync("unshare", [.. Namespaces, "true"])).Status == 0, "the right to make namespaces");
        var cluster = new SlurmCluster();
        await cluster.daemons.UntilAsync(() => cluster.daemons.Output.Contains("ready", StringComparison.Ordinal));
        return cluster;
    }

    /// <summary>Runs a program as a user on the login node would.</summary>
    public async Task<ProcessResult> RunAsync(string folder, params string[] command)
    {
        using var child = new ChildProcess(
            "nsenter",
            [$"--net=/proc/{daemons.Output.Split('\n')[0]}/ns/net", .. command],
            folder,
            new Dictionary<string, string> { ["SLURM_CONF"] = home["slurm.conf"] });
        return await child.FinishAsync();
    }

    public Task<ProcessResult> ToolAsync(string folder, params string[] arguments) =>
        RunAsync(folder, ["dotnet", Tool.Assembly, .. arguments]);

    public async Task DrainAsync() =>
        (await RunAsync(home.Path, "sh", "-c", "while [ -n \"$(squeue --noheader)\" ]; do sleep 0.2; done")).Succeeded();

    public async ValueTask DisposeAsync()
    {
        await daemons.FinishAsync();
        daemons.Dispose();
        home.Dispose();
    }
}
