namespace ElaaLab.Campaigns.Devices;

/// <summary>A selector, and what it has selected.</summary>
/// <param name="role">Its name among a recording's devices.</param>
/// <param name="plan">What its plugin says of it.</param>
/// <param name="slot">The device.</param>
internal sealed class SelectorSlot(string role, DevicePlan plan, DeviceSlot<IElementSelector> slot)
{
    public string Role => role;

    public DeviceSlot<IElementSelector> Device => slot;

    /// <summary>Whether it is a stage that could not be opened.</summary>
    public bool IsAbsentStage => !plan.Switches && slot.FailedToOpen;

    /// <summary>Null if that is not known, as after a fault.</summary>
    public ArrayElement? Selected { get; set; }

    public async Task SelectAsync(ArrayElement element, CancellationToken cancellation)
    {
        if (Selected != element)
        {
            await slot.UseAsync((device, abort) => device.SelectAsync(element, abort), cancellation);
            Selected = element;
        }
    }

    public Task ConfirmAsync(CancellationToken cancellation) =>
        Selected is { } element ? slot.UseAsync((device, abort) => device.ConfirmAsync(element, abort), cancellation) : Task.CompletedTask;
}
