using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;

namespace ElaaLab.Cli.Tests.Campaigns;

public sealed class PluginLoadingTests : IDisposable
{
    private static readonly string Simulated =
        Path.Join(AppContext.BaseDirectory, "plugins/ElaaLab.Plugins.Simulated/ElaaLab.Plugins.Simulated.dll");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_plugin_has_its_own_load_context_and_the_host_references_none()
    {
        var assemblies = BuiltIn.PluginAssemblies.ToList();

        Assert.Equal(4, assemblies.Count);
        Assert.Distinct(assemblies.Select(AssemblyLoadContext.GetLoadContext).Append(AssemblyLoadContext.Default));
        Assert.DoesNotContain(
            typeof(CommandLine).Assembly.GetReferencedAssemblies(),
            name => name.Name!.StartsWith("ElaaLab.Plugins", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Broken_incompatible_and_duplicate_plugins_are_named_and_skipped()
    {
        folder.Write("junk/Junk.dll", "not an assembly");
        File.WriteAllBytes(folder["Future.dll"], WithContractVersion(File.ReadAllBytes(Simulated), major: 9));
        File.Copy(Simulated, folder["Copy.dll"]);

        ProcessResult result = await Tool.RunAsync("devices", "samples/rail.yaml", "--plugins", folder.Path);

        Assert.Contains("selector: ElaaLab,simulated rail", result.Succeeded());
        Assert.Contains("Junk.dll: It is not a .NET assembly", result.Error);
        Assert.Contains("Future.dll: It was built for version 9.1 of the plugin contract", result.Error);
        Assert.Contains("Copy.dll: The name 'simulated' is taken", result.Error);
    }

    [Fact]
    public async Task A_plugin_that_was_compiled_against_version_1_0_runs()
    {
        ProcessResult result = await Tool.RunAsync(
            "run", "samples/plugin/echo.yaml", "--plugins", "tests/ElaaLab.Cli.Tests/Formats/plugin-1.0", "--out", folder["out"]);

        Assert.Matches(@"1 +user .* 2\.000 m", result.Succeeded());
    }

    private static byte[] WithContractVersion(byte[] assembly, byte major)
    {
        using var file = new PEReader(new MemoryStream([.. assembly]));
        MetadataReader metadata = file.GetMetadataReader();
        var contract = metadata.AssemblyReferences.Single(handle =>
            metadata.GetString(metadata.GetAssemblyReference(handle).Name) == "ElaaLab.Abstractions");
        int row = (MetadataTokens.GetRowNumber(contract) - 1) * metadata.GetTableRowSize(TableIndex.AssemblyRef);
        assembly[file.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(TableIndex.AssemblyRef) + row] = major;
        return assembly;
    }
}
