using System.CommandLine;
using System.Reflection;
using PublicApiGenerator;

namespace ElaaLab.Cli.Tests.Promises;

/// <summary>
/// What users may rely on is pinned in text files beside this one. A line may be added there, but never changed or removed.
/// On a difference the test leaves a <c>.received</c> file to compare.
/// </summary>
public sealed class PublicSurfaceTests
{
    private static readonly string[] Libraries =
    [
        .. Directory.GetFiles(Repository.PathTo("tests/ElaaLab.Cli.Tests/Promises"), "ElaaLab.*.txt")
            .Select(file => Path.GetFileNameWithoutExtension(file)),
    ];

    public static TheoryData<string> PublicLibraries => [.. Libraries];

    [Theory]
    [MemberData(nameof(PublicLibraries))]
    public void A_library_s_public_types_are_as_pinned(string name)
    {
        string surface = Assembly.Load(name).GeneratePublicApi(new() { IncludeAssemblyAttributes = false, TreatRecordsAsClasses = false });

        // The generator writes an attribute's typeof(TimeSpan) as nullable once most members of the attribute's class are.
        AssertPinned(name, surface.Replace("typeof(System.TimeSpan?)", "typeof(System.TimeSpan)"));
    }

    [Fact]
    public void No_other_assembly_has_public_types()
    {
        var others = BuiltIn.Assemblies.ExceptBy(Libraries, assembly => assembly.GetName().Name).ToList();

        Assert.NotEmpty(others);
        Assert.Empty(others.SelectMany(assembly => assembly.GetExportedTypes()));
    }

    [Fact]
    public void No_two_public_types_have_one_name_so_a_program_can_import_every_namespace() =>
        Assert.Distinct(BuiltIn.Assemblies.SelectMany(assembly => assembly.GetExportedTypes()).Select(type => type.Name));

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
