namespace ElaaLab.Campaigns.Running;

/// <summary>
/// A run's folder, held by one process at a time. The system drops the lock however that process ends. Each file is listed before it is
/// written, in <c>run.state</c> or in <see cref="AddedFiles"/>, so that a later run knows what was measured and what it may replace.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    /// <summary>Up to this many files, <c>run.state</c> is rewritten for each, so that it suffices alone after a kill.</summary>
    internal const int MostRewritten = 100;

    private readonly IDisposable held;
    private readonly AddedFiles added;
    private readonly Lock gate = new();
    private HashSet<string> files = [];
    private RunManifest? manifest;
    private string? stored;

    private RunFolder(string path)
    {
        (Path, added) = (path, new(path));
        Directory.CreateDirectory(File.Exists(path) ? throw new InputException($"{path} is a file. Give a folder for the run.") : path);
        held = Disk.TryLock(Join("run.lock"))
            ?? throw new InputException($"{path} is in use by another run. Wait for it or stop it, or choose another folder.");
    }

    public string Path { get; }

    /// <summary>Whether an earlier run was found, and is being carried on.</summary>
    public bool IsResumed { get; private set; }

    /// <summary>Whether the run had finished, and was resumed to measure what <c>until</c> left out.</summary>
    public bool IsFilling => manifest!.Filling;

    public string Log => Join("run.log");

    /// <summary>Takes the folder for a new or resumed run. Nothing in it is touched unless the options say so.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="plan">The campaign.</param>
    /// <param name="options">Whether to resume or replace a run that is there.</param>
    /// <param name="outputs">The names of the files that observers will write.</param>
    public static RunFolder Claim(string path, CampaignPlan plan, RunOptions options, IEnumerable<string> outputs) =>
        Ownership.Transfer(new RunFolder(path), folder => folder.Prepare(plan, options, outputs));

    public string Journal(CampaignPoint point) => Join(point.JournalName);

    public string Recording(CampaignPoint point) => Join(point.RecordingName);

    /// <summary>Whether the run has begun to write a file of this name.</summary>
    public bool Wrote(string name)
    {
        lock (gate)
        {
            return files.Contains(name);
        }
    }

    /// <summary>Whether the point was finished, wherever its recording is now. A journal goes only after its recording is safe.</summary>
    public bool IsFinished(CampaignPoint point) => Wrote(point.RecordingName) && !File.Exists(Journal(point));

    /// <summary>The header of a point's recording, or null if that is missing, damaged or not this run's.</summary>
    public RecordingHeader? HeaderOf(CampaignPoint point) =>
        Wrote(point.RecordingName) ? EarlierRun.HeaderOf(Recording(point), manifest?.Id) : null;

    /// <summary>A recording's provenance, with the id by which the run knows it.</summary>
    public IReadOnlyDictionary<string, string> Marked(IReadOnlyDictionary<string, string> provenance) =>
        manifest?.Id is { } id ? new Dictionary<string, string>(provenance) { [EarlierRun.IdKey] = id } : provenance;

    /// <summary>Lists a file as the run's own, and returns its path.</summary>
    /// <exception cref="IOException">The folder is gone, or somebody else's file has that name.</exception>
    public string Reserve(string name)
    {
        lock (gate)
        {
            CheckPresent();
            if (!files.Contains(name))
            {
                List(File.Exists(Join(name)) ? throw new IOException(InTheWay(name)) : name);
                files.Add(name);
            }

            return Join(name);
        }
    }

    /// <summary>Once a point's recording is safe, deletes what was made from an earlier one, and last of all its journal.</summary>
    public void Tidy(CampaignPoint point)
    {
        lock (gate)
        {
            files.Where(name => System.IO.Path.GetFileNameWithoutExtension(name) == point.FileName && !HoldsSweeps(name))
                .Append(point.JournalName).Select(Join).Where(File.Exists).ToList().ForEach(PatientFiles.Delete);
        }
    }

    public void MarkFinished()
    {
        lock (gate)
        {
            CheckPresent();
            Store(manifest! with { Finished = true, Filling = false });
        }
    }

    public void Dispose()
    {
        using IDisposable released = held, closed = added;
        lock (gate)
        {
            try
            {
                if (added.Any)
                {
                    CheckPresent();
                    Store(manifest!);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The next run reads the added files, as after a kill.
            }
        }
    }

    private static bool HoldsSweeps(string name) => System.IO.Path.GetExtension(name) is ".journal" or ".h5";

    private RunFolder Prepare(CampaignPlan plan, RunOptions options, IEnumerable<string> outputs)
    {
        RunManifest? earlier = ReadManifest(mayBeDamaged: !options.Resume);
        files = EarlierRun.Files(Path, earlier, plan);

        // A run that never got as far as a journal, as when an address was wrong, has nothing to go on with or to protect.
        IsResumed = options.Resume && earlier is not null && files.Any(HoldsSweeps);
        if (IsResumed)
        {
            earlier!.RefuseChanges(plan, Path, files);
        }
        else if (!options.Overwrite && files.Any(name => File.Exists(Join(name))))
        {
            throw new InputException(earlier is null
                ? $"{Path} holds a run without a valid {RunManifest.FileName}, so it cannot be resumed. Save its sweeps with "
                    + "'elaalab recover', then add --force to replace it, or choose another folder."
                : $"{Path} holds a run already. Add --resume to go on with it, or --force to replace it, or choose another folder.");
        }

        Disown(earlier, options);
        outputs = plan.Points.SelectMany(point => new[] { point.JournalName, point.RecordingName }).Concat(outputs);
        HashSet<string> present = [.. Directory.EnumerateFileSystemEntries(Path).Select(entry => System.IO.Path.GetFileName(entry))];
        if (outputs.FirstOrDefault(name => present.Contains(name) && !files.Contains(name)) is { } foreign)
        {
            throw new InputException(InTheWay(foreign));
        }

        if (!IsResumed)
        {
            files.SelectMany(name => new[] { name, name + ".partial" }).Select(Join).Where(File.Exists).ToList()
                .ForEach(PatientFiles.Delete);
            files = [];
        }

        bool filling = IsResumed && (earlier!.Filling || (earlier.Finished && options.Again.Count == 0 && plan.Points.All(IsFinished)));
        Store(RunManifest.Of(plan, files) with { Id = IsResumed ? earlier!.Id : Guid.NewGuid().ToString("N"), Filling = filling });
        return this;
    }

    /// <summary>Keeps a recording that is not the earlier run's, whatever its name, from being taken for one or deleted.</summary>
    private void Disown(RunManifest? earlier, RunOptions options)
    {
        bool IsOther(string name) => new FileInfo(Join(name)) is { Exists: true, Extension: ".h5" } file
            && (IsResumed || file.Length > 0) && EarlierRun.HeaderOf(file.FullName, earlier?.Id) is null;
        if (IsResumed && files.FirstOrDefault(IsOther) is { } other)
        {
            throw new InputException($"{Join(other)} is damaged, or is not the recording that this run made. Move it away to go on.");
        }

        files.RemoveWhere(IsOther);
        if (earlier is null && options.Overwrite && (files.Count > 0 || File.Exists(Join(RunManifest.FileName)))
            && Directory.EnumerateFiles(Path, "*.h5").FirstOrDefault(file =>
                !files.Contains(System.IO.Path.GetFileName(file)) && EarlierRun.HeaderOf(file, id: null) is not null) is { } doubtful)
        {
            throw new InputException(
                $"Without a valid {RunManifest.FileName}, nothing says whether {doubtful} belongs to the old run. "
                + "Move it away or delete it.");
        }
    }

    private RunManifest? ReadManifest(bool mayBeDamaged)
    {
        try
        {
            RunManifest? earlier = RunManifest.Read(Path);
            return earlier?.Files is { } listed ? earlier with { Files = [.. listed, .. added.LeftBy(earlier.Id)] } : earlier;
        }
        catch (InputException) when (mayBeDamaged)
        {
            return null;
        }
    }

    private string InTheWay(string name) => $"{Join(name)} exists, and no run wrote it. Move it away, or choose another folder.";

    private void List(string name)
    {
        if (files.Count < MostRewritten)
        {
            Store(manifest!, name);
        }
        else
        {
            added.Add(manifest!.Id, name);
        }
    }

    private void Store(RunManifest changed, params IEnumerable<string> further)
    {
        string json = (changed with { Files = [.. files, .. further] }).ToJson();
        OutputFile.WriteText(Join(RunManifest.FileName), json);
        (manifest, stored) = (changed, json);
        added.Clear();
    }

    /// <summary>Writing would make the folder anew, or go into that of a later run with the same name.</summary>
    private void CheckPresent()
    {
        if (!File.Exists(Join(RunManifest.FileName)) || File.ReadAllText(Join(RunManifest.FileName)) != stored)
        {
            throw new IOException($"{Path}, or its {RunManifest.FileName}, was removed or renamed during the run.");
        }
    }

    private string Join(string name) => System.IO.Path.Join(Path, name);
}
