using System.Text.RegularExpressions;

namespace ElaaLab.Campaigns;

/// <summary>One recording of a campaign.</summary>
/// <param name="Index">Its place in the campaign, from 0.</param>
/// <param name="Name">Its name as the user wrote it.</param>
/// <param name="FileName">The name of its files, without an extension: safe on every system, and never a path.</param>
/// <param name="Prompt">What the operator must do first.</param>
public sealed partial record CampaignPoint(int Index, string Name, string FileName, string? Prompt)
{
    internal const int MaxPoints = 10_000;

    /// <summary>At three bytes a character, this leaves room for extensions within the usual 255 bytes.</summary>
    private const int LongestFileName = 75;

    internal string JournalName => FileName + ".journal";

    internal string RecordingName => FileName + ".h5";

    internal static string SafeFileName(string name)
    {
        string safe = Unsafe().Replace(name[..Math.Min(name.Length, LongestFileName)], "_");
        return WindowsDevice().IsMatch(safe) ? "_" + safe : safe;
    }

    [GeneratedRegex("""[<>:"/\\|?*\p{C}]|^[ .-]|[ .]$""")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WindowsDevice();
}
