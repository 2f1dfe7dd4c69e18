using ElaaLab.Campaigns;
using ElaaLab.Plugins;
using ElaaLab.Recordings;

namespace ElaaLab.Analysis;

/// <summary>The <c>reference</c> against which a point's shadows are judged: an earlier point, or else a file.</summary>
internal sealed record ClearScene(CampaignPoint? Point, string? File)
{
    private const string Remedy = "Give the point its own with estimate: { reference: NAME }, or none with { reference: null }.";

    /// <summary>Null if the point has no reference, or is its own.</summary>
    /// <exception cref="InputException">The reference is not there, comes too late, or does not suit the point.</exception>
    public static ClearScene? Of(CampaignPoint point, CampaignPlan plan)
    {
        Campaign settings = plan.SettingsAt(point);
        if (settings.Estimate is not { Enabled: true, Reference: { } name })
        {
            return null;
        }

        if (plan.FindPoint(name) is not { } own)
        {
            return new(null, FindFile(name, settings.Sweep, plan));
        }

        IReadOnlyList<Point3> places = plan.Bench.Transmitters;
        string? fault =
            own.Index > point.Index ? "must be the first point, or at least be measured before every point that uses it."
            : !plan.SettingsAt(own).Sweep.Frequencies().SequenceEqual(settings.Sweep.Frequencies()) ? $"has other frequencies. {Remedy}"
            : places.Count > 0 && places[own.Index] != places[point.Index] ? $"has the transmitter in another place. {Remedy}"
            : null;
        return fault is not null ? throw new InputException($"The reference '{name}' {fault}") : own == point ? null : new(own, null);
    }

    /// <summary>Reads it, for a point that is saved in <paramref name="folder"/>.</summary>
    public ChannelData Read(string folder)
    {
        using var recording = Recording.Open(File ?? Path.Join(folder, Point!.FileName + ".h5"));
        return recording.Content.Excerpt().ReadChannel();
    }

    private static string FindFile(string name, SweepSettings sweep, CampaignPlan plan)
    {
        string path = Path.Combine(plan.Bench.Folder, name);
        using Recording recording = System.IO.File.Exists(path)
            ? Recording.Open(path)
            : throw new InputException($"The reference '{name}' is neither a point of this campaign nor a file.");

        // A receiver may round the frequencies that it is asked for, but not by a twentieth of the band.
        double[] asked = sweep.Frequencies();
        double slack = Math.Max((asked[^1] - asked[0]) / Math.Min(20, asked.Length), 1e-3 * asked[0] / asked.Length);
        IReadOnlyList<double> has = recording.Header.Frequencies;
        return recording.Header.Geometry.Count == plan.Bench.Array.Count && has.Count == asked.Length
            && Math.Abs(has[0] - asked[0]) <= slack && Math.Abs(has[^1] - asked[^1]) <= slack
            ? path
            : throw new InputException($"The reference '{name}' has other elements or frequencies than are measured.");
    }
}
