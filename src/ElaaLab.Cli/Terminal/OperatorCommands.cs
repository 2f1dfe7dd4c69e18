namespace ElaaLab.Cli.Terminal;

/// <summary>What the operator can type during a run.</summary>
internal static class OperatorCommands
{
    public const string Keys = "Keys: p pause, r resume, s stop, m measure elements again.";

    /// <summary>Carries out a line such as <c>pause</c> or <c>m 12-14</c>. False if it is no command.</summary>
    public static bool Execute(string line, RunControl control, Action<string> print)
    {
        string[] words = line.ToLowerInvariant().Split(' ', 2, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Action? command = words switch
        {
            ["p" or "pause"] => control.Pause,
            ["r" or "resume"] => control.Resume,
            ["s" or "stop"] => control.Stop,
            ["m" or "again", var elements] => () => MeasureAgain(elements, control, print),
            _ => null,
        };
        command?.Invoke();
        return command is not null;
    }

    private static void MeasureAgain(string elements, RunControl control, Action<string> print)
    {
        try
        {
            control.MeasureAgain(ElementRange.ParseList(elements));
            print($"Will measure {elements} again at the end of this point.");
        }
        catch (InputException error)
        {
            print(error.Message);
        }
    }
}
