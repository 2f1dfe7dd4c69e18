namespace ElaaLab.Formats.Text;

/// <summary>Lists as flags and attributes write them, such as a,b,c.</summary>
internal static class Lists
{
    public static string[] Split(string? list) =>
        (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static string Join(IEnumerable<string>? items) => string.Join(',', items ?? []);
}
