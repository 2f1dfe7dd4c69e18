using System.Collections.Concurrent;
using System.Diagnostics;

namespace ElaaLab.Campaigns.Running;

/// <summary>Starts a campaign's hooks. The scan never waits for one, and whatever one does earns at most a warning.</summary>
internal sealed class Hooks(CampaignRun run) : IDisposable
{
    private const int MostPointsAtOnce = 8, MostLogged = 2000, LongestValue = 8000;

    /// <summary>How long hooks get after a stop, and to finish before the last one is started.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(3);

    private readonly HooksSection asked = run.Plan.Campaign.Hooks;
    private readonly ConcurrentQueue<Task> started = new();
    private readonly ConcurrentDictionary<string, bool> told = new();
    private readonly SemaphoreSlim points = new(MostPointsAtOnce);
    private readonly CancellationTokenSource over = new();

    public void Observe(RunEvent happening)
    {
        if (happening is WarningRaised { Warning: { Code: WarningCodes.Stalled } warning })
        {
            Start("stalled", asked.Stalled, warning.Text);
        }
    }

    public void PointMeasured(CampaignPoint point, string recording) =>
        Start("point", asked.Point, $"The point '{point.Name}' is saved.", Path.GetFullPath(recording));

    /// <summary>Starts the hook for the way that the run ended, and gives all that still run one more timeout.</summary>
    public async Task EndAsync(CancellationToken stopping)
    {
        RunStatus status = run.Status;
        await WaitAsync(Moment, CancellationToken.None);
        if (status.State != RunState.Stopped)
        {
            bool done = status.State == RunState.Done;
            Start(done ? "finished" : "failed", done ? asked.Finished : asked.Failed, done ? "The run is finished." : status.Error ?? "");
            await WaitAsync(asked.Timeout + Moment, stopping);
        }

        await over.CancelAsync();
        await WaitAsync(Moment, CancellationToken.None);
    }

    public void Dispose() => over.Cancel();

    /// <summary>Reads to the end, so that the program is never held up, and keeps the beginning.</summary>
    private static async Task<string> BeginningOfAsync(StreamReader output)
    {
        char[] kept = new char[MostLogged], passedOver = new char[1 << 16];
        int count = await output.ReadBlockAsync(kept);
        while (await output.ReadAsync(passedOver) > 0)
        {
            // A program that writes without end must not keep a core busy.
            await Task.Delay(1);
        }

        return new string(kept, 0, count).Trim();
    }

    private async Task WaitAsync(TimeSpan limit, CancellationToken cancellation) =>
        await Task.WhenAll(started).WaitAsync(limit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void Start(string key, IReadOnlyList<string>? command, string message, string recording = "")
    {
        if (command is null)
        {
            return;
        }

        RunStatus status = run.Status;
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = run.Plan.Bench.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        (string Name, string Value)[] details =
        [
            ("EVENT", key), ("CAMPAIGN", run.Plan.Name), ("FOLDER", Path.GetFullPath(run.Folder)), ("POINT", status.Point?.Name ?? ""),
            ("RECORDING", recording), ("MESSAGE", message), ("DONE", $"{status.Done}"), ("TOTAL", $"{status.Total}"),
        ];
        foreach (var (name, value) in details)
        {
            start.Environment["ELAALAB_" + name] = value[..Math.Min(value.Length, LongestValue)].Replace('\0', ' ');
        }

        started.Enqueue(Task.Run(async () =>
        {
            if (await TryAsync(key, start, recording.Length > 0 ? points : null) is { } fault && told.TryAdd(key + fault, true))
            {
                run.Warn(null, Warnings.Now(WarningCodes.Hook, $"The hook '{key}' {fault} The run is unaffected."));
            }
        }));
    }

    /// <summary>Returns what went wrong, if anything.</summary>
    private async Task<string?> TryAsync(string key, ProcessStartInfo start, SemaphoreSlim? turns)
    {
        try
        {
            await (turns?.WaitAsync(over.Token) ?? Task.CompletedTask);
            try
            {
                start.FileName = HookProgram.Find(start.FileName, start.WorkingDirectory) ?? start.FileName;
                return await RunAsync(key, start);
            }
            finally
            {
                turns?.Release();
            }
        }
        catch (OperationCanceledException)
        {
            return "was still waiting for its turn when the run ended.";
        }
        catch (Exception error)
        {
            return $"failed: {error.Message.TrimEnd('.')}.";
        }
    }

    private async Task<string?> RunAsync(string key, ProcessStartInfo start)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(over.Token);
        limit.CancelAfter(asked.Timeout);
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string[]> output = Task.WhenAll(BeginningOfAsync(process.StandardOutput), BeginningOfAsync(process.StandardError));
        await process.WaitForExitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool hung = !process.HasExited;
        if (hung)
        {
            process.Kill(entireProcessTree: true);
        }

        // A program that it left running may hold the output open.
        await ((Task)output).WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        string text = output.IsCompletedSuccessfully ? string.Join('\n', output.Result).Trim() : "";
        run.Log.LogInformation("The hook '{Hook}' ran{Output}", key, text.Length > 0 ? $", and wrote: {text}" : "");
        return hung ? "had not finished, and was ended. The hooks' 'timeout' says how long one may take."
            : process.ExitCode != 0 ? $"ended with status {process.ExitCode}, and run.log has what it wrote."
            : null;
    }
}
