using System.Collections.Concurrent;

namespace ElaaLab.Testing;

/// <summary>Independent tools to test against. Each skips the test where it is not installed.</summary>
public static class Outside
{
    private static readonly ConcurrentDictionary<string, Task<ProcessResult>> Imports = new();

    /// <summary>The full path of a program on PATH or in a system folder.</summary>
    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
            .Select(folder => Path.Join(folder, name)).FirstOrDefault(File.Exists);
        Repository.Require(path is not null, name);
        return path!;
    }

    /// <summary>The system's Python (or <c>ELAALAB_PYTHON</c>), which must have the comma-separated <paramref name="modules"/>.</summary>
    public static async Task<string> PythonWithAsync(string modules)
    {
        string python = Environment.GetEnvironmentVariable("ELAALAB_PYTHON") ?? "/usr/bin/python3";
        Repository.Require(File.Exists(python), python);
        string find = $"import importlib.util as u, sys; sys.exit(any(u.find_spec(m.strip()) is None for m in '{modules}'.split(',')))";
        ProcessResult found = await Imports.GetOrAdd(modules, _ => ChildProcess.RunAsync(python, "-c", find));
        Repository.Require(found.Status == 0, $"Python with {modules}");
        return python;
    }

    /// <summary>Runs Python source that must succeed, and returns what it printed.</summary>
    public static async Task<string> PythonAsync(string modules, string source, params string[] arguments) =>
        (await ChildProcess.RunAsync(await PythonWithAsync(modules), ["-B", "-c", source, .. arguments])).Succeeded();
}
