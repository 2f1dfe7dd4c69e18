using System.Collections.Concurrent;
using System.Diagnostics;
using ElaaLab.Analysis;
using Spectre.Console;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows each run on standard error, and takes the operator's keys.</summary>
/// <param name="answeredElsewhere">Whether prompts can be answered on the live page, so that a closed input is no failure.</param>
internal sealed class RunTerminal(bool answeredElsewhere) : IRunObserver
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50), LogInterval = TimeSpan.FromMinutes(1);

    private readonly ConcurrentQueue<string> lines = new();
    private TaskCompletionSource ended = new();
    private Task showing = Task.CompletedTask;
    private string found = "";

    public bool WantsSweeps => false;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        switch (happening)
        {
            case RunStarted { Run: var run }:
                (ended, found) = (new(), "");
                showing = ShowAsync(run);
                break;
            case WarningRaised(var point, var warning):
                lines.Enqueue($"warning: {(point is not null && happening.Run.Plan.Points.Count > 1 ? point.Name + ": " : "")}{warning}");
                break;
            case PromptRaised(var prompt):
                lines.Enqueue($"{prompt.Instruction.TrimEnd('.', ' ', '\n')}. Press Enter when that is done.");
                break;
            case EstimateMade { Final: false } made:
                found = $", {Wording.Count(made.Estimate.Paths.Count, "path")} so far";
                break;
            case RunEnded:
                ended.SetResult();
                return showing;
        }

        return Task.CompletedTask;
    }

    public override string ToString() => "The terminal";

    private async Task ShowAsync(CampaignRun run)
    {
        var input = new OperatorInput(run.Control, answeredElsewhere);
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        bool drawable = console.Profile.Capabilities is { Interactive: true, Ansi: true }
            && !Console.IsErrorRedirected && OperatorInput.InForeground;
        try
        {
            await (drawable ? ShowBarAsync(console, run, input) : ShowLinesAsync(run, input));
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            // The terminal has gone, or its log is on the disk that filled up. The run is what matters.
        }
    }

    private Task ShowBarAsync(IAnsiConsole console, CampaignRun run, OperatorInput input)
    {
        if (!Console.IsInputRedirected)
        {
            console.MarkupLine($"[dim]{OperatorCommands.Keys}[/]");
        }

        // Spectre's own refresh thread would bring the process down when the terminal goes away.
        var progress = console.Progress().AutoClear(true).AutoRefresh(false).Columns(
            new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left });
        return progress.StartAsync(context =>
        {
            ProgressTask bar = context.AddTask("connecting", maxValue: run.Status.Total);
            return PollAsync(run, input, line => console.WriteLine(line), status =>
            {
                (bar.Value, bar.Description) = (status.Done, Markup.Escape(input.Entry ?? Describe(status)));
                context.Refresh();
            });
        });
    }

    /// <summary>For a log or a pipe: a line for each tenth of the run and each pause, and at least one a minute.</summary>
    private Task ShowLinesAsync(CampaignRun run, OperatorInput input)
    {
        var clock = Stopwatch.StartNew();
        (long Tenths, RunState State) shown = (0, RunState.Measuring);
        return PollAsync(run, input, Console.Error.WriteLine, status =>
        {
            var now = (10 * status.Done / status.Total, status.State);
            if (status.State is RunState.Measuring or RunState.Paused or RunState.Stopping && (now != shown || clock.Elapsed > LogInterval))
            {
                Console.Error.WriteLine(Describe(status));
                shown = now;
                clock.Restart();
            }
        });
    }

    private async Task PollAsync(CampaignRun run, OperatorInput input, Action<string> print, Action<RunStatus> show)
    {
        for (bool over = false; !over;)
        {
            over = await Task.WhenAny(ended.Task, Task.Delay(Tick)) == ended.Task;
            RunStatus status = run.Status;
            while (lines.TryDequeue(out string? line))
            {
                print(Messages.Plain(line));
            }

            input.Poll(status.Prompt, line => print(Messages.Plain(line)));
            show(status);
        }
    }

    private static string TimeLeft(RunStatus status) => status switch
    {
        { Stalled: true, LastSweep: { } last } => $", nothing stored for {Wording.Duration(DateTimeOffset.UtcNow - last)}",
        { Stalled: true } => ", nothing stored yet",
        { Remaining: { } left } => $", {Wording.Duration(left)} left",
        _ => "",
    };

    private string Describe(RunStatus status) => Messages.Plain(status.State switch
    {
        RunState.Connecting => "connecting",
        RunState.Measuring => $"{status.Point?.Name}: {status.Done} of {status.Total} sweeps{TimeLeft(status)}{found}",
        RunState.Paused => $"paused at {status.Done} of {status.Total} sweeps",
        RunState.Waiting => "waiting for the operator",
        RunState.Stopping or RunState.Stopped or RunState.Failed => "stopping",
        _ => "saving and estimating",
    });
}
