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
    private readonly DeviceSlot<IReceiver> receiver;
    private readonly DeviceSlot<IElementSelector>? selector;
    private readonly ConcurrentQueue<MeasurementWarning> changes = new();
    private readonly ConcurrentQueue<string> remarks = new();
    private readonly ConcurrentDictionary<string, bool> told = new();
    private readonly List<MeasurementWarning> atOpening = [];
    private readonly CancellationToken stopping;
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RecordingHeader? header;
    private bool disposed;

    /// <summary>Touches no device yet. <paramref name="warn"/> hears of each fault, and once of whatever the plugins warn of.</summary>
    internal DeviceSession(
        CampaignPlan plan, IOperator person, Action<MeasurementWarning> warn, bool resumed = false, CancellationToken stopping = default)
    {
        (this.plan, this.person, this.warn, this.stopping) = (plan, person, warn, stopping);
        var context = new DeviceContext(plan.Bench, person)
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
        receiver = new(plan.Receiver, context, plan.Campaign.DeviceTimeout, CheckReceiver);
        selector = plan.Selector is null
            ? null
            : new(plan.Selector, context, plan.Campaign.DeviceTimeout, device => NoteChanges("selector", device));
    }

    /// <summary>The bench as the devices last reported it: frequencies, parameters, identities and settings.</summary>
    public RecordingHeader Header => header ?? throw new InvalidOperationException("The devices are not open.");

    IOperator IStandardsBench.Person => new StoppableOperator(person, stopping);

    IReadOnlyList<string> IStandardsBench.Setups => CampaignChanges.Setups(plan);

    /// <summary>Whether the receiver takes several elements in one call.</summary>
    internal bool MeasuresAtOnce { get; private set; }

    /// <summary>The element in front of the receiver, or null if that is not known.</summary>
    internal ArrayElement? Selected { get; private set; }

    /// <summary>Completes once it has been disposed of.</summary>
    internal Task Closed => closed.Task;

    /// <summary>The device that is being waited for, if any.</summary>
    internal string? Busy => receiver.Busy ?? selector?.Busy;

    /// <summary>Is given what belongs in the recording: each repeat, and each warning about a sweep that was kept.</summary>
    internal Action<string, IReadOnlyList<int>> RecordEvent { get; set; } = (_, _) => { };

    internal Action<MeasurementWarning> RecordWarning { get; set; } = _ => { };

    internal async Task OpenAsync(CancellationToken cancellation)
    {
        RecordWarning = atOpening.Add;
        RecordingHeader opened = await RetryAsync(DescribeAsync, [], cancellation);
        (header, RecordWarning) = (With(opened, opened.Devices), _ => { });
    }

    /// <summary>The paths of a simulated receiver at a point, and none for a real one.</summary>
    internal Task<IReadOnlyList<PathTruth>> TruthAtAsync(int point, CancellationToken cancellation) =>
        receiver.UseAsync((device, _) => Task.FromResult((device as ISimulation)?.TruthAt(point) ?? []), cancellation);

    /// <summary>Selects the request's element and takes a sweep of it.</summary>
    /// <exception cref="DeviceException">A device failed, and repeating did not help.</exception>
    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation = default) =>
        (uint)request.Element.Index < plan.Bench.Array.Count
            ? RetryAsync(token => SelectAndMeasureAsync(request, token), [request.Element.Index], cancellation)
            : throw new ArgumentOutOfRangeException(nameof(request), $"The array has {plan.Bench.Array.Count} elements.");

    /// <summary>Takes several sweeps in one call, from a receiver that <see cref="MeasuresAtOnce"/>.</summary>
    internal Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation) => RetryAsync(
        token => receiver.UseAsync((device, abort) => MeasureAllAsync(device, requests, abort), token),
        [.. requests.Select(request => request.Element.Index)],
        cancellation);

    /// <summary>Closes the devices side by side, so that neither waits for the other.</summary>
    public async ValueTask DisposeAsync()
    {
        disposed = true;
        await Task.WhenAll(selector?.CloseAsync() ?? Task.CompletedTask, receiver.CloseAsync());
        closed.TrySetResult();
    }

    private async Task<RecordingHeader> DescribeAsync(CancellationToken cancellation)
    {
        Dictionary<string, DeviceInfo> devices = [];
        RecordingHeader bench = await receiver.UseAsync(
            (device, _) =>
            {
                (devices["receiver"], MeasuresAtOnce) = (device.Info, device is IArrayReceiver);
                return Task.FromResult(new RecordingHeader(plan.Bench.Array, [.. device.Frequencies], plan.Bench.Snapshots)
                {
                    AbsoluteDelays = device is ISimulation { AbsoluteDelays: true },
                    Parameters = [.. device.Parameters],
                });
            },
            cancellation);
        if (selector is not null)
        {
            devices["selector"] = await selector.UseAsync((device, _) => Task.FromResult(device.Info), cancellation);
        }

        return bench with { Devices = devices, Provenance = plan.Provenance };
    }

    private RecordingHeader With(RecordingHeader bench, IReadOnlyDictionary<string, DeviceInfo> devices)
    {
        var warnings = devices.Values.SelectMany(device => device.Warnings).Select(text => Warnings.Now(WarningCodes.Device, text));
        return bench with { Devices = devices, WarningDetails = [.. Forecast.Aliasing(plan), .. warnings, .. atOpening] };
    }

    private async Task<Sweep> SelectAndMeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        if (selector is not null && Selected != request.Element)
        {
            await selector.UseAsync((device, abort) => device.SelectAsync(request.Element, abort), cancellation);
            Selected = request.Element;
        }

        Sweep sweep = await receiver.UseAsync(async (device, abort) => Checked(await device.MeasureAsync(request, abort)), cancellation);
        if (selector is not null)
        {
            await selector.UseAsync((device, abort) => device.ConfirmAsync(request.Element, abort), cancellation);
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

    private async Task<T> RetryAsync<T>(Func<CancellationToken, Task<T>> attempt, int[] elements, CancellationToken asked)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(asked, stopping);
        CancellationToken cancellation = either.Token;
        for (int failures = 0; ; failures++)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                ObjectDisposedException.ThrowIf(disposed, this);
                T result = await attempt(cancellation);
                RecordWarnings(elements);
                return result;
            }
            catch (DeviceException fault) when (fault.IsTransient)
            {
                // A device that has never answered is more likely misnamed than busy, so it gets only one more try.
                Selected = null;
                if (failures >= (header is null ? Math.Min(1, plan.Campaign.Retries) : plan.Campaign.Retries))
                {
                    string count = failures == 0 ? "" : $" Gave up after {failures + 1} attempts.";
                    string remedy = header is null ? "" : " Raise the campaign's 'retries' to keep trying for longer.";
                    throw new DeviceException(fault.Message + count + remedy, fault);
                }

                MeasurementWarning repeat = Warnings.Now(WarningCodes.Retry, $"Repeating after a fault. {fault.Message}", elements);
                RecordEvent(repeat.Text, elements);
                warn(repeat);
                await Task.WhenAll(Task.Delay(Pause(failures), cancellation), receiver.Closed, selector?.Closed ?? Task.CompletedTask)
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

        NoteChanges("receiver", device);
    }

    /// <summary>A copy, since a plugin may fill the same arrays again.</summary>
    private Sweep Checked(Sweep sweep) =>
        sweep.Traces.Count == Header.Parameters.Count && sweep.Traces.All(trace => trace.Length == Header.Frequencies.Count)
            ? sweep with { Traces = [.. sweep.Traces.Select(trace => trace.ToArray())] }
            : throw Broken($"did not deliver {Header.Parameters.Count} trace(s) of {Header.Frequencies.Count} points");

    private DeviceException Broken(string what) => new($"The receiver '{plan.Receiver.Name}' {what}.");

    private sealed class StoppableOperator(IOperator person, CancellationToken stopping) : IOperator
    {
        public bool Unattended => person.Unattended;

        public Task PromptAsync(string instruction, CancellationToken cancellation) =>
            person.PromptAsync(instruction, cancellation).WaitAsync(stopping);
    }
}
