namespace ElaaLab.Files.Yaml;

/// <summary>
/// A section whose keys are known only later. Binding passes its lines to a constructor that takes a <see cref="YamlMap"/>.
/// </summary>
public interface IYamlSection
{
    /// <summary>Its lines, unbound.</summary>
    YamlMap Lines { get; }
}
