using System.Collections;
using System.Globalization;

namespace ElaaLab.Files.Yaml;

/// <summary>
/// Compares options by what they mean, whatever their units, spelling and order, and whether or not a default is written.
/// </summary>
public static class YamlMeaning
{
    /// <summary>Enough digits for any setting, and few enough to hide the rounding of a change of unit.</summary>
    private const string Digits = "G13";

    /// <summary>Each value in bound options under its dotted key, but for those that may change when a run is resumed.</summary>
    public static IEnumerable<(string Key, string Value)> Of(object? value, string key) => value switch
    {
        null => [],
        YamlValue unbound => [(key, unbound.Canonical)],
        double number => [(key, (number + 0.0).ToString(Digits, CultureInfo.InvariantCulture))],
        Point3 point => Of(new[] { point.X, point.Y, point.Z }, key),
        _ when YamlScalars.CanRead(value.GetType()) => [(key, Convert.ToString(value, CultureInfo.InvariantCulture) ?? "")],
        IDictionary map => map.Keys.Cast<object>().SelectMany(name => Of(map[name], $"{key}.{name}")),
        IEnumerable list => list.Cast<object>().SelectMany((item, index) => Of(item, $"{key}.{index + 1}")),
        _ => YamlProperty.Of(value.GetType()).Where(property => !property.MayChangeOnResume)
            .SelectMany(property => Of(property.ValueIn(value), $"{key}.{property.Key}")).Prepend((key, "")),
    };

    /// <summary>The keys whose values differ.</summary>
    public static IEnumerable<string> Differences(IEnumerable<(string Key, string Value)> a, IEnumerable<(string Key, string Value)> b)
    {
        HashSet<(string Key, string Value)> different = [.. a];
        different.SymmetricExceptWith(b);
        return different.Select(entry => entry.Key).Distinct().Order(NaturalOrder.Comparer);
    }
}
