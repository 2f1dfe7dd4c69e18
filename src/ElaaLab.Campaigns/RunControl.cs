using System.Diagnostics;

namespace ElaaLab.Campaigns;

/// <summary>Steers a run. Every member may be called from any thread, and none blocks.</summary>
public sealed class RunControl : IOperator
{
    private readonly Lock gate = new();
    private readonly Stopwatch idle = new();
    private readonly SortedSet<int> again = [];
    private readonly CancellationTokenSource stop;
    private readonly PromptHandling handling;
    private readonly Action<OperatorPrompt> ask;
    private readonly int elements;
    private TaskCompletionSource? pause, answer;
    private bool scanning;
    private int prompts;

    internal RunControl(int elements, PromptHandling handling, Action<OperatorPrompt> ask, CancellationTokenSource stop) =>
        (this.elements, this.handling, this.ask, this.stop) = (elements, handling, ask, stop);

    /// <summary>Whether a pause has been asked for.</summary>
    public bool IsPaused => pause is not null;

    bool IOperator.Unattended => handling == PromptHandling.Confirm;

    internal OperatorPrompt? Prompt { get; private set; }

    internal CancellationToken Stopping => stop.Token;

    /// <summary>The time spent paused or waiting for the operator.</summary>
    internal TimeSpan Idle => idle.Elapsed;

    /// <summary>Holds the run once the sweep under way is stored.</summary>
    public void Pause() => Interlocked.CompareExchange(ref pause, NewSignal(), null);

    /// <summary>Ends a pause.</summary>
    public void Resume() => Interlocked.Exchange(ref pause, null)?.TrySetResult();

    /// <summary>Ends the run as Ctrl-C does. It can be resumed.</summary>
    public void Stop() => _ = stop.CancelAsync();

    /// <summary>Says that a prompt has been carried out. False if that prompt is not the one waiting.</summary>
    public bool Confirm(int prompt) => Answer(prompt, waiting => waiting.TrySetResult());

    /// <summary>Says that nobody can carry out a prompt, which ends the run.</summary>
    public bool Refuse(int prompt, string reason) => Answer(prompt, waiting => waiting.TrySetException(new InputException(reason)));

    /// <summary>Has elements of the current point measured again at the end of its scan.</summary>
    /// <exception cref="InputException">The array has no such element, or no point is being measured.</exception>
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

    Task IOperator.PromptAsync(string instruction, CancellationToken cancellation) => PromptAsync(instruction, cancellation);

    internal async Task PromptAsync(string instruction, CancellationToken cancellation)
    {
        switch (handling)
        {
            case PromptHandling.Confirm:
                return;
            case PromptHandling.Refuse:
                throw new InputException($"Nobody is there to confirm '{instruction}'. Set RunOptions.Prompts to Wait or Confirm.");
        }

        TaskCompletionSource waiting = NewSignal();
        lock (gate)
        {
            (Prompt, answer) = (new(++prompts, instruction), waiting);
            ask(Prompt);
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

    internal static int[] Indices(IReadOnlyList<ElementRange> ranges, int elements) =>
        ranges.FirstOrDefault(range => range.Last > elements) is { Last: > 0 } beyond
            ? throw new InputException($"Cannot measure {beyond} again: the array has {elements} elements.")
            : [.. ranges.SelectMany(range => range.Indices).Distinct().Order()];

    internal Task WhilePausedAsync(CancellationToken cancellation)
    {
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
