using System.Collections.Concurrent;
using ElaaLab.Analysis;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows each run on standard error, with each warning the first time only, and takes the operator's keys.</summary>
/// <param name="answeredElsewhere">Whether prompts can be answered on the live page, so that a closed input is no failure.</param>
internal sealed class RunTerminal(bool answeredElsewhere) : IRunObserver
{
    private readonly ConcurrentQueue<string> lines = new();
    private TaskCompletionSource ended = new();
    private Task showing = Task.CompletedTask;
    private WarningTally warnings = new();
    private string found = "";

    public bool WantsSweeps => false;

    public Task ObserveAsync(RunEvent happening, CancellationToken cancellation)
    {
        switch (happening)
        {
            case RunStarted { Run: var run }:
                (ended, warnings, found) = (new(), new(), "");
                showing = ShowAsync(run);
                break;
            case WarningRaised(var point, var warning) when warnings.Add(warning):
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

    private Task ShowAsync(CampaignRun run)
    {
        var input = new OperatorInput(run.Control, answeredElsewhere);
        return new ProgressLine(0, run.Status.Total, "connecting", RunState.Measuring).FollowAsync(ended.Task, print =>
        {
            RunStatus status = run.Status;
            while (lines.TryDequeue(out string? line))
            {
                print(line);
            }

            input.Poll(status.Prompt, print);
            bool logged = input.Entry is null
                && status is { State: RunState.Measuring or RunState.Paused or RunState.Stopping } or { BeginsAt: not null };
            return new(status.Done, status.Total, input.Entry ?? Describe(status), logged ? status.State : null);
        }, hint: Console.IsInputRedirected ? null : OperatorCommands.Keys);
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
        RunState.Waiting when status.BeginsAt is { } time =>
            $"{status.Point?.Name} begins in {Wording.Duration(time - DateTimeOffset.UtcNow)}, at {CampaignText.Clock(time)}",
        RunState.Waiting => "waiting for the operator",
        RunState.Stopping or RunState.Stopped or RunState.Failed => "stopping",
        _ => "saving and estimating",
    });
}
