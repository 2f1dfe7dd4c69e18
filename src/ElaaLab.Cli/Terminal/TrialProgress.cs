using System.Diagnostics;
using Spectre.Console;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows how far a study has come on standard error: as a bar, or in a log as a line for each tenth and each minute.</summary>
internal sealed class TrialProgress(int before, int total)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int finished;

    private int Done => before + Volatile.Read(ref finished);

    public void Advance() => Interlocked.Increment(ref finished);

    public Task ShowAsync(Task work)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        if (!Console.IsErrorRedirected && console.Profile.Capabilities is { Interactive: true, Ansi: true })
        {
            return console.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new TaskDescriptionColumn()).StartAsync(context =>
            {
                ProgressTask bar = context.AddTask(Describe(), maxValue: total);
                return PollAsync(work, () => (bar.Value, bar.Description) = (Done, Describe()));
            });
        }

        (int Tenths, int Minutes) shown = (10 * before / total, 0);
        return PollAsync(work, () =>
        {
            (int Tenths, int Minutes) now = (10 * Done / total, (int)clock.Elapsed.TotalMinutes);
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
        int done = Done;
        return done > before && done < total
            ? $"{done} of {total} trials, {Files.Durations.Format(clock.Elapsed * (total - done) / (done - before))} left"
            : $"{done} of {total} trials";
    }
}
