using System.Diagnostics;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns;

/// <summary>What the terminal and the live page can do to a run. Every member may be called from any thread, and none blocks.</summary>
internal sealed class RunControl(int elements, bool unattended) : IOperator, IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch idle = new();
    private readonly SortedSet<int> again = [];
    private TaskCompletionSource? pause, answer;
    private bool scanning;
    private int prompts;

    public OperatorPrompt? Prompt { get; private set; }

    public bool Unattended => unattended;

    public bool IsPaused => pause is not null;

    public CancellationToken Stopping => stop.Token;

    /// <summary>The time spent paused or waiting for the operator.</summary>
    public TimeSpan Idle => idle.Elapsed;

    /// <summary>Holds the run once the sweep under way is stored.</summary>
    public void Pause() => Interlocked.CompareExchange(ref pause, NewSignal(), null);

    public void Resume() => Interlocked.Exchange(ref pause, null)?.TrySetResult();

    /// <summary>Ends the run as Ctrl-C does. It can be resumed.</summary>
    public void Stop()
    {
        try
        {
            _ = stop.CancelAsync();
        }
        catch (ObjectDisposedException)
        {
            // The run is over already.
        }
    }

    /// <summary>Says that a prompt has been carried out. False if that prompt is not the one waiting.</summary>
    public bool Confirm(int prompt) => Answer(prompt, waiting => waiting.TrySetResult());

    /// <summary>Says that nobody can carry out a prompt, which ends the run.</summary>
    public bool Refuse(int prompt, string reason) => Answer(prompt, waiting => waiting.TrySetException(new InputException(reason)));

    /// <summary>Has elements of the current point measured again at the end of its scan.</summary>
    public void MeasureAgain(IReadOnlyList<ElementRange> ranges)
    {
        int[] indices = Indices(ranges, elements);
        lock (gate)
        {
            if (!scanning)
            {
                throw new InputException("No point is being measured. For a finished one, use run --resume --again.");
            }

            again.UnionWith(indices);
        }
    }

    public async Task PromptAsync(string instruction, CancellationToken cancellation)
    {
        if (unattended)
        {
            return;
        }

        TaskCompletionSource waiting = NewSignal();
        lock (gate)
        {
            (Prompt, answer) = (new(++prompts, instruction), waiting);
        }

        try
        {
            await WaitAsync(waiting, cancellation);
        }
        finally
        {
            Prompt = null;
        }
    }

    public void Dispose() => stop.Dispose();

    internal static int[] Indices(IReadOnlyList<ElementRange> ranges, int elements) =>
        ranges.FirstOrDefault(range => range.Last > elements) is { Last: > 0 } beyond
            ? throw new InputException($"Cannot measure {beyond} again: the array has {elements} elements.")
            : [.. ranges.SelectMany(range => range.Indices).Distinct().Order()];

    internal Task WhilePausedAsync(CancellationToken cancellation)
    {
        // A token linked to ours hears of a stop only a moment later.
        Stopping.ThrowIfCancellationRequested();
        cancellation.ThrowIfCancellationRequested();
        return pause is { } paused ? WaitAsync(paused, cancellation) : Task.CompletedTask;
    }

    /// <summary>
    /// Hands over the elements asked for since the last call. If <paramref name="last"/> and there are none, no more are accepted.
    /// </summary>
    internal int[] TakeAgain(bool last = false)
    {
        lock (gate)
        {
            int[] taken = [.. again];
            again.Clear();
            scanning = !last || taken.Length > 0;
            return taken;
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private bool Answer(int prompt, Func<TaskCompletionSource, bool> give)
    {
        lock (gate)
        {
            bool given = Prompt?.Number == prompt && answer is not null && give(answer);
            Prompt = given ? null : Prompt;
            return given;
        }
    }

    private async Task WaitAsync(TaskCompletionSource signal, CancellationToken cancellation)
    {
        idle.Start();
        try
        {
            await signal.Task.WaitAsync(cancellation);
        }
        finally
        {
            idle.Stop();
        }
    }
}
