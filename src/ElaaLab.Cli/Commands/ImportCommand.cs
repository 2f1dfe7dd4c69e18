using System.Text.RegularExpressions;
using ElaaLab.Formats;

namespace ElaaLab.Cli.Commands;

internal static partial class ImportCommand
{
    public static Command Create()
    {
        var sources = Flag.Files("SOURCE", "HDF5, MATLAB, NumPy, Touchstone, CITI or CSV files, or a folder of them.");
        Option<string> output = Flag.Out("The recording to write. It is needed unless --dry-run is given.");
        output.Required = false;
        Option<bool> force = Flag.Force();
        var command = new Command("import", "Make a recording from other tools' files, and print how they were read.")
        {
            sources, output,
        };
        Func<ParseResult, ImportOptions> options = AddOptions(command);
        command.Add(force);
        command.SetBlockingAction((parsed, cancellation) => Import(
            parsed.GetRequiredValue(sources), parsed.GetValue(output), options(parsed) with { Overwrite = parsed.GetValue(force) },
            cancellation));
        return command;
    }

    public static string Size(RecordingHeader header) =>
        $"{Wording.Count(header.Snapshots, "snapshot")} of {Wording.Count(header.Geometry.Count, "element")} at "
            + $"{Wording.Count(header.Frequencies.Count, "frequency")} "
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

        Option<string> Text(string name, string value, string description) => Add(Flag.Of<string>(name, description, value));
        Option<bool> Switch(string name, string description) => Add(Flag.Of<bool>(name, description));

