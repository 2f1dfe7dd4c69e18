using ElaaLab.Plugins;

namespace ElaaLab.Campaigns;

/// <summary>
/// Holds one device: opens it when it is needed, closes it after a fault, and words whatever its plugin throws as a device's failure.
/// </summary>
internal sealed class DeviceSlot<TDevice>(
    ConfiguredDevice<TDevice> configured, DeviceContext context, Action<TDevice> check) : IAsyncDisposable
    where TDevice : class, IDevice
{
    /// <summary>How long a plugin gets to notice cancellation, and to close.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    private int openings;

    /// <summary>Null while it is closed.</summary>
    public TDevice? Device { get; private set; }

    public Task UseAsync(Func<TDevice, Task> action, CancellationToken cancellation) => UseAsync(
        async device =>
        {
            await action(device);
            return true;
        },
        cancellation);

    public async Task<T> UseAsync<T>(Func<TDevice, Task<T>> action, CancellationToken cancellation)
    {
        using var abandon = new CancellationTokenSource();
        await using var countdown = cancellation.Register(() => abandon.CancelAfter(Grace));
        try
        {
            if (Device is null)
            {
                Device = await configured.OpenAsync(context with { Reconnections = openings }, cancellation).WaitAsync(abandon.Token);
                openings++;
                check(Device);
            }

            return await action(Device).WaitAsync(abandon.Token);
        }
        catch (Exception error)
        {
            await DisposeAsync();
            cancellation.ThrowIfCancellationRequested();
            if (error is DeviceException or InputException)
            {
                throw;
            }

            throw new DeviceException($"The {configured.Role} '{configured.Name}' failed: {error.Message}", error)
            {
                IsTransient = error is IOException or TimeoutException,
            };
        }
    }

    public async ValueTask DisposeAsync()
    {
        (TDevice? closing, Device) = (Device, null);
        try
        {
            await (closing?.DisposeAsync().AsTask().WaitAsync(Grace) ?? Task.CompletedTask);
        }
        catch (Exception error)
        {
            context.Warn($"The {configured.Role} '{configured.Name}' did not close cleanly: {error.Message}");
        }
    }
}
