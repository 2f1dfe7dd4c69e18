using System.Collections;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;

namespace ElaaLab.Files.Yaml;

/// <summary>Turns YAML values into typed, validated objects. Each error names its line.</summary>
/// <remarks>
/// A property of type <see cref="YamlValue"/> is left unbound for later. A single value stands for a list of one, and
/// for an object whose type has a <see cref="DefaultPropertyAttribute"/>.
/// </remarks>
internal static class YamlBinder
{
    public static object Bind(YamlValue value, Type type, string name, string? unit = null)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsAssignableTo(typeof(YamlValue)))
        {
            return type.IsInstanceOfType(value)
                ? value
                : throw value.Error(
                    $"{name} must be {(type == typeof(YamlMap) ? "keys with values" : "a list")}.");
        }

        if (type.IsAssignableTo(typeof(IYamlSection)))
        {
            return Activator.CreateInstance(type, BindingFlags.Instance | BindingFlags.NonPublic, null, [value.Bind<YamlMap>(name)], null)!;
        }

        if (YamlScalars.CanRead(type))
        {
            return YamlScalars.Read(value, type, name, unit);
        }

        if (type == typeof(Point3))
        {
            double[] xyz = (double[])Bind(value, typeof(double[]), name, unit ?? "m");
            string example = unit is "" ? "a direction such as [1, 0, 0]" : "a position such as [2 m, 0.5 m, 0 m]";
            return xyz.Length is 2 or 3
                ? new Point3(xyz[0], xyz[1], xyz.ElementAtOrDefault(2))
                : throw value.Error($"{name} must be {example}.");
        }

        return type switch
        {
            { IsArray: true } => BindList(value, type, type.GetElementType()!, name, unit),
            { GenericTypeArguments: [var item] } when type.IsAssignableTo(typeof(IEnumerable)) => BindList(value, type, item, name, unit),
            { GenericTypeArguments: [var key, var item] } when type.IsAssignableTo(typeof(IEnumerable)) =>
                BindDictionary(value, key, item, name, unit),
            _ => BindObject(value, type, name),
        };
    }

    private static object BindList(YamlValue value, Type type, Type itemType, string name, string? unit)
    {
        IReadOnlyList<YamlValue> items = value is YamlList list ? list.Items : [value];
        if (itemType == typeof(Point3) && items is [not YamlList, ..])
        {
            throw value.Error($"{name} must be a list of positions, each in its own brackets: [[0 m, -2 m, 0 m], [6 m, 2 m, 3 m]].");
        }

        var array = Array.CreateInstance(itemType, items.Count);
        foreach (var (index, item) in items.Index())
        {
            array.SetValue(Bind(item, itemType, name, unit), index);
        }

        return type.IsInstanceOfType(array) ? array : Activator.CreateInstance(type, [array])!;
    }

    private static IDictionary BindDictionary(YamlValue value, Type keyType, Type itemType, string name, string? unit)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(keyType, itemType))!;
        foreach (var (key, item) in value.Bind<YamlMap>(name).Entries)
        {
            dictionary[Bind(key, keyType, name)] = Bind(item, itemType, $"'{key.Text}'", unit);
        }

        return dictionary;
    }

    private static object BindObject(YamlValue value, Type type, string name)
    {
        YamlMap map = value is YamlScalar && type.GetCustomAttribute<DefaultPropertyAttribute>()?.Name is { } main
            ? new(value.File, value.Line, [(new(value.File, value.Line, main), value)])
            : value.Bind<YamlMap>(name);
        IReadOnlyList<YamlProperty> properties = YamlProperty.Of(type);
        Dictionary<YamlProperty, object?> given = [];
        foreach (var (key, item) in map.Entries)
        {
            var property = properties.FirstOrDefault(p => Names.Same(p.Key, key.Text))
                ?? throw key.Error($"'{key.Text}' is not a key of {name}. {Names.Suggest(key.Text ?? "", properties.Select(p => p.Key))}");
            if (!given.TryAdd(property, property.Read(item)))
            {
                throw key.Error($"'{property.Key}' is set twice.");
            }
        }

        if (properties.FirstOrDefault(p => p.IsRequired && !given.ContainsKey(p)) is { } missing
            && !given.Keys.Any(key => key.SetsRequiredKeys))
        {
            throw map.Error($"'{missing.Key}' is missing from {name}.");
        }

        object bound = YamlProperty.Construct(type, given);
        return (bound as IValidatableObject)?.Validate(new ValidationContext(bound)).FirstOrDefault() is { } fault
            ? throw (map[fault.MemberNames.FirstOrDefault() ?? ""] ?? map).Error(fault.ErrorMessage ?? $"{name} is not valid.")
            : bound;
    }
}
