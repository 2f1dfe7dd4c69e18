using System.Diagnostics;
using System.Text.Json;

namespace ElaaLab.Live.Hosting;

/// <summary>
/// One kind of event, of which only the newest matters. The campaign never calls a topic: readers look at what it left behind,
/// and the JSON is made once for all of them. So neither their number nor their speed can hold up a sweep.
/// </summary>
internal sealed class Topic
{
    /// <summary>A topic rests this many times as long as it took to make, to keep to about 5 % of a core.</summary>
    private const int RestFactor = 19;

    private static readonly TimeSpan LongestRest = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly Func<object?> look;
    private readonly Func<object?, object?> describe;
    private readonly TimeSpan leastRest;
    private Task<Edition>? latest;
    private object? seen;
    private byte[]? finished;
    private double lastCost;

    private Topic(string name, Func<object?> look, Func<object?, object?> describe, TimeSpan leastRest) =>
        (Name, this.look, this.describe, this.leastRest) = (name, look, describe, leastRest);

    public string Name { get; }

    /// <summary>
    /// A topic of whatever <paramref name="look"/> gives, which must be quick. <paramref name="describe"/> may be slow, and is called
    /// only when that has changed. A topic with a <paramref name="rest"/> is sent at most that often.
    /// </summary>
    public static Topic Of<T>(string name, Func<T> look, Func<T, object?> describe, TimeSpan rest = default) =>
        new(name, () => look(), state => describe((T)state!), rest);

    /// <summary>The JSON of the present state. The same array comes back for as long as the state is the same.</summary>
    public async Task<byte[]> ReadAsync() => (await Refresh(evenIfResting: true)).Json;

    /// <summary>As <see cref="ReadAsync"/>, but a topic that rests is not waited for: it gives what it last made, if anything.</summary>
    public async Task<byte[]?> PeekAsync()
    {
        Task<Edition> edition = Refresh(evenIfResting: false);
        return leastRest == default ? (await edition).Json : finished;
    }

    private Task<Edition> Refresh(bool evenIfResting)
    {
        lock (gate)
        {
            bool resting = latest is { IsCompleted: false }
                || (latest is { IsCompletedSuccessfully: true } && Environment.TickCount64 < latest.Result.RestsUntil);
            object? now = look();
            if (latest is null || (!Equals(now, seen) && (evenIfResting || !resting)))
            {
                (seen, latest) = (now, MakeAsync(latest ?? Task.CompletedTask, now));
            }

            return latest;
        }
    }

    private async Task<Edition> MakeAsync(Task previous, object? state)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        long start = Stopwatch.GetTimestamp();
        byte[] json = await OwnThread.Run(() => JsonSerializer.SerializeToUtf8Bytes(describe(state), SnakeCaseJson.Strict));
        double cost = Stopwatch.GetElapsedTime(start).TotalMilliseconds;

        // One slow edition, such as the first with its compiling, should not freeze the page.
        double rest = Math.Clamp(RestFactor * Math.Min(cost, lastCost), leastRest.TotalMilliseconds, LongestRest.TotalMilliseconds);
        (finished, lastCost) = (json, cost);
        return new(json, leastRest == default ? 0 : Environment.TickCount64 + (long)rest);
    }

    private sealed record Edition(byte[] Json, long RestsUntil);
}
