using System.Text.RegularExpressions;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>A reply such as <c>@01 1 OK IDLE -- 0</c>.</summary>
internal sealed partial record ZaberReply(int Device, int Axis, bool Accepted, bool Idle, string Warning, string Data)
{
    public long? Number =>
        long.TryParse(Data, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number) ? number : null;

    /// <summary>The reply, or null if the line is none or fails its checksum, which makes the bytes after the '@' sum to zero.</summary>
    public static ZaberReply? Parse(string line)
    {
        Match match = Form().Match(line);
        string Field(string name) => match.Groups[name].Value;
        bool intact = match.Success && (Field("sum") is "" || (line[1..^3].Sum(c => c) + Convert.ToInt32(Field("sum"), 16)) % 256 == 0);
        return intact
            ? new(int.Parse(Field("device"), CultureInfo.InvariantCulture), Field("axis")[0] - '0', Field("flag") == "OK",
                Field("state") == "IDLE", Field("warning"), Field("data"))
            : null;
    }

    [GeneratedRegex(
        "^@(?<device>[0-9]{1,2}) (?<axis>[0-9]) (?<flag>OK|RJ) (?<state>IDLE|BUSY) (?<warning>--|[A-Z]{2}) "
        + "(?<data>[^:]*)(:(?<sum>[0-9A-Fa-f]{2}))?$")]
    private static partial Regex Form();
}
