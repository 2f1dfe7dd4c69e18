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
        Flag.Of<string?>("--reference", "A recording of the same scene with nothing in the way, to judge shadows against.", "CLEAR.h5");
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

    private static IEnumerable<ReportSection> Sections(List<(string Path, ChannelEstimate Estimate)> results)
    {
        foreach (var (path, estimate) in results)
        {
            using var data = MeasuredData.Open(path);
            string name = Path.GetFileNameWithoutExtension(path);
            bool unique = results.Count(other => Path.GetFileNameWithoutExtension(other.Path) == name) == 1;
            yield return new(unique ? name : Path.ChangeExtension(path, null), data.Content, estimate);
        }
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
        CheckOutputs(parsed);

        // Compilation is no part of the first recording's `seconds`.
        if (estimator is JointEstimator)
        {
            JointEstimator.Prepare();
        }

        List<(string Path, ChannelEstimate Estimate)> toDraw = [];
        var lines = new StringBuilder();
        int status = EachFile.Run(parsed.GetRequiredValue(files), path =>
        {
            using var data = MeasuredData.Open(path);
            ChannelEstimate estimate = estimator.Estimate(data.Content, options, cancellation);
            var statistics = ChannelStatistics.Of(data.Content, estimate, cancellation);
            Print(parsed, path, estimate, statistics);
            if (parsed.GetValue(output) is not null)
            {
                lines.Append(EstimateJson.Line(path, estimate, statistics)).Append('\n');
            }

            if ((parsed.GetValue(report) ?? parsed.GetValue(figures)) is not null)
            {
                toDraw.Add((path, estimate));
            }
        }, cancellation);
        if (lines.Length > 0)
        {
            OutputFile.WriteText(parsed.GetValue(output)!, lines.ToString());
        }

        Draw(parsed, toDraw, cancellation);
        return status;
    }

    private void CheckOutputs(ParseResult parsed)
    {
        if (parsed.GetValue(report) is { } page)
        {
            if (Path.GetExtension(page).ToUpperInvariant() is not (".HTML" or ".HTM"))
            {
                throw new InputException($"{page}: a report is a web page, so its name ends in .html. For PNG or SVG, use --figures.");
            }

            OutputFile.RefuseToOverwrite(page, parsed.GetValue(force));
        }

        if (parsed.GetValue(output) is { } file)
        {
            // A recording's name after --out is a slip, and --force must not make it the loss of a measurement.
            if (Path.GetExtension(file).ToUpperInvariant() is ".H5" or ".HDF5" or ".JOURNAL" or ".HTML" or ".HTM" or ".CSV")
            {
                throw new InputException(
                    $"{file}: --out writes JSON, so name a .json file. For a page use --report, and for a table elaalab export --to csv.");
            }

            string?[] inputs = [.. Wildcards.Expand(parsed.GetRequiredValue(files)), parsed.GetValue(reference), parsed.GetValue(prior)];
            OutputFile.RefuseToReplaceInput(file, inputs.OfType<string>());
            OutputFile.RefuseToOverwrite(file, parsed.GetValue(force));
        }
    }

    private void Print(ParseResult parsed, string path, ChannelEstimate estimate, ChannelStatistics statistics)
    {
        if (parsed.GetValue(json))
        {
            Console.WriteLine(EstimateJson.Line(path, estimate, statistics));
        }
        else
        {
            EstimateText.Print(path, estimate, statistics);
        }
    }

    private void Draw(ParseResult parsed, List<(string Path, ChannelEstimate Estimate)> results, CancellationToken cancellation)
    {
        if (parsed.GetValue(report) is { } page && results.Count > 0)
        {
            string title = results is [var only] ? Path.GetFileName(only.Path) : $"{results.Count} recordings";
            Messages.Warn(Report.Write(page, title, Sections(results), cancellation));
        }

        if (parsed.GetValue(figures) is { } folder)
        {
            Messages.Warn(Sections(results).SelectMany(section =>
                Report.WriteFigures(folder, section, parsed.GetValue(format), parsed.GetValue(force), cancellation)));
        }
    }
}
