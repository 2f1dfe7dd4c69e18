using System.CommandLine;
using ElaaLab.Cli.Terminal;
using ElaaLab.Files;
using ElaaLab.Recordings;
using ElaaLab.Recordings.Import;

namespace ElaaLab.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var sources = new Argument<string[]>("SOURCE")
        {
            Description = "HDF5, MATLAB, Touchstone or CSV files, or a folder of them.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = CommonOptions.Out("The recording to write.");
        Option<bool> force = CommonOptions.Force();
        var command = new Command("import", "Makes a recording from files that other tools wrote, and prints what it inferred.")
        {
            sources,
            output,
        };
        Func<ParseResult, ImportOptions> options = AddOptions(command);
        command.Add(force);
        command.SetAction((parsed, cancellation) =>
        {
            string path = parsed.GetRequiredValue(output);
            return Task.Run(
                () => Import(parsed.GetRequiredValue(sources), path, options(parsed), parsed.GetValue(force), cancellation), cancellation);
        });
        return command;
    }

    public static string Size(RecordingHeader header) =>
        $"{ImportLog.Count(header.Snapshots, "snapshot")} of {ImportLog.Count(header.Geometry.Count, "element")} at "
            + $"{ImportLog.Count(header.Frequencies.Count, "frequency")} "
        + (header.Frequencies is [var only]
            ? $"of {Quantity.Format(only, "Hz")}"
            : $"from {Quantity.Format(header.Frequencies[0], "Hz")} to {Quantity.Format(header.Frequencies[^1], "Hz")}");

    private static Func<ParseResult, ImportOptions> AddOptions(Command command)
    {
        Option<T> Add<T>(Option<T> option)
        {
            command.Add(option);
            return option;
        }

        Option<string> Text(string name, string value, string description) =>
            Add(new Option<string>(name) { HelpName = value, Description = description });
        Option<bool> Switch(string name, string description) => Add(new Option<bool>(name) { Description = description });

        var dataset = Text("--dataset", "PATH", "The array of the channel; or two, for its parts; or a pattern such as /el{element}/S21.");
        var axes = Text("--axes", "A,B,C", "Its axes as h5py lists them: snapshot, element, frequency, parts, or a slice such as 2of4.");
        var parts = Text("--parts", "A,B", "What the two parts of a value are: real,imag, or linear or db with deg or rad.");
        var frequency = Text("--frequency", "PATH|RANGE", "The array of frequencies, or a range such as 26.5GHz:30GHz.");
        var frequencyUnit = Text("--frequency-unit", "UNIT", "The unit of frequencies that state none, such as GHz.");
        var carrier = Text("--carrier", "FREQUENCY", "Is added to frequencies that are offsets.");
        var common = Switch("--common-frequencies", "Keep the frequencies that all files have.");
        var spacing = Text("--spacing", "LENGTH", "The spacing of a line or a grid, such as 5mm.");
        var rows = Add(CommonOptions.Count("--rows", "With --spacing, the rows of a grid.", ArrayGeometry.MaxElements));
        var position = Text("--position", "PATH", "The array of positions, or a CSV file of them.");
        var positionUnit = Text("--position-unit", "UNIT", "The unit of positions that state none, such as mm.");
        var positionAxes = Text("--position-axes", "A,B", "The axes of the array of positions, such as element,xyz or yz,element.");
        var parameter = Text("--parameter", "NAME", "The parameter to take, by default S21. Several, as in S21,S31, are an element each.");
        var columns =
            Text("--columns", "A,B,C", "The columns of a CSV file, such as element,frequency,real,imag, with - for one to pass over.");
        var pattern = Text("--pattern", "PATTERN", "How the files are named, such as el{element}_run{snapshot}.s2p.");
        var gaps = Add(ChoiceOption.Of<GapHandling>("--gaps", "What a gap in the numbering means."));
        var zeros = Switch("--zeros-unmeasured", "Store sweeps that are exactly zero as not measured.");
        var conjugate = Switch("--conjugate", "For sources in which a delay is exp(+j 2 pi f d / c).");
        var absolute = Switch("--absolute-delays", "State that cable and instrument delays have been removed.");
        return parsed => new()
        {
            Dataset = parsed.GetValue(dataset),
            Axes = parsed.GetValue(axes),
            Parts = parsed.GetValue(parts),
            Frequency = parsed.GetValue(frequency),
            FrequencyUnit = parsed.GetValue(frequencyUnit),
            Carrier = parsed.GetValue(carrier),
            CommonFrequencies = parsed.GetValue(common),
            Spacing = parsed.GetValue(spacing),
            Rows = parsed.GetValue(rows),
            Position = parsed.GetValue(position),
            PositionUnit = parsed.GetValue(positionUnit),
            PositionAxes = parsed.GetValue(positionAxes),
            Parameter = parsed.GetValue(parameter),
            Columns = parsed.GetValue(columns),
            Pattern = parsed.GetValue(pattern),
            Gaps = parsed.GetValue(gaps),
            ZerosUnmeasured = parsed.GetValue(zeros),
            Conjugate = parsed.GetValue(conjugate),
            AbsoluteDelays = parsed.GetValue(absolute),
        };
    }

    private static void Import(string[] sources, string path, ImportOptions options, bool force, CancellationToken cancellation)
    {
        if (sources is [var journal] && File.Exists(journal) && JournalFile.IsJournal(journal))
        {
            RecoverCommand.Recover(options == new ImportOptions() ? journal : throw new InputException(
                $"{journal} is a journal, which describes itself. Import it with --out alone."), path, force, cancellation);
            return;
        }

        OutputFile.RefuseToOverwrite(path, force);
        ImportResult result = Importer.Import(sources, path, options, cancellation);
        foreach (string note in result.Notes)
        {
            Console.WriteLine(Messages.Plain(note));
        }

        Messages.Warn(result.Header.Warnings);
        Console.WriteLine($"Wrote {path}: {Size(result.Header)}.");
    }
}
