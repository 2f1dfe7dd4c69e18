namespace ElaaLab.Plugins;

/// <summary>
/// Names a class that implements <see cref="IReceiverPlugin{TOptions}"/> or <see cref="ISelectorPlugin{TOptions}"/>.
/// Its constructor may ask for an <c>ILogger</c>, and for any service of the host.
/// </summary>
/// <param name="name">What a campaign file writes after <c>plugin:</c>.</param>
/// <param name="description">One line for <c>elaalab devices</c>.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PluginAttribute(string name, string description) : Attribute
{
    /// <summary>What a campaign file writes after <c>plugin:</c>.</summary>
    public string Name { get; } = name;

    /// <summary>One line for <c>elaalab devices</c>.</summary>
    public string Description { get; } = description;
}
