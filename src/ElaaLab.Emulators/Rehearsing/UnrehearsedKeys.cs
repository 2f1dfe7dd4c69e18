using ElaaLab.Campaigns;
using ElaaLab.Files;

namespace ElaaLab.Emulators.Rehearsing;

/// <summary>Takes out of a campaign what a rehearsal cannot or should not do.</summary>
internal static class UnrehearsedKeys
{
    /// <summary>The campaign without them. Each that was there gets a note.</summary>
    public static YamlMap Remove(YamlMap campaign, List<string> notes)
    {
        void LeaveOut(string key, string note)
        {
            string before = campaign.Canonical;
            campaign = campaign["points"] is { } points ? campaign.Set("points", FromPoints(points, key)) : campaign;
            campaign = key is "receiver" or "sweep" ? campaign : campaign.Without(key);
            notes.AddRange(campaign.Canonical == before ? [] : [note]);
        }

        LeaveOut("calibration", "The calibration is left out, since the emulated cables are ideal.");
        LeaveOut("receiver", "The points' own 'receiver' keys are left out, since they could name real hardware.");
        LeaveOut("hooks", "The hooks are left out, since they would report a run that is not real.");
        LeaveOut("start", "The delayed start is left out.");
        if (Names.Same(((YamlMap)campaign["receiver"]!).Text("plugin"), "sdr"))
        {
            LeaveOut("sweep", "The points' own 'sweep' keys are left out, since the emulated generator plays one pilot.");
        }

        return campaign;
    }

    /// <summary>The campaign of these <paramref name="lines"/>, to be checked before its calibrations have been made.</summary>
    public static Campaign WithoutCalibrations(Campaign campaign, YamlMap lines) => campaign with
    {
        Calibration = null,
        Points = lines["points"] is { } points && FromPoints(points, "calibration") is var bare && bare.Canonical != points.Canonical
            ? lines.Set("points", bare).Bind<Campaign>("a campaign").Points
            : campaign.Points,
    };

    private static YamlValue FromPoints(YamlValue points, string key) => points switch
    {
        YamlList list => list with { Items = [.. list.Items.Select(point => FromPoints(point, key))] },
        YamlMap point when point["over"] is YamlMap over => point.Without(key).Set("over", FromOver(over, key)),
        YamlMap point => point.Without(key),
        _ => points,
    };

    /// <summary>The values become metadata, so that the same points are made.</summary>
    private static YamlMap FromOver(YamlMap over, string key) => over with
    {
        Entries = [.. over.Entries.Select(entry => Names.Same(entry.Key.Text?.Split('.')[0], key)
            ? (entry.Key with { Text = $"metadata.left_out.{entry.Key.Text}" }, entry.Value)
            : entry)],
    };
}
