using System.Text.Json;

namespace ElaaLab.Recordings.Tests;

internal static class Script
{
    /// <summary>Runs one of the Python scripts beside the tests, and reads the list that it prints as JSON on its last line.</summary>
    public static async Task<T[]> RunAsync<T>(string name, string modules, params string[] arguments)
    {
        string path = Repository.PathTo($"tests/ElaaLab.Recordings.Tests/Scripts/{name}.py");
        string printed = (await ChildProcess.RunAsync(await Outside.PythonWithAsync(modules), ["-B", path, .. arguments])).Succeeded();
        return JsonSerializer.Deserialize<T[]>(printed.TrimEnd().Split('\n')[^1])!;
    }
}
