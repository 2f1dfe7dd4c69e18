using System.Diagnostics;

namespace ElaaLab.Plugins.VirtualArray;

internal static class Settling
{
    /// <summary>Waits at least so long. A timer alone may fire up to a tick early, which is most of a relay's settling time.</summary>
    public static async Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        for (long start = Stopwatch.GetTimestamp(); time - Stopwatch.GetElapsedTime(start) is { Ticks: > 0 } left;)
        {
            await Task.Delay((int)Math.Min(Math.Ceiling(left.TotalMilliseconds), int.MaxValue), cancellation);
        }
    }
}
