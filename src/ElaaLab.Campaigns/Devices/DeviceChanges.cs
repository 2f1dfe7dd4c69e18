namespace ElaaLab.Campaigns.Devices;

/// <summary>Compares a device, when it is opened again, with the one that took the sweeps so far.</summary>
internal static class DeviceChanges
{
    public static IEnumerable<MeasurementWarning> Between(RecordingHeader before, RecordingHeader now) =>
        now.Devices.SelectMany(device => Between(device.Key, before.Devices.GetValueOrDefault(device.Key, device.Value), device.Value));

    private static IEnumerable<MeasurementWarning> Between(string role, DeviceInfo before, DeviceInfo now)
    {
        IEnumerable<string> changes = before.Identity != now.Identity
            ? [$"The run went on with another {role}: {now.Identity} in place of {before.Identity}."]
            : from setting in now.Settings
              let earlier = before.Settings.GetValueOrDefault(setting.Key, setting.Value)
              where earlier != setting.Value && !setting.Key.Contains("timeout", StringComparison.Ordinal)
              select $"The run went on with the {role}'s {setting.Key} at {setting.Value} in place of {earlier}.";
        return changes.Select(text => Warnings.Now(WarningCodes.DeviceChanged, text))
            .Concat(now.Warnings.Except(before.Warnings).Select(text => Warnings.Now(WarningCodes.Device, text)));
    }
}
