using ElaaLab.Plugins;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

/// <summary>
/// A campaign's open devices. After a transient fault the device is opened afresh, which configures it again and leaves no late
/// reply to be mistaken for the next; then the element is selected again and the sweep repeated.
/// </summary>
internal sealed class DeviceSession : IAsyncDisposable
{
    private readonly Campaign campaign;
    private readonly DeviceSlot<IReceiver> receiver;
    private readonly DeviceSlot<IElementSelector>? selector;
    private ArrayElement? selected;
    private RecordingHeader? header;

    private DeviceSession(Campaign campaign, DeviceContext context)
    {
        this.campaign = campaign;
        receiver = new(campaign.Receiver, context, CheckReceiver);
        selector = campaign.Selector is null ? null : new(campaign.Selector, context, _ => { });
    }

    /// <summary>The bench as the devices report it: frequencies, parameters, identities and settings.</summary>
    public RecordingHeader Header => header ?? throw new InvalidOperationException("The devices are not open.");

    public ISimulation? Simulation { get; private set; }

    /// <summary>Whether the receiver takes several elements in one call.</summary>
    public bool MeasuresAtOnce { get; private set; }

    /// <summary>Is told of each sweep that had to be repeated.</summary>
    public Action<JournalNote> Repeated { get; set; } = _ => { };

    public static Task<DeviceSession> OpenAsync(Campaign campaign, IOperator person, Action<string> warn, CancellationToken cancellation) =>
        OpenAsync(campaign, new(campaign.Bench, person) { Warn = warn }, cancellation);

    public static async Task<DeviceSession> OpenAsync(Campaign campaign, DeviceContext context, CancellationToken cancellation)
    {
        var session = new DeviceSession(campaign, context);
        try
        {
            session.header = await session.RetryAsync(() => session.DescribeAsync(cancellation), context.Warn, cancellation);
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    /// <summary>Selects the request's element and takes a sweep of it.</summary>
    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        RetryAsync(
            () => SelectAndMeasureAsync(request, cancellation),
            note => Repeated(new(NoteKind.Event, note, [request.Element.Index])),
            cancellation);

    /// <summary>Takes several sweeps in one call, from a receiver that <see cref="MeasuresAtOnce"/>.</summary>
    public Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation) => RetryAsync(
        () => receiver.UseAsync(device => MeasureAllAsync(device, requests, cancellation), cancellation),
        note => Repeated(new(NoteKind.Event, note, [.. requests.Select(request => request.Element.Index)])),
        cancellation);

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(selector?.DisposeAsync().AsTask() ?? Task.CompletedTask, receiver.DisposeAsync().AsTask());

    private async Task<RecordingHeader> DescribeAsync(CancellationToken cancellation)
    {
        IReceiver opened = await receiver.UseAsync(Task.FromResult, cancellation);
        Dictionary<string, DeviceInfo> devices = new() { ["receiver"] = opened.Info };
        if (selector is not null)
        {
            devices["selector"] = await selector.UseAsync(device => Task.FromResult(device.Info), cancellation);
        }

        Simulation = opened as ISimulation;
        MeasuresAtOnce = opened is IArrayReceiver;
        return new(campaign.Bench.Array, [.. opened.Frequencies], campaign.Bench.Snapshots)
        {
            AbsoluteDelays = Simulation?.AbsoluteDelays ?? false,
            Parameters = [.. opened.Parameters],
            Devices = devices,
            Provenance = campaign.Provenance,
            Warnings = [.. Forecast.Aliasing(campaign), .. devices.Values.SelectMany(device => device.Warnings)],
        };
    }

    private async Task<Sweep> SelectAndMeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        if (selector is not null && selected != request.Element)
        {
            await selector.UseAsync(device => device.SelectAsync(request.Element, cancellation), cancellation);
            selected = request.Element;
        }

        Sweep sweep = await receiver.UseAsync(async device => Checked(await device.MeasureAsync(request, cancellation)), cancellation);
        if (selector is not null)
        {
            await selector.UseAsync(device => device.ConfirmAsync(request.Element, cancellation), cancellation);
        }

        return sweep;
    }

    private async Task<IReadOnlyList<Sweep>> MeasureAllAsync(
        IReceiver device, IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        IReadOnlyList<Sweep> sweeps = await ((IArrayReceiver)device).MeasureAsync(requests, cancellation);
        return sweeps.Count == requests.Count
            ? [.. sweeps.Select(Checked)]
            : throw Broken($"delivered {sweeps.Count} sweeps for {requests.Count} elements");
    }

    private async Task<T> RetryAsync<T>(Func<Task<T>> attempt, Action<string> note, CancellationToken cancellation)
    {
        for (int failures = 0; ; failures++)
        {
            try
            {
                return await attempt();
            }
            catch (DeviceException fault) when (fault.IsTransient)
            {
                // A device that has never answered is more likely misnamed than busy, so it gets only one more try.
                selected = null;
                if (failures >= (header is null ? Math.Min(1, campaign.File.Retries) : campaign.File.Retries))
                {
                    throw new DeviceException(
                        failures == 0 ? fault.Message : $"{fault.Message} Gave up after {failures + 1} attempts.", fault);
                }

                note($"Repeating after a fault. {fault.Message}");
                await Task.Delay(Pause(failures), cancellation);
            }
        }
    }

    /// <summary>None at first, then 0.25, 1, 4 and 16 s: long enough in all for a link to come back.</summary>
    private static TimeSpan Pause(int failures) => TimeSpan.FromSeconds(failures == 0 ? 0 : Math.Min(0.25 * Math.Pow(4, failures - 1), 16));

    private void CheckReceiver(IReceiver device)
    {
        try
        {
            FrequencyGrid.Check(device.Frequencies);
        }
        catch (InputException error)
        {
            throw Broken($"reports a frequency axis that cannot be used. {error.Message.TrimEnd('.')}");
        }

        if (device.Parameters.Count is 0 or > Journal.MaxParameters)
        {
            throw Broken($"has {device.Parameters.Count} parameters, and the limit is 1 to {Journal.MaxParameters}");
        }

        if (header is not null
            && !(device.Frequencies.SequenceEqual(header.Frequencies) && device.Parameters.SequenceEqual(header.Parameters)))
        {
            throw Broken("came back with other frequencies or parameters than it had before");
        }
    }

    private Sweep Checked(Sweep sweep) =>
        sweep.Traces.Count == Header.Parameters.Count && sweep.Traces.All(trace => trace.Length == Header.Frequencies.Count)
            ? sweep
            : throw Broken($"did not deliver {Header.Parameters.Count} trace(s) of {Header.Frequencies.Count} points");

    private DeviceException Broken(string what) => new($"The receiver '{campaign.Receiver.Name}' {what}.");
}
