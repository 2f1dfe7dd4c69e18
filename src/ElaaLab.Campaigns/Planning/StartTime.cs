using System.Globalization;

namespace ElaaLab.Campaigns.Planning;

/// <summary>A campaign's <c>start</c>: a delay, or a time on the clock.</summary>
/// <param name="Delay">How long to wait, as seen when it was read.</param>
/// <param name="At">The time on the clock, if it is one.</param>
internal sealed record StartTime(TimeSpan Delay, DateTimeOffset? At)
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1000);
    private static readonly string[] Times = ["H:mm", "H:mm:ss"];
    private static readonly string[] Dates = [.. Times.SelectMany(time => new[] { $"yyyy-MM-dd {time}K", $"yyyy-MM-dd'T'{time}K" })];

    /// <summary>A time of day is the next that the local clock shows. A date that is past is no delay.</summary>
    /// <exception cref="InputException">The text is neither a delay nor a time.</exception>
    public static StartTime Parse(string text, DateTimeOffset now, TimeZoneInfo zone)
    {
        DateTimeOffset Local(DateTime time) => new(time, zone.GetUtcOffset(time));
        StartTime On(DateTimeOffset time) => time - now <= Longest ? new(time > now ? time - now : TimeSpan.Zero, time) : throw Unfit(text);

        if (TimeOnly.TryParseExact(text, Times, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly clock))
        {
            DateTime today = TimeZoneInfo.ConvertTime(now, zone).Date + clock.ToTimeSpan();
            return On(Local(today) >= now ? Local(today) : Local(today.AddDays(1)));
        }

        if (DateTime.TryParseExact(text, Dates, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime date))
        {
            return On(date.Kind == DateTimeKind.Utc ? date : date.Year is > 1 and < 9999 ? Local(date) : throw Unfit(text));
        }

        try
        {
            double seconds = Quantity.Parse(text, "s");
            return seconds >= 0 && seconds <= Longest.TotalSeconds ? new(TimeSpan.FromSeconds(seconds), null) : throw Unfit(text);
        }
        catch (InputException)
        {
            throw Unfit(text);
        }
    }

    private static InputException Unfit(string text) =>
        new($"'{text}' is not a delay such as 10 min, a time such as 22:30 or a date such as 2031-05-17 22:30, within 1,000 days.");
}
