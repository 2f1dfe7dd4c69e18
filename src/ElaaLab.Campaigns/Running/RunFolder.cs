using ElaaLab.Files;

namespace ElaaLab.Campaigns;

/// <summary>A run's folder, held by one process at a time. The system drops the lock however that process ends.</summary>
internal sealed class RunFolder : IDisposable
{
    private const string LockName = "run.lock";
    private readonly FileStream held;

    private RunFolder(string path)
    {
        Path = path;
        Directory.CreateDirectory(File.Exists(path) ? throw new InputException($"{path} is a file. Give a folder for the run.") : path);
        string file = Join(LockName);
        try
        {
            held = new(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(file))
        {
            throw new InputException($"{path} is in use by another run. Wait for it or stop it, or choose another folder.", error);
        }
    }

    public string Path { get; }

    /// <summary>Whether an earlier run was found, and is being carried on.</summary>
    public bool IsResumed { get; private set; }

    public string Report => Join("report.html");

    public string Log => Join("run.log");

    /// <summary>Takes the folder for a new or resumed run. Nothing in it is touched unless the options say so.</summary>
    public static RunFolder Claim(Campaign campaign, RunOptions options)
    {
        var folder = new RunFolder(options.Folder);
        try
        {
            folder.Prepare(campaign, options);
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public string Journal(CampaignPoint point) => Join(point.FileName + ".journal");

    public string Recording(CampaignPoint point) => Join(point.FileName + ".h5");

    public string Estimate(CampaignPoint point) => Join(point.FileName + ".json");

    /// <summary>A journal goes only after its recording is safe, so a point that has one is unfinished.</summary>
    public bool IsSaved(CampaignPoint point) => File.Exists(Recording(point)) && !File.Exists(Journal(point));

    public void Dispose() => held.Dispose();

    private void Prepare(Campaign campaign, RunOptions options)
    {
        string[] outputs = [.. campaign.Points.SelectMany(point => new[] { Journal(point), Recording(point), Estimate(point) }), Report];

        // A run that never got as far as a journal, as when an address was wrong, has nothing to protect.
        bool started = File.Exists(Join(RunManifest.FileName))
            && Directory.EnumerateFiles(Path).Any(file => System.IO.Path.GetExtension(file) is ".journal" or ".h5");
        if (started && options.Resume && RunManifest.Read(Path) is { } earlier)
        {
            earlier.RefuseChanges(campaign, Path);
            (earlier with { Finished = false }).Write(Path);
            IsResumed = true;
            return;
        }

        if (started && !options.Force)
        {
            throw new InputException(
                $"{Path} holds a run already. Add --resume to go on with it, or --force to replace it, or choose another folder.");
        }

        Array.ForEach(outputs, output => OutputFile.RefuseToOverwrite(output, options.Force));
        Array.ForEach(outputs, File.Delete);
        RunManifest.Of(campaign).Write(Path);
    }

    private string Join(string name) => System.IO.Path.Join(Path, name);
}
