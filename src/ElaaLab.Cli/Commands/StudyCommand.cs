using System.CommandLine;
using ElaaLab.Cli.Terminal;
using ElaaLab.Studies;
using ElaaLab.Studies.Design;
using ElaaLab.Studies.Scoring;
using ElaaLab.Studies.Slurm;
using ElaaLab.Studies.Trials;

namespace ElaaLab.Cli.Commands;

internal sealed class StudyCommand
{
    private readonly Argument<string> file = new("study") { Description = "The study's YAML file." };
    private readonly Option<string> output = CommonOptions.Out("The folder for the trials, tables and figures.");
    private readonly Option<int?> threads = CommonOptions.Threads();
    private readonly Option<bool> force = new("--force")
    {
        Description = "Discard the folder's trials, and replace its tables and figures.",
    };
    private readonly Option<bool> resume = new("--resume") { Description = "Keep the trials that the folder has. This is the default." };
    private readonly SlurmFlags slurm = new();

    // The jobs that --slurm submits run these two.
    private readonly Option<int?> shard = new("--shard") { Hidden = true };
    private readonly Option<bool> merge = new("--merge") { Hidden = true };

    public static Command Create()
    {
        var s = new StudyCommand();
        var command = new Command("study", "Compare methods over seeded trials of a simulated scene.")
        {
            s.file, s.output, s.threads, s.resume, s.force, s.slurm.Slurm, s.slurm.Sbatch, s.slurm.Shards, s.shard, s.merge,
        };
        command.SetAction(s.ExecuteAsync);
        return command;
    }

    private static int Merge(Study study, StudyFolder folder)
    {
        Dictionary<TrialKey, TrialResult> done = folder.Read();
        if (Shard.Whole.Missing(study, done) is { Length: > 0 } missing)
        {
            throw new IOException(
                $"{folder.Location} lacks {Messages.Count(missing.Length, "trial")}. See the logs of the shards, and run the study again.");
        }

        var results = new StudyResults(study, done);
        Messages.Warn(StudyOutput.Write(results, folder.Location));
        StudyText.Print(results, folder.Location);
        return ExitStatus.Done;
    }

    private async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(force) && parsed.GetValue(resume))
        {
            throw new InputException("--resume keeps the folder's trials and --force discards them. Give one of the two.");
        }

        Study study = Study.Load(parsed.GetRequiredValue(file));
        var folder = new StudyFolder(parsed.GetRequiredValue(output), study);
        if (parsed.GetValue(shard) is { } number)
        {
            folder.Check();
            await RunAsync(study, folder, new(number, parsed.GetValue(slurm.Shards) ?? 1), parsed.GetValue(threads), cancellation);
            return ExitStatus.Done;
        }

        if (slurm.Read(parsed, parsed.GetValue(threads)) is { } options)
        {
            SlurmFlags.Print(await StudyJobs.SubmitAsync(study, folder, parsed.GetValue(force), options, cancellation), folder.Location);
            return ExitStatus.Done;
        }

        if (parsed.GetValue(merge))
        {
            folder.Check();
        }
        else
        {
            folder.Claim(parsed.GetValue(force));
            await RunAsync(study, folder, Shard.Whole, parsed.GetValue(threads), cancellation);
        }

        return Merge(study, folder);
    }

    private static async Task RunAsync(Study study, StudyFolder folder, Shard part, int? threads, CancellationToken cancellation)
    {
        TrialKey[] missing = part.Missing(study, folder.Read());
        int all = part.Missing(study, new Dictionary<TrialKey, TrialResult>()).Length;
        if (missing.Length < all)
        {
            Console.Error.WriteLine(Messages.Plain($"{folder.Location} has {all - missing.Length} of {all} trials already."));
        }

        if (missing.Length > 0)
        {
            var progress = new TrialProgress(all - missing.Length, all);
            await progress.ShowAsync(
                Task.Run(() => TrialRunner.Run(study, folder, missing, threads, progress.Advance, cancellation), cancellation));
        }
    }
}
