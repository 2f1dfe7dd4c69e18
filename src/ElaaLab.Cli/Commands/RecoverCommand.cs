namespace ElaaLab.Cli.Commands;

internal static class RecoverCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("run") { Description = "The folder of an unfinished run, or a journal." };
        var (output, force) = (Flag.Out("The recording to write."), Flag.Force());
        var command = new Command("recover", "Make a recording from an unfinished run's sweeps. The run can still be resumed.")
        {
            source, output, force,
        };
        command.SetBlockingAction((parsed, cancellation) =>
            Recover(parsed.GetRequiredValue(source), parsed.GetRequiredValue(output), parsed.GetValue(force), cancellation));
        return command;
    }

    public static void Recover(string run, string recording, bool force, CancellationToken cancellation)
    {
        Messages.Warn(MeasuredData.Recover(run, recording, force, cancellation).Warnings);
        Console.WriteLine(recording);
    }
}
