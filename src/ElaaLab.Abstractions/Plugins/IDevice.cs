namespace ElaaLab.Plugins;

/// <summary>
/// An open device. The host makes one call at a time, and disposes of it on every exit and after every fault.
/// Disposal stops motion and turns RF off where it can, and gives up on a dead link within seconds.
/// </summary>
public interface IDevice : IAsyncDisposable
{
    /// <summary>What the device is and how it is set. It is stored with each recording.</summary>
    DeviceInfo Info { get; }
}
