using System.Text.RegularExpressions;

namespace ElaaLab.Studies;

/// <summary>
/// A study's values as tables and figures show them: as numbers in one unit if they are quantities, and otherwise as text.
/// </summary>
public sealed partial class StudyAxis
{
    private static readonly string[] BaseUnits = ["Hz", "m", "s", "deg", "dB"];

    internal StudyAxis(Variation vary)
    {
        Key = vary.Key;
        Texts = vary.Names ?? [.. vary.Values.Select(TextOf)];
        string unit = Texts.Select(text => UnitPart().Match(text).Value).LastOrDefault(symbol => symbol.Length > 0, "");
        double?[] numbers = [.. Texts.Select(text => In(text, unit))];
        Numbers = numbers.All(number => number is not null) ? [.. numbers.Select(number => number!.Value)] : null;
        Unit = Numbers is null ? "" : unit;

        Label = vary.Label ?? LabelOf(vary.Key.Split('.')[^1]);
        Shown = vary.Show is null ? (Texts.Count - 1) / 2 : Find(vary.Show);
    }

    /// <summary>The dotted key that is varied, such as <c>scene.snr</c>.</summary>
    public string Key { get; }

    /// <summary>What tables and figures call it.</summary>
    public string Label { get; }

    /// <summary>The unit of <see cref="Numbers"/>, as the file has it; empty if there is none.</summary>
    public string Unit { get; }

    /// <summary>The values as the file has them, or their names.</summary>
    public IReadOnlyList<string> Texts { get; }

    /// <summary>The values in that unit, or null if they are not all quantities.</summary>
    public IReadOnlyList<double>? Numbers { get; }

    /// <summary>The index of the value at which the positions and the blockage are drawn.</summary>
    internal int Shown { get; }

    internal string ShownText => $"{Label} = {Texts[Shown]}";

    internal string Title => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    internal static string TextOf(YamlValue value) =>
        value is YamlScalar scalar ? scalar.Text ?? "null" : value.Canonical.Replace("\"", "", StringComparison.Ordinal);

    private static string LabelOf(string key) =>
        Names.Same(key, "snr") ? "SNR" : string.Concat(key.Take(1).Select(char.ToUpperInvariant).Concat(key.Skip(1))).Replace('_', ' ');

    /// <summary>A quantity as a multiple of <paramref name="unit"/>, or null if it is none of that kind.</summary>
    private static double? In(string text, string unit)
    {
        if (unit == "%")
        {
            return text.EndsWith('%') ? Read(text[..^1], "") : 100 * Read(text, "");
        }

        return BaseUnits.Append(unit).Select(name => Read(text, name) / Read($"1 {unit}", name))
            .LastOrDefault(number => number is not null);
    }

    private static double? Read(string text, string unit)
    {
        try
        {
            return Quantity.Parse(text, unit);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private int Find(YamlValue show)
    {
        string text = TextOf(show);
        double wanted = In(text, Unit) ?? double.NaN;
        bool Matches(int i) => Texts[i] == text || (Numbers is not null && Math.Abs(Numbers[i] - wanted) <= 1e-9 * Math.Abs(wanted));

        int index = Enumerable.Range(0, Texts.Count).FirstOrDefault(Matches, -1);
        return index >= 0 ? index : throw show.Error($"'show' must be one of the values: {string.Join(", ", Texts)}.");
    }

    [GeneratedRegex(@"[\p{L}%°/]+$")]
    private static partial Regex UnitPart();
}
