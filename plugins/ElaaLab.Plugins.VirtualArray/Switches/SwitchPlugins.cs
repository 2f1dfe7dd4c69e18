namespace ElaaLab.Plugins.VirtualArray.Switches;

/// <summary>One switch as the selector.</summary>
/// <typeparam name="TOptions">The kind of switch.</typeparam>
internal abstract class SwitchPlugin<TOptions> : ISelectorPlugin<TOptions>
    where TOptions : SwitchOptions
{
    public DevicePlan Plan(TOptions options, Bench bench) => SwitchTree.Of(options, bench).Plan(bench);

    public Task<IElementSelector> OpenAsync(TOptions options, DeviceContext context, CancellationToken cancellation) =>
        SwitchTree.Of(options, context.Bench).OpenAsync(context, cancellation);
}

[Plugin("scpi-switch", "A switch or matrix that takes ROUT:CLOS (@channel), such as a Keysight 34980A or a Keithley S46.")]
internal sealed class ScpiSwitchPlugin : SwitchPlugin<ScpiSwitchOptions>;

[Plugin("mini-circuits", "A Mini-Circuits RC, ZTM or solid-state switch, over Telnet or HTTP.")]
internal sealed class MiniCircuitsPlugin : SwitchPlugin<MiniCircuitsOptions>;

[Plugin("serial-switch", "A home-made switch controller, driven by command templates.")]
internal sealed class SerialSwitchPlugin : SwitchPlugin<SerialSwitchOptions>;
