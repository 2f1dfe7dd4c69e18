using System.Diagnostics;

namespace ElaaLab.Campaigns.Devices;

/// <summary>
/// Holds one device: opens it when it is needed, closes it after a fault, and words whatever its plugin throws as a device's failure.
/// A plugin's code runs on the thread pool and with a token of its own, and is never waited for without a limit. So a plugin that
/// blocks or ignores cancellation holds up nothing else.
/// </summary>
/// <param name="configured">The device.</param>
/// <param name="context">What its plugin is given. No other device shares its <see cref="DeviceContext.Remembered"/>.</param>
/// <param name="limit">The longest that a call may take without the operator's time, or null for the default.</param>
/// <param name="check">Looks at the device each time that it has been opened.</param>
internal sealed class DeviceSlot<TDevice>(
    ConfiguredDevice<TDevice> configured, DeviceContext context, TimeSpan? limit, Action<TDevice> check)
    where TDevice : class, IDevice
{
    /// <summary>How long a plugin gets to notice cancellation, and then to close.</summary>
    private static readonly TimeSpan TimeToNotice = TimeSpan.FromSeconds(3), TimeToClose = TimeSpan.FromSeconds(15);

    private readonly Lock gate = new();
    private readonly TimedOperator person = new(context.Operator);
    private (Task<TDevice> Device, CancellationTokenSource Abort)? open;
    private Task call = Task.CompletedTask, closing = Task.CompletedTask;
    private int openings;

    /// <summary>Such as "the receiver 'vna'" while a call into the device is under way, and otherwise null.</summary>
    public string? Busy => call.IsCompleted && closing.IsCompleted ? null : $"{configured.Plugin}";

    /// <summary>Completes once any closing that was begun is over.</summary>
    public Task Closed => closing;

    /// <summary>Whether the last attempt to open it has not succeeded.</summary>
    public bool FailedToOpen { get; private set; }

    private TimeSpan Limit => limit ?? TimeSpan.FromHours(1) + (10 * (configured.Plan.TimePerStep ?? default));

    private string Subject => $"The {configured.Role} '{configured.Name}'";

    public Task UseAsync(Func<TDevice, CancellationToken, Task> action, CancellationToken cancellation) => UseAsync(
        async (device, abort) =>
        {
            await action(device, abort);
            return true;
        },
        cancellation);

    public async Task<T> UseAsync<T>(Func<TDevice, CancellationToken, Task<T>> action, CancellationToken cancellation)
    {
        await closing.WaitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var (opening, abort) = open ?? await OpenAsync(cancellation);
            TDevice device = await opening;
            return await WaitAsync(Task.Run(() => action(device, abort.Token), CancellationToken.None), cancellation);
        }
        catch (Exception error)
        {
            _ = CloseAsync();
            cancellation.ThrowIfCancellationRequested();
            if (error is DeviceException or InputException)
            {
                throw;
            }

            bool transient = error is IOException or TimeoutException;
            throw new DeviceException($"{Subject} failed: {error.Message}", error) { IsTransient = transient };
        }
    }

    /// <summary>Closes the device if it is open. It never throws, and ends within 18 s whatever the plugin does.</summary>
    public Task CloseAsync()
    {
        lock (gate)
        {
            if (open is var (device, abort))
            {
                (open, closing) = (null, DisposeOfAsync(device, abort));
            }

            return closing;
        }
    }

    private async Task<(Task<TDevice>, CancellationTokenSource)> OpenAsync(CancellationToken cancellation)
    {
        var abort = new CancellationTokenSource();
        DeviceContext given = context with { Bench = configured.Bench, Operator = person, Reconnections = openings };
        open = (Task.Run(() => configured.OpenAsync(given, abort.Token), CancellationToken.None), abort);
        FailedToOpen = true;
        TDevice device = await WaitAsync(open.Value.Device, cancellation);
        FailedToOpen = false;
        openings++;
        await WaitAsync(Task.Run(() => { check(device); return true; }, CancellationToken.None), cancellation);
        return open.Value;
    }

    private async Task<T> WaitAsync<T>(Task<T> begun, CancellationToken cancellation)
    {
        call = begun;
        long start = Stopwatch.GetTimestamp();
        TimeSpan prompted = person.Waited;
        while (!begun.IsCompleted)
        {
            cancellation.ThrowIfCancellationRequested();
            double left = (Limit - Stopwatch.GetElapsedTime(start) + (person.Waited - prompted)).TotalSeconds;
            if (left <= 0)
            {
                throw new DeviceException(
                    $"{Subject} did not return within {Limit.TotalSeconds:0.###} s. Raise the campaign's 'device_timeout' to wait longer.");
            }

            await call.WaitAsync(TimeSpan.FromSeconds(Math.Clamp(left, 0.01, 3600)), cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await begun;
    }

    private async Task DisposeOfAsync(Task<TDevice> opening, CancellationTokenSource abort)
    {
        if (!call.IsCompleted)
        {
            _ = abort.CancelAsync();
            await call.WaitAsync(TimeToNotice).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // A device that opens after it was given up is closed all the same.
        Task disposal = Task.Run(async () =>
        {
            await ((Task)opening).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await (opening.IsCompletedSuccessfully ? opening.Result.DisposeAsync() : default);
        });
        await disposal.WaitAsync(TimeToClose).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!disposal.IsCompletedSuccessfully)
        {
            string cause = disposal.Exception?.InnerException?.Message ?? $"it did not return within {Wording.Duration(TimeToClose)}.";
            context.Warn($"{Subject} did not close cleanly: {cause} Check that nothing is moving, and that RF is off.");
        }
    }

    /// <summary>Counts the time that a plugin spends waiting for the operator.</summary>
    private sealed class TimedOperator(IOperator person) : IOperator
    {
        private readonly Stopwatch waiting = new();

        public bool Unattended => person.Unattended;

        public TimeSpan Waited => waiting.Elapsed;

        public async Task PromptAsync(string instruction, CancellationToken cancellation)
        {
            waiting.Start();
            try
            {
                await person.PromptAsync(instruction, cancellation);
            }
            finally
            {
                waiting.Stop();
            }
        }
    }
}
