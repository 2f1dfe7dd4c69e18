using System.Buffers;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;

namespace ElaaLab.Live.Hosting;

/// <summary>
/// Sends topics as server-sent events. Each stream looks for changes at its own pace, so nothing queues up behind a slow one.
/// </summary>
internal sealed class EventStreams(IReadOnlyList<Topic> topics, CancellationToken closing)
{
    public const int MostStreams = 100;

    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200), LongestSilence = TimeSpan.FromSeconds(15);

    private int open;

    public async Task SendAsync(HttpContext context)
    {
        Topic[] chosen = Choose(context.Request.Query["topics"].ToString());
        try
        {
            if (Interlocked.Increment(ref open) > MostStreams)
            {
                throw new RefusalException(503, $"The limit of {MostStreams} event streams is reached. Close a page or a script.");
            }

            context.Response.ContentType = "text/event-stream";
            await SseFormatter.WriteAsync(
                EventsAsync(chosen, context.RequestAborted),
                context.Response.Body,
                (item, writer) => writer.Write(item.Data),
                context.RequestAborted);
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The reader has gone, which is how a stream usually ends.
        }
        finally
        {
            Interlocked.Decrement(ref open);
        }
    }

    private Topic[] Choose(string names)
    {
        string[] wanted = names.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return wanted.Except(topics.Select(topic => topic.Name)).FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"There is no topic '{unknown}'. Choose from {string.Join(", ", topics.Select(topic => topic.Name))}.")
            : [.. topics.Where(topic => wanted.Length == 0 || wanted.Contains(topic.Name))];
    }

    /// <summary>The first and the last round are exact, so that a reader starts from the present and is left with the outcome.</summary>
    private async IAsyncEnumerable<SseItem<byte[]>> EventsAsync(Topic[] chosen, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var sent = new byte[chosen.Length][];
        var silence = TimeSpan.Zero;
        for (bool last = false; !last; silence += Beat)
        {
            last = closing.IsCancellationRequested;
            foreach (var (index, topic) in chosen.Index())
            {
                byte[]? json = last || sent[index] is null ? await topic.ReadAsync() : await topic.PeekAsync();
                if (json is not null && json != sent[index])
                {
                    (sent[index], silence) = (json, TimeSpan.Zero);
                    yield return new(json, topic.Name);
                }
            }

            if (last || silence > LongestSilence)
            {
                silence = TimeSpan.Zero;
                yield return new("null"u8.ToArray(), last ? "end" : "alive");
            }

            await Task.Delay(last ? TimeSpan.Zero : Beat, cancellation);
        }
    }
}
