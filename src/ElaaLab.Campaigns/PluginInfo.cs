using System.Reflection;

namespace ElaaLab.Campaigns;

/// <summary>A plugin that campaigns can name.</summary>
public sealed class PluginInfo
{
    internal PluginInfo(Type implementation, Type options, string role)
    {
        PluginAttribute attribute = implementation.GetCustomAttribute<PluginAttribute>()
            ?? throw new NotSupportedException($"{implementation.Name} needs the attribute [Plugin(name, description)].");
        (Name, Description, Role, Implementation, OptionsType) = (attribute.Name, attribute.Description, role, implementation, options);
        Options = YamlProperty.Of(options);
    }

    /// <summary>What a campaign writes after <c>plugin:</c>.</summary>
    public string Name { get; }

    /// <summary>What it drives, in one line.</summary>
    public string Description { get; }

    /// <summary>The campaign's key that it can fill: <c>receiver</c> or <c>selector</c>.</summary>
    public string Role { get; }

    /// <summary>The keys that it takes.</summary>
    public IReadOnlyList<YamlProperty> Options { get; }

    internal Type Implementation { get; }

    internal Type OptionsType { get; }
}