        var dataset = Text("--dataset", "PATH", "The array of the channel; or two, for its parts; or a pattern such as /el{element}/S21.");
        var axes = Text("--axes", "A,B,C", "Its axes: snapshot, element, x, y, z, frequency, delay, parts, or a slice such as 2of4.");
        var parts = Text("--parts", "A,B", "What the two parts of a value are: real,imag, or linear or db with deg or rad.");
        var frequency = Text("--frequency", "PATH|RANGE", "The array of frequencies, or a range such as 26.5GHz:30GHz.");
        var frequencyUnit = Text("--frequency-unit", "UNIT", "The unit of frequencies that state none, such as GHz.");
        var carrier = Text("--carrier", "FREQUENCY", "The carrier of an impulse response, or of offset frequencies.");
        var delayStep = Text("--delay-step", "TIME", "The time between the samples of an impulse response, such as 1ns.");
        var common = Switch("--common-frequencies", "Keep the frequencies that all files have.");
        var spacing = Text("--spacing", "LENGTH", "The spacing of a line or a grid, such as 5mm.");
        var rows = Add(Flag.Count("--rows", "With --spacing, the rows of a grid.", ArrayGeometry.MaxElements));
        var position = Text("--position", "PATH", "The array of positions, or a CSV file of them.");
        var positionUnit = Text("--position-unit", "UNIT", "The unit of positions that state none, such as mm.");
        var positionAxes = Text("--position-axes", "A,B", "The axes of the array of positions, such as element,xyz or yz,element.");
        var parameter = Text("--parameter", "NAME", "The parameter to take, by default S21. Several, as in S21,S31, give an element each.");
        var columns =
            Text("--columns", "A,B,C", "The columns of a CSV file, such as element,frequency,real,imag, with - for one to ignore.");
        var pattern = Text("--pattern", "PATTERN", "How the files are named, such as el{element}_run{snapshot}.s2p or {z}mm/{y}mm.s2p.");
        var gaps = Add(Flag.Choice<GapHandling>("--gaps", "How to treat a gap in the numbering of the elements."));
        var zeros = Switch("--zeros-unmeasured", "Store sweeps that are zero, or a constant such as -200 dB, as not measured.");
        var conjugate = Switch("--conjugate", "For sources in which a delay is exp(+j 2 pi f d / c).");
        var absolute = Switch("--absolute-delays", "State that cable and instrument delays have been removed.");
        var dryRun = Switch("--dry-run", "Show where each source would be placed, and write nothing.");
        return parsed => new()
        {
            Dataset = parsed.GetValue(dataset),
            Axes = Items(parsed.GetValue(axes)),
            Parts = Items(parsed.GetValue(parts)),
            FrequencyArray = IsRange(parsed.GetValue(frequency)) ? null : parsed.GetValue(frequency),
            FrequencyRange = IsRange(parsed.GetValue(frequency)) ? ReadRange(frequency, parsed.GetRequiredValue(frequency)) : null,
            FrequencyUnit = parsed.GetValue(frequencyUnit) is { } hertz ? frequencyUnit.Read($"1 {hertz}", "Hz") : null,
            Carrier = parsed.In(carrier, "Hz"),
            DelayStep = parsed.In(delayStep, "s"),
            CommonFrequencies = parsed.GetValue(common),
            Spacing = parsed.GetValue(spacing)?.Split(':') is [var inRow, ..] ? spacing.Read(inRow, "m") : null,
            RowSpacing = parsed.GetValue(spacing)?.Split(':', 2) is [_, var betweenRows] ? spacing.Read(betweenRows, "m") : null,
            Rows = parsed.GetValue(rows),
            Position = parsed.GetValue(position),
            PositionUnit = parsed.GetValue(positionUnit) is { } metres ? positionUnit.Read($"1 {metres}", "m") : null,
            PositionAxes = Items(parsed.GetValue(positionAxes)),
            Parameters = Items(parsed.GetValue(parameter)),
            Columns = Items(parsed.GetValue(columns)),
            Pattern = parsed.GetValue(pattern),
            Gaps = parsed.GetValue(gaps),
            ZerosUnmeasured = parsed.GetValue(zeros),
            Conjugate = parsed.GetValue(conjugate),
            AbsoluteDelays = parsed.GetValue(absolute),
            DryRun = parsed.GetValue(dryRun),
        };
    }

    private static string[]? Items(string? list) =>
        list is null ? null : [.. Separator().Split(list).Select(item => item.Trim()).Where(item => item.Length > 0)];

    /// <summary>A comma, but not the one in S[2,1].</summary>
    [GeneratedRegex(@",(?! ?[0-9]+[\])])")]
    private static partial Regex Separator();

    private static bool IsRange(string? text) => text?.Trim() is [>= '0' and <= '9' or '-' or '+' or '.', ..];

    /// <summary>Reads 26.5GHz:30GHz, or 26.5GHz:30GHz:701 with the count, or one frequency.</summary>
    private static FrequencyRange ReadRange(Option option, string text)
    {
        string[] items = text.Replace("..", ":", StringComparison.Ordinal).Split(':', StringSplitOptions.TrimEntries);
        double Item(int index) => option.Read(items[index], "Hz");
        return items switch
        {
            [_] => new(Item(0), Item(0), 1),
            [_, _] => new(Item(0), Item(1)),
            [_, _, var points] when int.TryParse(points, out int count) && count is >= 1 and <= FrequencyGrid.MaxPoints =>
                new(Item(0), Item(1), count),
            _ => throw new InputException(
                $"--frequency {text} is not a range. Write START:STOP or START:STOP:COUNT, as in 26.5GHz:30GHz:701."),
        };
    }

    private static void Import(string[] sources, string? output, ImportOptions options, CancellationToken cancellation)
    {
        string path = output
            ?? (options.DryRun ? Path.GetRandomFileName() : throw new InputException("--out is required, unless --dry-run is given."));
        if (sources is [var journal] && File.Exists(journal) && Journal.IsJournal(journal))
        {
            RecoverCommand.Recover(options == new ImportOptions { Overwrite = options.Overwrite } ? journal : throw new InputException(
                $"{journal} is a journal, which describes itself. Import it with --out alone."), path, options.Overwrite, cancellation);
            return;
        }

        ImportResult result = Importer.Import(sources, path, options, cancellation);
        foreach (string note in result.Notes)
        {
            Console.WriteLine(Messages.Plain(note));
        }

        Messages.Warn(result.Header.Warnings);
        Console.WriteLine($"{(options.DryRun ? "Would write" : "Wrote")} {output ?? "a recording"}: {Size(result.Header)}.");
    }
}
