namespace ElaaLab.Cli;

internal static class Program
{
    /// <summary>Returning would wait for any thread that a plugin has left running.</summary>
    private static async Task Main(string[] arguments) => Environment.Exit(await CommandLine.RunAsync(arguments));
}
