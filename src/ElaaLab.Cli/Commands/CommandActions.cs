namespace ElaaLab.Cli.Commands;

internal static class CommandActions
{
    /// <summary>Sets an action that blocks but can be cancelled. System.CommandLine gives a token only to asynchronous ones.</summary>
    public static void SetBlockingAction(this Command command, Func<ParseResult, CancellationToken, int> action) =>
        command.SetAction((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));

    public static void SetBlockingAction(this Command command, Action<ParseResult, CancellationToken> action) =>
        command.SetAction((parsed, cancellation) => Task.Run(() => action(parsed, cancellation), cancellation));
}
