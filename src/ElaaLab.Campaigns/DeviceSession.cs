using System.Collections.Concurrent;
using ElaaLab.Calibration;

namespace ElaaLab.Campaigns;

/// <summary>
/// A campaign's open devices. After a transient fault the device is opened afresh, which configures it again and leaves no late
/// reply to be mistaken for the next; then the element is selected again and the sweep repeated.
/// </summary>
public sealed class DeviceSession : IStandardsBench, IAsyncDisposable
{
    private readonly CampaignPlan plan;
    private readonly IOperator person;
    private readonly Action<MeasurementWarning> warn;
    private readonly DeviceContext context;
    private readonly ReceiverContract contract;
    private readonly SelectorSlot? selector, transmitter;
    private readonly ConcurrentQueue<MeasurementWarning> changes = new();
    private readonly ConcurrentQueue<string> remarks = new();
    private readonly ConcurrentDictionary<string, bool> told = new();
    private readonly List<MeasurementWarning> atOpening = [];
    private readonly CancellationToken stopping;
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RecordingHeader? header;
    private DeviceSlot<IReceiver> receiver;
    private ReceiverSetup setup;
    private ArrayElement? place;
    private bool answered, disposed;

    /// <summary>Touches no device yet. <paramref name="warn"/> hears of each fault, and once of whatever the plugins warn of.</summary>
    internal DeviceSession(
        CampaignPlan plan, IOperator person, Action<MeasurementWarning> warn, bool resumed = false, CancellationToken stopping = default)
    {
        (this.plan, this.person, this.warn, this.stopping) = (plan, person, warn, stopping);
        contract = new(plan);
        context = new(plan.Bench, person)
        {
            Resumed = resumed,
            Warn = text =>
            {
                remarks.Enqueue(text);
                if (told.TryAdd(text, true))
                {
                    warn(Warnings.Now(WarningCodes.Device, text));
                }
            },
        };
        SelectorSlot? Slot(string role, ConfiguredDevice<IElementSelector>? device) => device is null ? null : new(role, device.Plan, new(
            device, context with { Remembered = new Dictionary<string, string?>() }, plan.Campaign.DeviceTimeout,
            opened => NoteChanges(role, opened)));
        (selector, transmitter) = (Slot("selector", plan.Selector), Slot("transmitter", plan.Transmitter));
        (setup, place) = (plan.Setup, plan.PointPlans[0].Transmitter);
        receiver = new(setup.Receiver, context, plan.Campaign.DeviceTimeout, CheckReceiver);
    }

    /// <summary>The bench as the devices last reported it: frequencies, parameters, identities and settings.</summary>
    public RecordingHeader Header => header ?? throw new InvalidOperationException("The devices are not open.");

    IOperator IStandardsBench.Person => new StoppableOperator(person, stopping);

    IReadOnlyList<string> IStandardsBench.Setups => CampaignChanges.Setups(plan);

    /// <summary>Whether the receiver takes several elements in one call.</summary>
    internal bool MeasuresAtOnce { get; private set; }

    /// <summary>The selector's stop, or null if that is not known.</summary>
    internal ArrayElement? Selected => selector?.Selected;

    /// <summary>Whether the last call succeeded only after more faults than the campaign's <c>retries</c> allow.</summary>
    internal bool WaitedOutOutage { get; private set; }

    /// <summary>Completes once it has been disposed of.</summary>
    internal Task Closed => closed.Task;

    /// <summary>The device that is being waited for, if any.</summary>
    internal string? Busy => receiver.Busy ?? selector?.Device.Busy ?? transmitter?.Device.Busy;

    /// <summary>Is given what belongs in the recording: each repeat, and each warning about a sweep that was kept.</summary>
    internal Action<string, IReadOnlyList<int>> RecordEvent { get; set; } = (_, _) => { };

    internal Action<MeasurementWarning> RecordWarning { get; set; } = _ => { };

    private IEnumerable<SelectorSlot> Selectors => new[] { selector, transmitter }.OfType<SelectorSlot>();

