using System.CommandLine;
using System.Reflection;
using PublicApiGenerator;

namespace ElaaLab.Cli.Tests;

/// <summary>
/// What users may rely on is pinned in text files beside this one. A line may be added there, but never changed or removed.
/// On a difference the test leaves a <c>.received</c> file to compare.
/// </summary>
public sealed class PublicSurfaceTests
{
    private static readonly string[] Libraries =
        ["ElaaLab.Abstractions", "ElaaLab.Estimation", "ElaaLab.Instruments", "ElaaLab.Recordings"];

    public static TheoryData<string> PublicLibraries => [.. Libraries];

    [Theory]
    [MemberData(nameof(PublicLibraries))]
    public void A_library_s_public_types_are_as_pinned(string name) =>
        AssertPinned(
            name, Assembly.Load(name).GeneratePublicApi(new() { IncludeAssemblyAttributes = false, TreatRecordsAsClasses = false }));

    [Fact]
    public void No_other_assembly_has_public_types()
    {
        var others = Directory.GetFiles(Path.GetDirectoryName(Tool.Assembly)!, "*.dll")
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => name.StartsWith("ElaaLab", StringComparison.OrdinalIgnoreCase)).Except(Libraries).Select(Assembly.Load).ToList();

        Assert.NotEmpty(others);
        Assert.Empty(others.Concat(ElaaLab.Campaigns.PluginCatalog.Discover().Plugins.Select(plugin => plugin.Assembly))
            .SelectMany(assembly => assembly.GetExportedTypes()));
    }

    [Fact]
    public void The_commands_and_flags_are_as_pinned() =>
        AssertPinned(
            "commands",
            string.Concat(CommandLine.Build().Subcommands.SelectMany(command => Lines("", command)).Order(StringComparer.Ordinal)
                .Select(line => line + "\n")));

    private static IEnumerable<string> Lines(string parent, Command command) =>
        command.Options.Where(option => !option.Hidden).SelectMany(option => option.Aliases.Append(option.Name))
            .Select(flag => $"{parent}{command.Name} {flag}")
            .Concat(command.Subcommands.SelectMany(child => Lines($"{parent}{command.Name} ", child)))
            .Append(parent + command.Name);

    private static void AssertPinned(string name, string actual)
    {
        string path = Repository.PathTo($"tests/ElaaLab.Cli.Tests/Promises/{name}.txt"),
            pinned = File.Exists(path) ? File.ReadAllText(path) : "";
        actual = actual.ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (actual != pinned)
        {
            File.WriteAllText(Path.ChangeExtension(path, "received"), actual);
        }

        Assert.Equal(pinned, actual);
    }
}
