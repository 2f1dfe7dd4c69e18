namespace ElaaLab.Plugins;

/// <summary>What a device is and how it is set.</summary>
/// <param name="Identity">Maker, model and serial number, as the device states them.</param>
public sealed record DeviceInfo(string Identity)
{
    /// <summary>
    /// The settings as read back from the device, in the invariant culture and SI units. Receivers use the keys
    /// <c>if_bandwidth_hz</c>, <c>power_dbm</c> and <c>averages</c> where they apply.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>What limits the worth of the data, such as an array that is not coherent.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
