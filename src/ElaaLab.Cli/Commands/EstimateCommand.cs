using System.Text;
using ElaaLab.Analysis;
using ElaaLab.Estimation;
using ElaaLab.Methods;
using ElaaLab.Priors;
using ElaaLab.Reports;
using ElaaLab.Studies;

namespace ElaaLab.Cli.Commands;

internal sealed class EstimateCommand
{
    private const string DefaultOutput = "estimates";

    private readonly Argument<string[]> files = Flag.Files("recording", "Recordings, or journals of unfinished runs.");
    private readonly Option<int?> paths =
        Flag.Count("--paths", "The number of paths. By default it is found.", JointEstimator.MaxPaths);
    private readonly Option<int?> threads = Flag.Threads();
    private readonly Option<string?> prior = Flag.Of<string?>("--prior", "A prior file, or the name of a shipped prior.", "P.json");
    private readonly Option<string?> reference =
        Flag.Of<string?>("--reference", "A recording of the same scene with no obstacle. Shadows are found by comparison.", "CLEAR.h5");
    private readonly Option<string?> box =
        Flag.Of<string?>("--box", "Two opposite corners of a box that holds the sources, in metres.", "X,Y,Z,X,Y,Z");
    private readonly Option<bool> track = Flag.Of<bool>("--track", "Follow shadows and blockers through the snapshots.");
    private readonly Option<string> method = new("--method")
    {
        Description = $"One of {string.Join(", ", Estimators.Names)}.",
        DefaultValueFactory = _ => "joint",
    };
    private readonly Option<string?> report = new("--report") { Description = "Write a report with figures.", HelpName = "F.html" };
    private readonly Option<string?> figures = new("--figures") { Description = "Write each figure to this folder.", HelpName = "DIR" };
    private readonly Option<FigureFormat> format = new("--format")
    {
        Description = "The format of --figures.",
        HelpName = "png|svg",
        DefaultValueFactory = _ => FigureFormat.Png,
    };
    private readonly Option<bool> json = Flag.Json(), force = Flag.Force();
    private readonly Option<string?> output = Flag.Of<string?>(
        "--out", $"Write the JSON to this file. With --slurm, the folder for the results, by default {DefaultOutput}.", "FILE");
    private readonly SlurmFlags slurm = new();

    public static Command Create()
    {
        var e = new EstimateCommand();
        var command = new Command("estimate", "Find the paths, their positions and their blocked elements.")
        {
            e.files, e.paths, e.prior, e.reference, e.box, e.track, e.method, e.threads, e.json, e.report, e.figures, e.format, e.force,
            e.slurm.Slurm, e.slurm.Sbatch, e.slurm.Shards, e.output,
        };
        command.SetAction((parsed, cancellation) => e.slurm.Read(parsed, parsed.GetValue(e.threads)) is { } cluster
            ? e.SubmitAsync(parsed, cluster, cancellation)
            : Task.Run(() => e.Execute(parsed, cancellation), cancellation));
        return command;
    }

    private static SourceBox? ParseBox(string? text) => text?.Split(',') switch
    {
        null => null,
        { Length: 6 } parts when Array.ConvertAll(parts, Metres) is var v =>
            new(new(v[0], v[1], v[2]), new(v[3], v[4], v[5])),
        _ => throw new InputException($"--box takes the x, y and z of two opposite corners, such as 0,-2,0,6,2,3, and not '{text}'."),
    };

    /// <summary>Results give positions as bare numbers of metres, so a box may too.</summary>
    private static double Metres(string text) => Quantity.Parse(text, text.TrimEnd().EndsWith('m') ? "m" : "");

    private static ChannelData ReadChannel(string path)
    {
        using var data = MeasuredData.Open(path);
        return data.Content.ReadChannel();
    }

    /// <summary>What each input is called in a report: its file's name, or its whole path if another has that name.</summary>
    private static string[] NamesOf(IReadOnlyList<string> inputs)
    {
        var namesakes = inputs.ToLookup(Path.GetFileNameWithoutExtension);
        return [.. inputs.Select(path =>
            Path.GetFileNameWithoutExtension(path) is var name && namesakes[name].Count() == 1 ? name : Path.ChangeExtension(path, null))];
    }

