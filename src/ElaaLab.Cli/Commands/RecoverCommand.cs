using System.CommandLine;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Files;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

internal static class RecoverCommand
{
    public static Command Create()
    {
        var source = new Argument<string>("run") { Description = "The folder of an unfinished run, or a journal." };
        var (output, force) = (CommonOptions.Out("The recording to write."), CommonOptions.Force());
        var command = new Command("recover", "Make a recording of an unfinished run as it stands. The run can still be resumed.")
        {
            source, output, force,
        };
        command.SetBlockingAction((parsed, cancellation) =>
        {
            Recover(FindJournal(parsed.GetRequiredValue(source)), parsed.GetRequiredValue(output), parsed.GetValue(force), cancellation);
            return ExitStatus.Done;
        });
        return command;
    }

    public static void Recover(string journal, string recording, bool force, CancellationToken cancellation)
    {
        OutputFile.RefuseToOverwrite(recording, force);
        if (Journal.IsJournal(recording))
        {
            throw new InputException($"{recording} is a journal, and may be the only copy of its sweeps. Choose another name.");
        }

        using var data = MeasuredData.Open(journal);
        Recording.Save(recording, data.Content, overwrite: true, cancellation);
        Messages.Warn(data.Content.Header.Warnings);
        Console.WriteLine(recording);
    }

    private static string FindJournal(string place) => (Directory.Exists(place) ? Directory.GetFiles(place, "*.journal") : [place]) switch
    {
        [var one] => Journal.IsJournal(one) ? one : throw new InputException($"{one} is not an ElaaLab journal."),
        [] => throw new InputException($"{place} has no journal, so nothing there is unfinished. Its finished points are the .h5 files."),
        var several => throw new InputException(
            $"{place} has several journals. Name one of {string.Join(", ", several.Order(StringComparer.Ordinal))}."),
    };
}
