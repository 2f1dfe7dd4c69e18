namespace ElaaLab.Instruments.Transports;

/// <summary>
/// Runs calls into a driver or a vendor's library, which may never return, on threads of their own and one after the other.
/// The caller can stop waiting for one.
/// </summary>
internal sealed class BlockingCalls
{
    private static readonly TimeSpan TimeToClose = TimeSpan.FromSeconds(2);

    private Task last = Task.CompletedTask;

    public bool IsBusy => !last.IsCompleted;

    /// <summary>Runs a call without waiting for any other.</summary>
    public static Task<T> Start<T>(Func<T> call) => new BlockingCalls().Queue(call);

    public Task<T> Queue<T>(Func<T> call)
    {
        Task<T> task = last.ContinueWith(_ => call(), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
        last = task;
        return task;
    }

    /// <summary>Queues the last call, and waits briefly. A link that cannot be closed is gone, so a failure is ignored.</summary>
    public Task CloseAsync<T>(Func<T> close) => Task.WhenAny(Queue(close), Task.Delay(TimeToClose));
}
