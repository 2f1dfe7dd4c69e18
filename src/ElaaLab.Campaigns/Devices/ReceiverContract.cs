namespace ElaaLab.Campaigns.Devices;

/// <summary>Checks that a receiver's plugin delivers what the campaign asks of it.</summary>
internal sealed class ReceiverContract(CampaignPlan plan)
{
    /// <summary>Checks a receiver that has just been opened.</summary>
    /// <param name="device">The receiver.</param>
    /// <param name="asked">The sweep that it was given.</param>
    /// <param name="header">What it reported when it was last open with that sweep, or null.</param>
    public void Check(IReceiver device, SweepSettings asked, RecordingHeader? header)
    {
        try
        {
            FrequencyGrid.Check(device.Frequencies);
        }
        catch (InputException error)
        {
            throw Broken($"reports a frequency axis that cannot be used. {error.Message.TrimEnd('.')}");
        }

        // A plugin that knows no segments sees only the start, the stop and the number of points.
        double OffFrom(double[] axis) => axis.Zip(device.Frequencies, (a, b) => Math.Abs(a - b)).Max();
        if (asked.Segments.Count > 1 && OffFrom(asked.Frequencies()) > 1 + (10 * OffFrom((asked with { Segments = [] }).Frequencies())))
        {
            throw Broken("sweeps evenly from the first frequency to the last, so it takes no 'segments'. Make each band a point");
        }

        if (device.Parameters.Count is 0 or > Journal.MaxParameters)
        {
            throw Broken($"has {device.Parameters.Count} parameters, and the limit is 1 to {Journal.MaxParameters}");
        }

        if (plan.Map.Channels > 1 && device is not IArrayReceiver)
        {
            throw Broken($"has {plan.Map.Channels} channels, but does not implement {nameof(IArrayReceiver)}");
        }

        if (header is not null
            && !(device.Frequencies.SequenceEqual(header.Frequencies) && device.Parameters.SequenceEqual(header.Parameters)))
        {
            throw Broken("came back with other frequencies or parameters than it had before");
        }
    }

    /// <summary>Copies of the sweeps of one call, since a plugin may fill the same arrays again.</summary>
    public IReadOnlyList<Sweep> Checked(IReadOnlyList<Sweep> sweeps, int elements, RecordingHeader header) => sweeps.Count == elements
        ? [.. sweeps.Select(sweep => Checked(sweep, header))]
        : throw Broken($"delivered {sweeps.Count} sweeps for {elements} elements");

    private Sweep Checked(Sweep sweep, RecordingHeader header) =>
        sweep.Traces.Count == header.Parameters.Count && sweep.Traces.All(trace => trace.Length == header.Frequencies.Count)
            ? sweep with { Traces = [.. sweep.Traces.Select(trace => trace.ToArray())] }
            : throw Broken($"did not deliver {header.Parameters.Count} trace(s) of {header.Frequencies.Count} points");

    private DeviceException Broken(string what) => new($"The receiver '{plan.Receiver.Name}' {what}.");
}
