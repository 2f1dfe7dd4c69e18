using ElaaLab.Formats;
using ElaaLab.Hdf5;
using ElaaLab.Priors;
using ElaaLab.Reports;

namespace ElaaLab.Cli.Commands.Priors;

internal sealed class PriorFitCommand : Command
{
    private readonly Argument<string[]> inputs = Flag.Files("INPUT", "Mask files (CSV) or recordings.");
    private readonly Option<string> output = Flag.Out("The prior to write, P.json.");
    private readonly Option<string[]> references = Flag.Of<string[]>(
        "--reference", "The same scene without the obstacle: one recording for all inputs, or one for each, in their order.", "CLEAR.h5");
    private readonly Option<bool> track = Flag.Of<bool>("--track", "The recordings are walks: follow the shadows through their snapshots.");
    private readonly Option<bool> perPath = new("--per-path") { Description = "Fit the line of sight and the scattered paths separately." };
    private readonly Option<bool> perElement = new("--per-element") { Description = "Fit a regularised value for each element and edge." };
    private readonly Option<string[]> scattered = Flag.Of<string[]>(
        "--scattered", "Masks of scattered paths; the other masks are then of the line of sight. Implies --per-path.", "MASKS");
    private readonly Option<int?> paths = Flag.Count(
        "--paths", "The number of paths in each recording. By default it is found.", 200);
    private readonly Option<string> spacing = new("--spacing") { Description = "The element spacing of masks, such as 5mm." };
    private readonly Option<bool> ring = new("--ring") { Description = "The masks' last element is next to the first." };
    private readonly Option<int?> rows = Flag.Count(
        "--rows", "The masks are of a grid with this many rows.", ArrayGeometry.MaxElements);
    private readonly Option<string> array =
        Flag.Of<string>("--array", "A recording or a table of positions that gives the masks' array.", "FILE");
    private readonly Option<string> figure =
        Flag.Of<string>("--figure", "The figure of run lengths, .png or .svg. By default P.png.", "FILE");
    private readonly Option<string> description =
        Flag.Of<string>("--description", "Where the data came from, to keep in the prior.", "TEXT");
    private readonly Option<int?> threads = Flag.Threads();
    private readonly Option<bool> json = Flag.Json(), force = Flag.Force();

    public PriorFitCommand()
        : base("fit", "Fit the Ising prior to masks, to recordings with and without an obstacle, or to unlabelled recordings.")
    {
        Add(inputs);
        Array.ForEach<Option>([output, references, track, perPath, perElement, scattered, paths, spacing, ring, rows, array], Add);
        Array.ForEach<Option>([figure, description, threads, json, force], Add);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    private static ArrayGeometry ReadArray(string file)
    {
        using Recording? recording = Hdf5File.IsHdf5(file) ? Recording.Open(file) : null;
        return recording?.Header.Geometry ?? PositionsFile.Read(file);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(output), picture = parsed.GetValue(figure) ?? Path.ChangeExtension(path, ".png");
        if (Path.GetExtension(picture).ToUpperInvariant() is not (".PNG" or ".SVG") || Path.GetFullPath(picture) == Path.GetFullPath(path))
        {
            throw new InputException($"{picture}: the figure needs a name of its own that ends in .png or .svg. Give one with --figure.");
        }

        OutputFile.RefuseToOverwrite(path, parsed.GetValue(force));
        OutputFile.RefuseToOverwrite(picture, parsed.GetValue(force));
        string[] files = parsed.GetRequiredValue(inputs), clear = parsed.GetValue(references) ?? [];
        var options = new PriorFitOptions
        {
            Track = parsed.GetValue(track),
            PerPath = parsed.GetValue(perPath),
            PerElement = parsed.GetValue(perElement),
            Paths = parsed.GetValue(paths),
            MaskLayout = new()
            {
                Array = parsed.GetValue(array) is { } file ? ReadArray(file) : null,
                Spacing = parsed.Positive(spacing, "m"),
                IsRing = parsed.GetValue(ring),
                Rows = parsed.GetValue(rows) ?? 1,
            },
            ScatteredMaskFiles = parsed.GetValue(scattered) ?? [],
            Threads = parsed.GetValue(threads),
            Log = Console.Error.WriteLine,
        };
        OutputFile.RefuseToReplaceInput(path, Wildcards.Expand([.. files, .. clear, .. options.ScatteredMaskFiles]));
        PriorFit fit = PriorFitter.Fit(files, clear, options, cancellation) with { Description = parsed.GetValue(description) };
        fit.Save(path, overwrite: true);
        string? problem = Report.WritePriorFigure(picture, fit) is [var failure] ? failure : null;
        Console.WriteLine(parsed.GetValue(json) ? fit.ToJson() : string.Join(Environment.NewLine, FitText.Lines(fit)));
        Messages.Warn(fit.Warnings.Append(problem).OfType<string>());
        Console.Error.WriteLine($"Wrote {path}{(problem is null ? $" and {picture}" : "")}.");
        return ExitStatus.Done;
    }
}
