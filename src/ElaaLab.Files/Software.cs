using System.Reflection;

namespace ElaaLab.Files;

/// <summary>The software that files and reports name as their maker.</summary>
public static class Software
{
    /// <summary>A text such as <c>ElaaLab 1.0.0</c>.</summary>
    public static string NameAndVersion { get; } =
        $"ElaaLab {typeof(Software).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion}";
}
