namespace ElaaLab.Recordings.Storage;

/// <summary>What the writer and the reader of recordings must agree on. docs/recordings.md describes the format.</summary>
internal static class RecordingFormat
{
    /// <summary>The time of a sweep that has none. NumPy reads it as NaT.</summary>
    public const long NoTime = long.MinValue;

    public static long Nanoseconds(DateTimeOffset? time) => time is { } known
        ? 100 * Math.Clamp((known - DateTimeOffset.UnixEpoch).Ticks, long.MinValue / 100, long.MaxValue / 100)
        : NoTime;

    public static DateTimeOffset Time(long nanoseconds) => DateTimeOffset.UnixEpoch.AddTicks(nanoseconds / 100);

    public static string RawPath(string parameter) => $"/raw/{Escape(parameter)}";

    /// <summary>Any text as the name of a group or an array. A slash, as in the parameter b2/a1, would otherwise start a group.</summary>
    public static string Escape(string name) => name is "" or "." ? $"%{name}" : Uri.EscapeDataString(name);

    public static string Unescape(string name) => name is "%" or "%." ? name[1..] : Uri.UnescapeDataString(name);
}
