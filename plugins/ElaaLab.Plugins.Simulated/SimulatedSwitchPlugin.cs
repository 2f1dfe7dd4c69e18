namespace ElaaLab.Plugins.Simulated;

internal sealed record SimulatedSwitchOptions
{
    [Description("How long a port takes to settle, in real time.")]
    public TimeSpan Settle { get; init; }
}

[Plugin("simulated-switch", "A switch in front of the simulated receiver.")]
internal sealed class SimulatedSwitchPlugin : ISelectorPlugin<SimulatedSwitchOptions>
{
    public DevicePlan Plan(SimulatedSwitchOptions options, Bench bench) => new() { TimePerStep = options.Settle, Switches = true };

    public Task<IElementSelector> OpenAsync(SimulatedSwitchOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IElementSelector>(new SimulatedSelector("switch", _ => options.Settle));
}
