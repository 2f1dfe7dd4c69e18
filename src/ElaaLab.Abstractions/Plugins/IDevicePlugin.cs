namespace ElaaLab.Plugins;

/// <summary>Checks and opens one kind of device.</summary>
/// <typeparam name="TOptions">
/// The device's lines of the campaign file. A property <c>SettleTime</c> is the key <c>settle_time</c>. The host enforces
/// <c>required</c> members, <see cref="UnitAttribute"/>, data annotations and <c>IValidatableObject</c>, and lists each
/// property's <c>DescriptionAttribute</c>.
/// </typeparam>
/// <typeparam name="TDevice">What the plugin opens.</typeparam>
public interface IDevicePlugin<in TOptions, TDevice>
    where TOptions : class
    where TDevice : IDevice
{
    /// <summary>Checks the options against the bench without touching a device. It runs before any device is opened.</summary>
    /// <exception cref="InputException">The bench cannot work, as when an element lies beyond a rail's travel.</exception>
    DevicePlan Plan(TOptions options, Bench bench) => new();

    /// <summary>Connects and configures. On failure it leaves nothing open.</summary>
    /// <exception cref="DeviceException">The device cannot be reached or refuses its settings.</exception>
    Task<TDevice> OpenAsync(TOptions options, DeviceContext context, CancellationToken cancellation);
}

/// <summary>A plugin for a campaign's <c>receiver</c>.</summary>
/// <typeparam name="TOptions">The receiver's lines of the campaign file.</typeparam>
public interface IReceiverPlugin<in TOptions> : IDevicePlugin<TOptions, IReceiver>
    where TOptions : class;

/// <summary>A plugin for a campaign's <c>selector</c>, or for that of its <c>transmitter</c>.</summary>
/// <typeparam name="TOptions">The selector's lines of the campaign file.</typeparam>
public interface ISelectorPlugin<in TOptions> : IDevicePlugin<TOptions, IElementSelector>
    where TOptions : class;
