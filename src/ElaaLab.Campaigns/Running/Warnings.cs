namespace ElaaLab.Campaigns.Running;

internal static class Warnings
{
    public static MeasurementWarning Now(string code, string text, params IEnumerable<int> elements) =>
        new(code, text) { Elements = ElementRange.Runs(elements), Time = DateTimeOffset.UtcNow };
}
