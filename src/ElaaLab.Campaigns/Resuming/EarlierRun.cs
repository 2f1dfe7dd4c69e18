namespace ElaaLab.Campaigns.Resuming;

/// <summary>Tells the files that an earlier run wrote in a folder from everyone else's.</summary>
internal static class EarlierRun
{
    /// <summary>The key of a run's id in the provenance of its recordings.</summary>
    public const string IdKey = "run";

    /// <summary>The names of the run's files, whether or not they are still there.</summary>
    /// <param name="folder">The run's folder.</param>
    /// <param name="manifest">Its <c>run.state</c>, or null if that is missing or damaged.</param>
    /// <param name="next">The campaign that is to go into the folder.</param>
    public static HashSet<string> Files(string folder, RunManifest? manifest, CampaignPlan next)
    {
        bool Exists(string name) => File.Exists(Path.Join(folder, name));
        if (manifest?.Files is { } listed)
        {
            return [.. listed.Where(name => !string.IsNullOrEmpty(name) && Path.GetFileName(name) == name)];
        }

        // Without a manifest, only what stands in the way is judged, by its content. ElaaLab 1.0 measured its points in order.
        IEnumerable<CampaignPoint> begun = manifest is null
            ? next.Points.Where(point => Journal.IsJournal(Path.Join(folder, point.JournalName)) || IsOfRun(folder, point))
            : manifest.Points().Reverse()
                .SkipWhile(point => !manifest.Finished && !Exists(point.JournalName) && !IsOfRun(folder, point));
        bool estimates = manifest?.Parse().Estimate.Enabled ?? true;
        HashSet<string> files = [];
        foreach (CampaignPoint point in begun)
        {
            files.UnionWith([point.JournalName, "report.html"]);
            files.UnionWith(estimates ? [point.FileName + ".json"] : []);
            files.UnionWith(Exists(point.JournalName) && !IsOfRun(folder, point) ? [] : [point.RecordingName]);
        }

        return files;
    }

    /// <summary>
    /// The header of a recording that a run made, and with an <paramref name="id"/> that very run. Null for any other file.
    /// </summary>
    public static RecordingHeader? HeaderOf(string path, string? id)
    {
        try
        {
            using var recording = Recording.Open(path);
            IReadOnlyDictionary<string, string> provenance = recording.Header.Provenance;
            return provenance.ContainsKey("campaign") && (id is null || provenance.GetValueOrDefault(IdKey) == id)
                ? recording.Header
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool IsOfRun(string folder, CampaignPoint point) =>
        HeaderOf(Path.Join(folder, point.RecordingName), id: null) is not null;
}
