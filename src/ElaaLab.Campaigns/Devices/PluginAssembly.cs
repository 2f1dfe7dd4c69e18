using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ElaaLab.Campaigns.Devices;

/// <summary>Loads the plugin classes of one file. Its metadata is read first, so that no other library is ever loaded or run.</summary>
internal static class PluginAssembly
{
    public static IEnumerable<Type> Classes(string path)
    {
        if (ContractUsedBy(path) is not { } wanted)
        {
            return [];
        }

        Version offered = PluginLoadContext.Contract.Version!;
        return wanted.Major != offered.Major || wanted.Minor > offered.Minor
            ? throw new NotSupportedException(
                $"It was built for version {wanted.ToString(2)} of the plugin contract, "
                + $"and this ElaaLab has version {offered.ToString(2)}.")
            : new PluginLoadContext(path).LoadFromAssemblyPath(path).GetTypes()
                .Where(type => type.GetCustomAttribute<PluginAttribute>() is not null);
    }

    /// <summary>The version of the contract, if the file declares a plugin.</summary>
    private static Version? ContractUsedBy(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        if (!file.HasMetadata)
        {
            return null;
        }

        MetadataReader metadata = file.GetMetadataReader();
        return (from type in metadata.TypeReferences.Select(metadata.GetTypeReference)
                where metadata.StringComparer.Equals(type.Name, nameof(PluginAttribute))
                    && type.ResolutionScope.Kind == HandleKind.AssemblyReference
                let source = metadata.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope)
                where metadata.StringComparer.Equals(source.Name, PluginLoadContext.Contract.Name!)
                select source.Version).FirstOrDefault();
    }
}