    /// <summary>
    /// Opens the devices, with the receiver set as a point or else the campaign asks. If they are open, only a receiver that was set
    /// otherwise is opened afresh.
    /// </summary>
    internal async Task OpenAsync(CancellationToken cancellation, PointPlan? point = null)
    {
        place = point?.Transmitter ?? place;
        if (point is not null && point.Setup != setup)
        {
            await receiver.CloseAsync().WaitAsync(cancellation);
            (setup, header) = (point.Setup, null);
            receiver = new(setup.Receiver, context, plan.Campaign.DeviceTimeout, CheckReceiver);
            atOpening.Clear();
        }

        if (header is null)
        {
            RecordWarning = atOpening.Add;
            RecordingHeader opened = await RetryAsync(DescribeAsync, [], cancellation);
            (header, RecordWarning, answered) = (With(opened, opened.Devices), _ => { }, true);
        }
    }

    /// <summary>Puts the transmitter, if there is one, where the point that was opened has it.</summary>
    internal Task PlaceTransmitterAsync(CancellationToken cancellation) => RetryAsync(
        async token =>
        {
            await SelectTransmitterAsync(token);
            return true;
        },
        [], cancellation);

    /// <summary>The paths of a simulated receiver at a point, and none for a real one.</summary>
    internal Task<IReadOnlyList<PathTruth>> TruthAtAsync(int point, CancellationToken cancellation) =>
        receiver.UseAsync((device, _) => Task.FromResult((device as ISimulation)?.TruthAt(point) ?? []), cancellation);

