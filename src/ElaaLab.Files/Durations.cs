using static System.FormattableString;

namespace ElaaLab.Files;

/// <summary>Words for lengths of time.</summary>
public static class Durations
{
    /// <summary>A time as a person would say it, such as <c>45 s</c> or <c>2 h 10 min</c>.</summary>
    public static string Format(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => "under 1 s",
        < 90 => Invariant($"{time.TotalSeconds:F0} s"),
        < 90 * 60 => Invariant($"{time.TotalMinutes:F0} min"),
        _ => Invariant($"{Math.Floor(time.TotalHours)} h {time.Minutes} min"),
    };
}
