using System.Diagnostics;
using ElaaLab.Studies;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows how far a study has come.</summary>
internal sealed class TrialProgress(string folder) : IProgress<StudyProgress>
{
    private readonly TaskCompletionSource<StudyProgress> first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile int done;

    public void Report(StudyProgress value)
    {
        done = value.Done;
        first.TrySetResult(value);
    }

    public async Task ShowAsync(Task work)
    {
        await Task.WhenAny(first.Task, work);
        var (before, total) = first.Task.IsCompleted && await first.Task is var start ? (start.Done, start.Total) : (0, 0);
        if (before > 0)
        {
            Console.Error.WriteLine(Messages.Plain($"{folder} has {before} of {total} trials already."));
        }

        var clock = Stopwatch.StartNew();
        await (before < total ? Describe(before).FollowAsync(work, _ => Describe(done)) : work);
        await work;

        ProgressLine Describe(int now) => new(now, total, $"{now} of {total} trials{TimeLeft(now)}", State: "running");
        string TimeLeft(int now) =>
            now > before && now < total ? $", {Wording.Duration(clock.Elapsed * (total - now) / (now - before))} left" : "";
    }
}