    /// <summary>Selects the request's element and takes a sweep of it, on the channel that the campaign gives that element.</summary>
    /// <exception cref="DeviceException">A device failed, and repeating did not help.</exception>
    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation = default)
    {
        async Task<Sweep> OneAsync() =>
            (await MeasureAsync([request with { Channel = plan.Map.ChannelOf(request.Element.Index) }], cancellation))[0];
        return (uint)request.Element.Index < plan.Bench.Array.Count
            ? OneAsync()
            : throw new ArgumentOutOfRangeException(nameof(request), $"The array has {plan.Bench.Array.Count} elements.");
    }

    /// <summary>Takes the sweeps of one stop in one call. Several need a receiver that <see cref="MeasuresAtOnce"/>.</summary>
    internal Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation) =>
        RetryAsync(token => SelectAndMeasureAsync(requests, token), [.. requests.Select(request => request.Element.Index)], cancellation);

    /// <summary>Closes the devices side by side, so that none waits for another.</summary>
    public async ValueTask DisposeAsync()
    {
        disposed = true;
        await Task.WhenAll([.. Selectors.Select(one => one.Device.CloseAsync()), receiver.CloseAsync()]);
        closed.TrySetResult();
    }

    private async Task<RecordingHeader> DescribeAsync(CancellationToken cancellation)
    {
        Dictionary<string, DeviceInfo> devices = [];
        RecordingHeader bench = await receiver.UseAsync(
            (device, _) =>
            {
                (devices["receiver"], MeasuresAtOnce) = (device.Info, device is IArrayReceiver);
                return Task.FromResult(new RecordingHeader(plan.Bench.Array, [.. device.Frequencies], setup.Bench.Snapshots)
                {
                    AbsoluteDelays = device is ISimulation { AbsoluteDelays: true },
                    Parameters = [.. device.Parameters],
                });
            },
            cancellation);
        foreach (SelectorSlot one in Selectors)
        {
            devices[one.Role] = await one.Device.UseAsync((device, _) => Task.FromResult(device.Info), cancellation);
        }

        KeyValuePair<string, string>[] wiring = plan.Map.Channels > 1 ? [new("channels", plan.Map.Describe(devices["receiver"]))] : [];
        return bench with { Devices = devices, Provenance = plan.Provenance.Concat(wiring).ToDictionary() };
    }

    private RecordingHeader With(RecordingHeader bench, IReadOnlyDictionary<string, DeviceInfo> devices)
    {
        var warnings = devices.Values.SelectMany(device => device.Warnings).Select(text => Warnings.Now(WarningCodes.Device, text));
        return bench with { Devices = devices, WarningDetails = [.. Forecast.Aliasing(setup.Bench), .. warnings, .. atOpening] };
    }

    private Task SelectTransmitterAsync(CancellationToken cancellation) =>
        transmitter?.SelectAsync(place!.Value, cancellation) ?? Task.CompletedTask;

    private async Task<IReadOnlyList<Sweep>> SelectAndMeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        ArrayElement element = requests[0].Element;
        ArrayElement stop = plan.Map.Channels == 1 ? element : plan.Map.Stops[plan.Map.StopOf(element.Index)];
        await SelectTransmitterAsync(cancellation);
        await (selector?.SelectAsync(stop, cancellation) ?? Task.CompletedTask);
        IReadOnlyList<Sweep> sweeps = await receiver.UseAsync((device, abort) => MeasureAllAsync(device, requests, abort), cancellation);
        foreach (SelectorSlot one in Selectors)
        {
            await one.ConfirmAsync(cancellation);
        }

        return sweeps;
    }

    private async Task<IReadOnlyList<Sweep>> MeasureAllAsync(
        IReceiver device, IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        IReadOnlyList<Sweep> sweeps = requests is [var one]
            ? [await device.MeasureAsync(one, cancellation)]
            : await ((IArrayReceiver)device).MeasureAsync(requests, cancellation);
        return contract.Checked(sweeps, requests.Count, Header);
    }

    private async Task<T> RetryAsync<T>(Func<CancellationToken, Task<T>> attempt, int[] elements, CancellationToken asked)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(asked, stopping);
        CancellationToken cancellation = either.Token;
        var retries = new Retries(plan.Campaign, answered);
        while (true)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                ObjectDisposedException.ThrowIf(disposed, this);
                T result = await attempt(cancellation);
                RecordWarnings(elements);
                WaitedOutOutage = retries.IsOutage;
                return result;
            }
            catch (DeviceException fault) when (fault.IsTransient)
            {
                Selectors.ToList().ForEach(one => one.Selected = null);
                TimeSpan pause = retries.After(fault, ofStage: Selectors.Any(one => one.IsAbsentStage));
                MeasurementWarning repeat = Warnings.Now(WarningCodes.Retry, $"Repeating after a fault. {fault.Message}", elements);
                RecordEvent(repeat.Text, elements);
                warn(repeat);
                await Task.WhenAll([Task.Delay(pause, cancellation), receiver.Closed, .. Selectors.Select(one => one.Device.Closed)])
                    .WaitAsync(cancellation);

                // They were about a sweep that is not kept, or about closing.
                remarks.Clear();
            }
        }
    }

    private void RecordWarnings(int[] elements)
    {
        while (changes.TryDequeue(out MeasurementWarning? change))
        {
            RecordWarning(change);
            warn(change);
        }

        while (remarks.TryDequeue(out string? text))
        {
            RecordWarning(Warnings.Now(WarningCodes.Device, text, elements));
        }
    }

    private void NoteChanges(string role, IDevice device)
    {
        if (header is { } before)
        {
            header = With(before, new Dictionary<string, DeviceInfo>(before.Devices) { [role] = device.Info });
            DeviceChanges.Between(before, header).ToList().ForEach(changes.Enqueue);
        }
    }

    private void CheckReceiver(IReceiver device)
    {
        contract.Check(device, setup.Bench.Sweep, header);
        NoteChanges("receiver", device);
    }

    private sealed class StoppableOperator(IOperator person, CancellationToken stopping) : IOperator
    {
        public bool Unattended => person.Unattended;

        public Task PromptAsync(string instruction, CancellationToken cancellation) =>
            person.PromptAsync(instruction, cancellation).WaitAsync(stopping);
    }
}
