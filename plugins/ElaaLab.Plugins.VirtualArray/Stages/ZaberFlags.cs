namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>What the warning flags of Zaber's ASCII protocol mean for a scan.</summary>
internal static class ZaberFlags
{
    /// <summary>Why the flag stops the run, if it does: something, or somebody, is in the stage's way.</summary>
    public static string? Stop(string flag) => flag switch
    {
        "FH" => "its emergency stop",
        "FS" => "a stall",
        ['F', _] => "a fault",
        "WL" => "an unexpected limit sensor",
        "WS" => "a stall from which it recovered",
        "WM" => "that it was forced out of its position",
        "NC" => "that its knob was turned",
        "NI" => "that its move was interrupted",
        _ => null,
    };

    /// <summary>What the user should know of a flag that leaves the position right.</summary>
    public static string? Warning(string flag) => flag switch
    {
        "WT" => "a high temperature",
        "WV" => "a supply voltage out of range",
        "WP" => "a calibration that it cannot use",
        _ => null,
    };

    public static bool IsUnreferenced(string flag) => flag is "WR" or "WH";

    public static bool NeedsHoming(string flag) => flag is ['F', _] or "WL" or "WM" || IsUnreferenced(flag);

    /// <summary>Such a flag cannot be cleared, and may be left from before the run.</summary>
    public static bool EndsWithNextMove(string flag) => flag is "WM" or "NC" or "NI";
}
