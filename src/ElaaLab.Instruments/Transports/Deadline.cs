namespace ElaaLab.Instruments.Transports;

internal static class Deadline
{
    /// <summary>Runs an operation that is cancelled when its time is up, which is then a <see cref="TimeoutException"/>.</summary>
    public static async Task<T> RunAsync<T>(TimeSpan time, Func<CancellationToken, Task<T>> operation, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(time > TimeSpan.Zero ? (int)Transport.Milliseconds(time) : throw new TimeoutException());
        try
        {
            return await operation(limit.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException();
        }
    }
}
