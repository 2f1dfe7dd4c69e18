using System.Collections.Concurrent;
using System.Diagnostics;
using ElaaLab.Campaigns;
using Spectre.Console;

namespace ElaaLab.Cli.Terminal;

/// <summary>
/// Shows a run on standard error, and takes the operator's keys. It polls the run, so a stalled terminal cannot stall a sweep.
/// </summary>
internal sealed class RunTerminal(CampaignRun run, OperatorInput input) : IRunObserver
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50), LogInterval = TimeSpan.FromMinutes(1);

    private readonly ConcurrentQueue<string> lines = new();
    private int shownPrompt;
    private string found = "";

    /// <summary>
    /// Attends to <paramref name="run"/> while <paramref name="work"/> carries it out. If prompts can be answered elsewhere, a closed input
    /// is no failure.
    /// </summary>
    public static async Task AttendAsync(CampaignRun run, bool answeredElsewhere, Func<Task> work)
    {
        var terminal = new RunTerminal(run, new OperatorInput(run.Control, answeredElsewhere));
        run.Subscribe(terminal);
        Task working = Task.Run(work);
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        bool drawable = console.Profile.Capabilities is { Interactive: true, Ansi: true }
            && !Console.IsErrorRedirected && OperatorInput.InForeground;
        try
        {
            await (drawable ? terminal.ShowBarAsync(console, working) : terminal.ShowLinesAsync(working));
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            // The terminal has gone, or its log is on the disk that filled up. The run is what matters.
        }

        await working;
    }

    public void Notice(RunEvent happening)
    {
        if (happening is WarningRaised(var point, var warning))
        {
            lines.Enqueue($"warning: {(point is not null && run.Campaign.Points.Count > 1 ? point.Name + ": " : "")}{warning}");
        }
        else if (happening is EstimateMade { Final: false } made)
        {
            found = $", {Messages.Count(made.Estimate.Paths.Count, "path")} so far";
        }
    }

    private Task ShowBarAsync(IAnsiConsole console, Task working)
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
            return PollAsync(working, line => console.WriteLine(line), status =>
            {
                (bar.Value, bar.Description) = (status.Done, Markup.Escape(input.Entry ?? Describe(status)));
                context.Refresh();
            });
        });
    }

    /// <summary>For a log or a pipe: a line for each tenth of the run and each pause, and at least one a minute.</summary>
    private Task ShowLinesAsync(Task working)
    {
        var clock = Stopwatch.StartNew();
        (long Tenths, RunState State) shown = (0, RunState.Measuring);
        return PollAsync(working, Console.Error.WriteLine, status =>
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

    private async Task PollAsync(Task working, Action<string> print, Action<RunStatus> show)
    {
        for (bool over = false; !over;)
        {
            over = await Task.WhenAny(working, Task.Delay(Tick)) == working;
            RunStatus status = run.Status;
            if (status.Prompt is { } prompt && prompt.Number != shownPrompt)
            {
                shownPrompt = prompt.Number;
                lines.Enqueue($"{prompt.Instruction.TrimEnd('.', ' ', '\n')}. Press Enter when that is done.");
            }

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
        { Stalled: true, LastSweep: { } last } => $", nothing stored for {Files.Durations.Format(DateTimeOffset.UtcNow - last)}",
        { Stalled: true } => ", nothing stored yet",
        { Remaining: { } left } => $", {Files.Durations.Format(left)} left",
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
