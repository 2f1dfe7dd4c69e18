using System.Reflection;

namespace ElaaLab.Campaigns.Devices;

/// <summary>A loaded plugin, whose options type the host knows only at run time.</summary>
internal abstract class Plugin(Type implementation, Type options, string role)
{
    public PluginInfo Info { get; } = new(implementation, options, role);

    public string Name => Info.Name;

    public string Role => Info.Role;

    public object Bind(YamlMap lines) => lines.Without("plugin").Bind(Info.OptionsType, $"{this}");

    public override string ToString() => $"the {Role} '{Name}'";

    public static string RoleOf<TDevice>() => typeof(TDevice) == typeof(IReceiver) ? "receiver" : "selector";

    public static Plugin From(object instance)
    {
        Type contract = instance.GetType().GetInterfaces()
            .FirstOrDefault(i => i.IsGenericType && i.GetGenericTypeDefinition() == typeof(IDevicePlugin<,>))
            ?? throw new NotSupportedException($"{instance.GetType().Name} implements neither IReceiverPlugin nor ISelectorPlugin.");
        return (Plugin)typeof(Plugin<,>).MakeGenericType(contract.GenericTypeArguments).GetConstructors()[0]
            .Invoke(BindingFlags.DoNotWrapExceptions, null, [instance], null);
    }
}

internal abstract class Plugin<TDevice>(Type implementation, Type options) : Plugin(implementation, options, RoleOf<TDevice>())
{
    /// <summary>Binds and checks the device's lines of a campaign.</summary>
    public abstract ConfiguredDevice<TDevice> Configure(YamlMap lines, Bench bench);
}

internal sealed class Plugin<TOptions, TDevice>(IDevicePlugin<TOptions, TDevice> plugin)
    : Plugin<TDevice>(plugin.GetType(), typeof(TOptions))
    where TOptions : class
    where TDevice : IDevice
{
    public override ConfiguredDevice<TDevice> Configure(YamlMap lines, Bench bench)
    {
        var options = (TOptions)Bind(lines);
        try
        {
            return new(
                this, options, bench, other => plugin.Plan(options, other), (context, abort) => plugin.OpenAsync(options, context, abort));
        }
        catch (Exception error)
        {
            throw lines.Error(
                error is InputException ? error.Message : $"The plugin '{Name}' failed to check its options: {error.Message}");
        }
    }
}

/// <summary>A device that has passed its plugin's checks, and can be opened any number of times.</summary>
internal sealed record ConfiguredDevice<TDevice>(
    Plugin Plugin, object Options, Bench Bench, Func<Bench, DevicePlan> PlanFor,
    Func<DeviceContext, CancellationToken, Task<TDevice>> OpenAsync)
{
    public DevicePlan Plan { get; } = PlanFor(Bench);

    public string Name => Plugin.Name;

    public string Role => Plugin.Role;
}
