using Xunit;

namespace ElaaLab.Testing;

/// <summary>Finds the repository's files, and the shared data beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(string relative) => Path.GetFullPath(Path.Join(Root, relative));

    /// <summary>A path under <c>../shared</c>. Skips the test if it is not there.</summary>
    public static string Shared(string relative)
    {
        string path = PathTo(Path.Join("..", "shared", relative));
        Require(Path.Exists(path), $"../shared/{relative}");
        return path;
    }

    /// <summary>Skips a <c>[SkippableFact]</c> when something outside the repository is missing. In CI that is a failure.</summary>
    public static void Require(bool present, string what)
    {
        if (!present && Environment.GetEnvironmentVariable("ELAALAB_NO_SKIPS") == "1")
        {
            throw new InvalidOperationException($"This test needs {what}.");
        }

        Skip.IfNot(present, $"Needs {what}.");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "ElaaLab.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
