using System.Diagnostics;
using ElaaLab.Studies;
using Spectre.Console;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows how far a study has come on standard error: as a bar, or in a log as a line for each tenth and each minute.</summary>
internal sealed class TrialProgress(string folder) : IProgress<StudyProgress>
{
    private readonly Stopwatch clock = new();
    private readonly TaskCompletionSource<StudyProgress> first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int before, total;
    private volatile int done;

    public void Report(StudyProgress value)
    {
        done = value.Done;
        first.TrySetResult(value);
    }

    public async Task ShowAsync(Task work)
    {
        await Task.WhenAny(first.Task, work);
        if (first.Task.IsCompleted)
        {
            StudyProgress start = await first.Task;
            (before, total) = (start.Done, start.Total);
            if (before > 0)
            {
                Console.Error.WriteLine(Messages.Plain($"{folder} has {before} of {total} trials already."));
            }
        }

        await (before < total ? FollowAsync(work) : work);
    }

    private Task FollowAsync(Task work)
    {
        clock.Start();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        if (!Console.IsErrorRedirected && console.Profile.Capabilities is { Interactive: true, Ansi: true })
        {
            return console.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new TaskDescriptionColumn()).StartAsync(context =>
            {
                ProgressTask bar = context.AddTask(Describe(), maxValue: total);
                return PollAsync(work, () => (bar.Value, bar.Description) = (done, Describe()));
            });
        }

        (int Tenths, int Minutes) shown = (10 * before / total, 0);
        return PollAsync(work, () =>
        {
            (int Tenths, int Minutes) now = (10 * done / total, (int)clock.Elapsed.TotalMinutes);
            if (now != shown)
            {
                Console.Error.WriteLine(Describe());
                shown = now;
            }
        });
    }

    private static async Task PollAsync(Task work, Action show)
    {
        do
        {
            await Task.WhenAny(work, Task.Delay(200));
            show();
        }
        while (!work.IsCompleted);

        await work;
    }

    private string Describe()
    {
        int now = done;
        return now > before && now < total
            ? $"{now} of {total} trials, {Wording.Duration(clock.Elapsed * (total - now) / (now - before))} left"
            : $"{now} of {total} trials";
    }
}
