namespace ElaaLab.Plugins;

/// <summary>Puts one array element in front of the receiver: a switch, a rail, a turntable.</summary>
public interface IElementSelector : IDevice
{
    /// <summary>Completes once the element has settled. Throws <see cref="DeviceException"/> if it did not.</summary>
    Task SelectAsync(ArrayElement element, CancellationToken cancellation);

    /// <summary>
    /// Called after each sweep, before it is stored. Throws <see cref="DeviceException"/> if the element may not have
    /// stayed selected, as when a stage was reset meanwhile; the host then discards that sweep.
    /// </summary>
    Task ConfirmAsync(ArrayElement element, CancellationToken cancellation) => Task.CompletedTask;
}
