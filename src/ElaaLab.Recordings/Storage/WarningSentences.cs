using System.Text.RegularExpressions;

namespace ElaaLab.Recordings.Storage;

/// <summary>Reads warnings that were stored as sentences alone, by ElaaLab 1.0 or by a user's script.</summary>
internal static partial class WarningSentences
{
    /// <summary>How the sentences of ElaaLab 1.0 begin.</summary>
    private static readonly (string Start, string Code)[] Known =
    [
        ("No signal.", WarningCodes.NoSignal),
        ("The same sweep", WarningCodes.SameSweep),
        ("The level dropped", WarningCodes.LevelDrop),
        ("The SNR is low", WarningCodes.LowSnr),
        ("The receiver was overloaded", WarningCodes.Overload),
        ("The receiver delivered values", WarningCodes.NotANumber),
        ("Phase drift: ", WarningCodes.PhaseDrift),
        ("Drift: ", WarningCodes.DriftCorrection),
        ("Calibration: ", WarningCodes.Calibration),
        ("Spatial aliasing: ", WarningCodes.SpatialAliasing),
        ("Delay aliasing: ", WarningCodes.DelayAliasing),
        ("The run was resumed with another", WarningCodes.DeviceChanged),
        ("The run is unfinished", WarningCodes.Unfinished),
    ];

    public static string CodeOf(string text) =>
        Known.FirstOrDefault(known => text.StartsWith(known.Start, StringComparison.Ordinal)).Code ?? WarningCodes.Other;

    /// <summary>A warning for each sentence: the one among <paramref name="details"/> that reads so, if there is one.</summary>
    public static MeasurementWarning[] Match(IEnumerable<string> sentences, IEnumerable<MeasurementWarning> details)
    {
        var known = details.ToLookup(warning => warning.ToString());
        return [.. sentences.Select(sentence => known[sentence].FirstOrDefault() ?? Parse(sentence))];
    }

    /// <summary>The warning whose <see cref="MeasurementWarning.ToString"/> is exactly <paramref name="sentence"/>.</summary>
    public static MeasurementWarning Parse(string sentence)
    {
        Match match = ElementsAndText().Match(sentence);
        string text = match.Groups["text"].Value;
        var parsed = new MeasurementWarning(CodeOf(text), text) { Elements = Elements(match.Groups["elements"].Value) };
        return parsed.ToString() == sentence ? parsed : new(CodeOf(sentence), sentence);
    }

    /// <summary>Reads a list such as <c>3-4, 7</c>, and passes over what is no range.</summary>
    public static ElementRange[] Elements(string list) =>
        [.. list.Split(',').Select(run => ElementRange.TryParse(run, null, out var range) ? range : default).Where(r => r.First > 0)];

    [GeneratedRegex("^Elements? (?<elements>[-0-9, ]+): (?<text>.*)$", RegexOptions.Singleline)]
    private static partial Regex ElementsAndText();
}
