using System.Globalization;
using System.Reflection;

namespace ElaaLab.Files.Yaml;

/// <summary>Reads single values: text, switches, choices, numbers, quantities, and any type that can parse itself.</summary>
internal static class YamlScalars
{
    public static bool CanRead(Type type) =>
        type.IsEnum || type.GetInterfaces().Any(i => i.IsGenericType && i.GetGenericTypeDefinition() == typeof(IParsable<>));

    public static object Read(YamlValue value, Type type, string name, string? unit)
    {
        string text = (value as YamlScalar)?.Text
            ?? throw value.Error($"{name} must be a single value. Put text with brackets, braces or colons in quotes.");
        try
        {
            return Parse(text, type, unit ?? "");
        }
        catch (Exception error) when (error is InputException or FormatException or OverflowException or ArgumentException)
        {
            throw value.Error($"In {name}, {(error is OverflowException ? $"'{text}' is out of range." : error.Message)}");
        }
    }

    private static object Parse(string text, Type type, string unit) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => Choice(text, type),
        _ when type == typeof(TimeSpan) => Quantity.Parse(text, "s") is >= 0 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new FormatException("a time cannot be negative."),
        TypeCode.String => text,
        TypeCode.Boolean => Switch(text),
        TypeCode.Single or TypeCode.Double or TypeCode.Decimal =>
            Convert.ChangeType(Number(text, unit), type, CultureInfo.InvariantCulture),
        >= TypeCode.SByte and <= TypeCode.UInt64 => Convert.ChangeType(WholeNumber(text), type, CultureInfo.InvariantCulture),
        _ => typeof(YamlScalars).GetMethod(nameof(ParseItself), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(type)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [text], null)!,
    };

    private static T ParseItself<T>(string text)
        where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);

    private static double Number(string text, string unit) =>
        unit.Length == 0 && text.EndsWith('%') ? Quantity.Parse(text[..^1], "") / 100 : Quantity.Parse(text, unit);

    /// <summary>Takes 1e3 and 201.0, but not 1.000, which is a thousand in much of the world.</summary>
    private static long WholeNumber(string text)
    {
        if (long.TryParse(text, CultureInfo.InvariantCulture, out long whole))
        {
            return whole;
        }

        double number = Quantity.Parse(text, "");
        return double.IsInteger(number) && !text.EndsWith(".000", StringComparison.Ordinal)
            ? checked((long)number)
            : throw new FormatException($"'{text}' is not a whole number. Write it with digits only.");
    }

    private static bool Switch(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => throw new FormatException($"'{text}' is neither true nor false."),
    };

    private static object Choice(string text, Type type) => Enum.GetNames(type).FirstOrDefault(name => Names.Same(name, text)) is { } found
        ? Enum.Parse(type, found)
        : throw new FormatException(
            $"'{text}' is not known. {Names.Suggest(text, Enum.GetNames(type).Select(name => Names.Key(name).Replace('_', '-')))}");
}
