namespace ElaaLab.Live.Hosting;

internal static class OwnThread
{
    /// <summary>Works away from the thread pool, where the campaign's next step would otherwise have to wait for a free thread.</summary>
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
