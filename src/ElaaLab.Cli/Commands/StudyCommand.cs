using ElaaLab.Studies;

namespace ElaaLab.Cli.Commands;

internal sealed class StudyCommand
{
    private readonly Argument<string> file = new("study") { Description = "The study's YAML file." };
    private readonly Option<string> output = Flag.Out("The folder for the trials, tables and figures.");
    private readonly Option<int?> threads = Flag.Threads();
    private readonly Option<bool> force = Flag.Of<bool>("--force", "Discard the folder's trials, and replace its tables and figures.");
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

    private async Task ExecuteAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(force) && parsed.GetValue(resume))
        {
            throw new InputException("--resume keeps the folder's trials and --force discards them. Give one of the two.");
        }

        Study study = Study.Load(parsed.GetRequiredValue(file));
        string folder = parsed.GetRequiredValue(output);
        var progress = new TrialProgress(folder);
        var options = new StudyOptions { Threads = parsed.GetValue(threads), Overwrite = parsed.GetValue(force), Progress = progress };
        if (parsed.GetValue(shard) is { } number)
        {
            int shards = parsed.GetValue(slurm.Shards) ?? 1;
            await progress.ShowAsync(Task.Run(() => study.RunShard(folder, number, shards, options, cancellation), cancellation));
        }
        else if (slurm.Read(parsed, options.Threads) is { } cluster)
        {
            SlurmFlags.Print(await study.SubmitAsync(folder, cluster with { Overwrite = options.Overwrite }, cancellation));
        }
        else
        {
            var work = Task.Run(
                () => parsed.GetValue(merge) ? study.Merge(folder) : study.Run(folder, options, cancellation), cancellation);
            await progress.ShowAsync(work);
            StudyText.Print(await work, folder);
        }
    }
}
