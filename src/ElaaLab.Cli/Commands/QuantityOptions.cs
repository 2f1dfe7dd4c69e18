namespace ElaaLab.Cli.Commands;

/// <summary>Reads options whose values have units, such as <c>--spacing 5mm</c>.</summary>
internal static class QuantityOptions
{
    /// <summary>The value in <paramref name="unit"/>, or null if the option was not given.</summary>
    public static double? In(this ParseResult parsed, Option<string> option, string unit) =>
        parsed.GetValue(option) is { } text ? option.Read(text, unit) : null;

    /// <inheritdoc cref="In"/>
    public static double? Positive(this ParseResult parsed, Option<string> option, string unit) =>
        parsed.In(option, unit) is var value and not <= 0 ? value : throw new InputException($"{option.Name} must be above zero.");

    /// <summary>Reads one of an option's values, and names the option if it is wrong.</summary>
    public static double Read(this Option option, string text, string unit)
    {
        try
        {
            return Quantity.Parse(text, unit);
        }
        catch (InputException error)
        {
            throw new InputException($"{option.Name}: {error.Message}", error);
        }
    }
}
