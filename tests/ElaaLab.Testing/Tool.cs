namespace ElaaLab.Testing;

/// <summary>Runs the built <c>elaalab</c> as a user would. The test project must reference it, so that it is built.</summary>
public static class Tool
{
    public static string Assembly { get; } =
        Repository.PathTo($"src/ElaaLab.Cli/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name}/net10.0/elaalab.dll");

    /// <summary>Runs in the repository's root, with no standard input.</summary>
    public static Task<ProcessResult> RunAsync(params string[] arguments) => ChildProcess.RunAsync("dotnet", [Assembly, .. arguments]);

    public static ChildProcess Start(
        IEnumerable<string> arguments, string? folder = null, IReadOnlyDictionary<string, string>? environment = null) =>
        new("dotnet", [Assembly, .. arguments], folder, environment);
}