    private async Task<int> SubmitAsync(ParseResult parsed, SlurmOptions cluster, CancellationToken cancellation)
    {
        if ((parsed.GetValue(report) ?? parsed.GetValue(figures)) is not null)
        {
            throw new InputException("--slurm makes JSON only. Leave out --report and --figures, or draw them without --slurm.");
        }

        var jobs = new EstimateJobs
        {
            Method = parsed.GetRequiredValue(method),
            Prior = parsed.GetValue(prior),
            Paths = parsed.GetValue(paths),
            Reference = parsed.GetValue(reference),
            Box = ParseBox(parsed.GetValue(box)),
            Track = parsed.GetValue(track),
        };
        SlurmFlags.Print(await jobs.SubmitAsync(
            Wildcards.Expand(parsed.GetRequiredValue(files)),
            parsed.GetValue(output) ?? DefaultOutput,
            cluster with { Overwrite = parsed.GetValue(force) },
            cancellation));
        return ExitStatus.Done;
    }

    private int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        IEstimator estimator = Estimators.Create(parsed.GetRequiredValue(method));
        var options = new EstimatorOptions
        {
            Paths = parsed.GetValue(paths),
            Threads = parsed.GetValue(threads),
            Prior = parsed.GetValue(prior) is { } name ? PriorFile.Load(name) : null,
            Reference = parsed.GetValue(reference) is { } clear ? ReadChannel(clear) : null,
            Box = ParseBox(parsed.GetValue(box)),
            Track = parsed.GetValue(track),
        };
        IReadOnlyList<string> inputs = Wildcards.Expand(parsed.GetRequiredValue(files));
        EstimateReport? page = parsed.GetValue(report) is { } html ? new(html, inputs, parsed.GetValue(force)) : null;
        CheckOutput(parsed, inputs);

        // Compilation is no part of the first recording's `seconds`.
        if (estimator is JointEstimator)
        {
            JointEstimator.Prepare();
        }

        var (lines, warnings, names, next) = (new StringBuilder(), new WarningTally(), NamesOf(inputs), 0);
        int status = EachFile.Run(inputs, path =>
        {
            int index = next++;
            using var data = MeasuredData.Open(path);
            ChannelEstimate estimate = estimator.Estimate(data.Content, options, cancellation);
            var statistics = ChannelStatistics.Of(data.Content, estimate, cancellation);
            if (parsed.GetValue(json))
            {
                Console.WriteLine(EstimateJson.Line(path, estimate, statistics));
            }
            else
            {
                EstimateText.Print(
                    EstimateText.Lines(path, estimate, statistics),
                    estimate.Warnings.Distinct().Where(text => warnings.Add(new(WarningCodes.Other, text), index)));
            }

            if (parsed.GetValue(output) is not null)
            {
                lines.Append(EstimateJson.Line(path, estimate, statistics)).Append('\n');
            }

            var section = new ReportSection(names[index], data.Content, estimate) { Statistics = statistics };
            page?.Add(index, section, estimate, cancellation);
            if (parsed.GetValue(figures) is { } folder)
            {
                Messages.Warn(Report.WriteFigures(folder, section, parsed.GetValue(format), parsed.GetValue(force), cancellation));
            }
        }, cancellation);
        RecurringWarnings.Lines(warnings.Counts, "recording", names).ToList().ForEach(Console.WriteLine);
        if (lines.Length > 0)
        {
            OutputFile.WriteText(parsed.GetValue(output)!, lines.ToString());
        }

        page?.Finish(cancellation);
        return status;
    }

    private void CheckOutput(ParseResult parsed, IReadOnlyList<string> recordings)
    {
        if (parsed.GetValue(output) is { } file)
        {
            // A recording's name after --out is a slip, and --force must not make it the loss of a measurement.
            if (Path.GetExtension(file).ToUpperInvariant() is ".H5" or ".HDF5" or ".JOURNAL" or ".HTML" or ".HTM" or ".CSV")
            {
                throw new InputException(
                    $"{file}: --out writes JSON, so name a .json file. For a page use --report, and for a table elaalab export --to csv.");
            }

            string?[] inputs = [.. recordings, parsed.GetValue(reference), parsed.GetValue(prior)];
            OutputFile.RefuseToReplaceInput(file, inputs.OfType<string>());
            OutputFile.RefuseToOverwrite(file, parsed.GetValue(force));
        }
    }
}
