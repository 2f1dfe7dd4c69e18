namespace ElaaLab;

/// <summary>A device did not do what it was asked. The message is for the user, and names the device.</summary>
/// <param name="message">What went wrong and what to do.</param>
/// <param name="cause">The failure that revealed it.</param>
public sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>
    /// Whether a fresh connection may cure it, as after a timeout or a dropped link. The host then disposes of the device,
    /// opens it again and repeats the sweep, a bounded number of times. Otherwise the run stops, and can be resumed.
    /// </summary>
    public bool IsTransient { get; init; }
}
