using System.Diagnostics;
using Spectre.Console;

namespace ElaaLab.Cli.Terminal;

/// <summary>Shows progress on standard error: as a bar, or in a log as a line for each tenth, each new state and each minute.</summary>
/// <param name="Done">How much is done.</param>
/// <param name="Total">How much there is in all.</param>
/// <param name="Text">What stands beside the bar, or in the log.</param>
/// <param name="State">What the work is doing, or null while that is not worth a line of a log.</param>
internal sealed record ProgressLine(long Done, long Total, string Text, object? State)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50), LogInterval = TimeSpan.FromMinutes(1);

    private (long Tenths, object? State) Step => (10 * Done / Total, State);

    /// <summary>Goes on from this until <paramref name="work"/> ends, however it ends.</summary>
    /// <param name="work">The work.</param>
    /// <param name="poll">Gives the progress now. It may print lines, which go above the bar.</param>
    /// <param name="hint">A line that is shown only with a bar.</param>
    public async Task FollowAsync(Task work, Func<Action<string>, ProgressLine> poll, string? hint = null)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        bool drawable = console.Profile.Capabilities is { Interactive: true, Ansi: true }
            && !Console.IsErrorRedirected && OperatorInput.InForeground;
        try
        {
            await (drawable ? DrawAsync() : LogAsync());
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            // The terminal has gone, or its log is on the disk that filled up. The work is what matters.
        }

        Task DrawAsync()
        {
            console.Markup(hint is null ? "" : $"[dim]{hint}[/]\n");

            // Spectre's own refresh thread would bring the process down when the terminal goes away.
            var progress = console.Progress().AutoClear(true).AutoRefresh(false).Columns(
                new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left });
            return progress.StartAsync(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(Text), maxValue: Total);
                return PollAsync(line => console.WriteLine(line), now =>
                {
                    (bar.MaxValue, bar.Value, bar.Description) = (now.Total, now.Done, Markup.Escape(now.Text));
                    context.Refresh();
                });
            });
        }

        Task LogAsync()
        {
            var (clock, shown) = (Stopwatch.StartNew(), Step);
            return PollAsync(Console.Error.WriteLine, now =>
            {
                if (now.State is not null && (!now.Step.Equals(shown) || clock.Elapsed > LogInterval))
                {
                    Console.Error.WriteLine(now.Text);
                    (clock, shown) = (Stopwatch.StartNew(), now.Step);
                }
            });
        }

        async Task PollAsync(Action<string> print, Action<ProgressLine> show)
        {
            for (bool over = false; !over;)
            {
                over = await Task.WhenAny(work, Task.Delay(Tick)) == work;
                show(poll(line => print(Messages.Plain(line))));
            }
        }
    }
}
