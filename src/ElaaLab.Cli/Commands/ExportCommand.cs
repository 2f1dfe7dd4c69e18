using ElaaLab.Formats;
using ElaaLab.Hdf5;

namespace ElaaLab.Cli.Commands;

internal static class ExportCommand
{
    private enum Format
    {
        Touchstone, Csv, Mat,
    }

    public static Command Create()
    {
        var files = Flag.Files("FILE", "A recording; or, for csv, files of estimates in JSON.");
        Option<Format?> to = Flag.Choice<Format>("--to", "The format.");
        to.Required = true;
        Option<string> output = Flag.Out("The file to write; for touchstone, a folder.");
        Option<bool> force = Flag.Force();
        var statistics = Flag.Of<bool>("--statistics", "For estimates, write the channel statistics instead of the paths.");
        var command = new Command("export", "Write a recording as Touchstone, CSV or a MATLAB file, or estimates as CSV.")
        {
            files, to, output, statistics, force,
        };
        command.SetBlockingAction((parsed, cancellation) => Export(
            Wildcards.Expand(parsed.GetRequiredValue(files)), parsed.GetValue(to), parsed.GetRequiredValue(output), parsed.GetValue(force),
            parsed.GetValue(statistics), cancellation));
        return command;
    }

    private static void Export(
        IReadOnlyList<string> files, Format? format, string output, bool force, bool statistics, CancellationToken cancellation)
    {
        if (format == Format.Csv && !files.Any(Hdf5File.IsHdf5))
        {
            Console.WriteLine(statistics
                ? $"Wrote {output}: {Exporter.StatisticsToCsv(files, output, force)} rows of statistics."
                : $"Wrote {output}: {Exporter.EstimatesToCsv(files, output, force)} rows of estimates.");
            return;
        }

        if (statistics)
        {
            throw new InputException("--statistics takes estimates, and --to csv. Make them with elaalab estimate REC.h5 --out REC.json.");
        }

        using var recording = Recording.Open(
            files is [var only] ? only : throw new InputException($"export takes one recording at a time, not {files.Count}."));
        Action<Recording, string, bool, CancellationToken> write = format switch
        {
            Format.Touchstone => Exporter.ToTouchstone,
            Format.Csv => Exporter.ToCsv,
            _ => Exporter.ToMat,
        };
        write(recording, output, force, cancellation);
        Console.WriteLine($"Wrote {output}: {ImportCommand.Size(recording.Header)}.");
    }
}
