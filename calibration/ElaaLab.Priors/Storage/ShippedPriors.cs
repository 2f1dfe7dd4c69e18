namespace ElaaLab.Priors;

/// <summary>The priors of <c>calibration/priors</c>, which travel inside the tool.</summary>
internal static class ShippedPriors
{
    public static IReadOnlyList<string> Names { get; } =
        [.. typeof(ShippedPriors).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    /// <summary>The JSON of a shipped prior, or null if there is none of that name.</summary>
    public static string? Text(string name)
    {
        if (Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is not { } resource)
        {
            return null;
        }

        using var reader = new StreamReader(typeof(ShippedPriors).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
