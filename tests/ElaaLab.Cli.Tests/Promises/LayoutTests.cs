using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace ElaaLab.Cli.Tests.Promises;

/// <summary>Holds the projects to the picture in docs/development.md.</summary>
public sealed partial class LayoutTests
{
    [Fact]
    public void Every_project_is_in_the_picture_and_references_only_rows_below_its_own()
    {
        string picture = File.ReadAllText(Repository.PathTo("docs/development.md")).Split("```")[1];
        var rows = picture.Split('\n').Index()
            .SelectMany(row => ProjectName().Matches(row.Item.Split('|')[0]), (row, name) => (Name: name.Value, Row: row.Index))
            .ToDictionary(project => project.Name, project => project.Row);
        int RowOf(string project) => rows[project.StartsWith("Plugins.", StringComparison.Ordinal) ? "Plugins" : project];

        Assert.Equal(rows.Keys.Order(), Projects().Keys.Select(project => project.Split('.')[0]).Distinct().Order());
        Assert.All(Projects(), project => Assert.DoesNotContain(project.Value, reference => RowOf(reference) <= RowOf(project.Key)));
    }

    [Theory]
    [InlineData("Campaigns", "Estimation Methods Priors Reports Plotting Analysis Live Simulation")]
    [InlineData("Studies", "Campaigns")]
    [InlineData("Estimation", "Files Recordings Simulation")]
    [InlineData("Recordings", "Formats")]
    public void A_project_does_not_reach_what_it_must_not_know(string project, string unknown)
    {
        Dictionary<string, string[]> projects = Projects();
        IEnumerable<string> Reached(string from) => projects[from].SelectMany(next => Reached(next).Append(next));

        Assert.Empty(Reached(project).Intersect(unknown.Split(' ')));
    }

    [Fact]
    public void Only_tests_see_internals() =>
        Assert.All(
            BuiltIn.Assemblies.SelectMany(assembly => assembly.GetCustomAttributes<InternalsVisibleToAttribute>()),
            friend => Assert.EndsWith(".Tests", friend.AssemblyName));

    [Fact]
    public void Every_rename_and_delete_goes_through_PatientFiles() => Assert.Equal(
        ["PatientFiles.cs"],
        Folders().SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Where(file => RenameOrDelete().IsMatch(File.ReadAllText(file))).Select(Path.GetFileName));

    private static IEnumerable<string> Folders() =>
        new[] { "src", "calibration", "plugins" }.SelectMany(top => Directory.GetDirectories(Repository.PathTo(top)));

    private static Dictionary<string, string[]> Projects()
    {
        static string Name(string path) => Path.GetFileNameWithoutExtension(path)["ElaaLab.".Length..];

        // The wildcard bundles the plugins' files, and is no reference to their types.
        return Folders().SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
            .ToDictionary(Name, file => XDocument.Load(file).Descendants("ProjectReference")
                .Select(item => (string)item.Attribute("Include")!).Where(path => !path.Contains('*')).Select(Name).ToArray());
    }

    [GeneratedRegex("[A-Z][A-Za-z0-9]+")]
    private static partial Regex ProjectName();

    [GeneratedRegex(@"\b(File|Directory)\.(Move|Replace|Delete)\b|\.Delete\((recursive|true|\))")]
    private static partial Regex RenameOrDelete();
}
