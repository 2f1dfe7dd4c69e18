using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using ElaaLab.Plugins;

namespace ElaaLab.Files.Yaml;

/// <summary>One key that an options type takes: a settable property, which may also be a positional record's parameter.</summary>
public sealed class YamlProperty
{
    private readonly PropertyInfo property;
    private readonly ParameterInfo? parameter;

    private YamlProperty(PropertyInfo property, ParameterInfo? parameter) => (this.property, this.parameter) = (property, parameter);

    /// <summary>The key as a file writes it.</summary>
    public string Key => Names.Key(property.Name);

    /// <summary>The unit in which its value is delivered, if it has one.</summary>
    public string? Unit => Attributes<UnitAttribute>().FirstOrDefault()?.Symbol;

    /// <summary>What it is for, if its type says.</summary>
    public string? Description => Attributes<DescriptionAttribute>().FirstOrDefault()?.Description;

    /// <summary>Whether a file must give it.</summary>
    public bool IsRequired =>
        parameter is { HasDefaultValue: false } || Attributes<RequiredMemberAttribute>().Any() || Attributes<RequiredAttribute>().Any();

    internal bool MayChangeOnResume => Attributes<MayChangeOnResumeAttribute>().Any();

    /// <summary>Whether it stands in for the required keys: its type has a constructor that takes it alone, and sets them.</summary>
    internal bool SetsRequiredKeys => property.DeclaringType!.GetConstructors().Any(constructor =>
        constructor.IsDefined(typeof(SetsRequiredMembersAttribute)) && constructor.GetParameters() is [var only]
        && Names.Same(only.Name, Key));

    /// <summary>The keys of an options type.</summary>
    public static IReadOnlyList<YamlProperty> Of(Type type)
    {
        ParameterInfo[] parameters = Constructor(type).GetParameters();
        return [.. type.GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .Where(p => p.SetMethod is { IsPublic: true })
            .Select(p => new YamlProperty(p, parameters.FirstOrDefault(a => a.Name == p.Name)))];
    }

    internal static object Construct(Type type, IReadOnlyDictionary<YamlProperty, object?> values)
    {
        ConstructorInfo constructor = Constructor(type);
        object?[] arguments = [.. constructor.GetParameters().Select(a =>
            values.FirstOrDefault(v => v.Key.parameter == a) is { Key: not null } given ? given.Value : a.DefaultValue)];
        object made = constructor.Invoke(arguments);

        // A required key that is given too keeps its value, so that validation can find a contradiction.
        foreach (var (key, value) in values.Where(v => v.Key.parameter is null).OrderBy(v => !v.Key.SetsRequiredKeys))
        {
            key.property.SetValue(made, value);
        }

        return made;
    }

    internal object? ValueIn(object options) => property.GetValue(options);

    /// <summary>Binds a value to the property's type, and checks it against the property's annotations.</summary>
    internal object? Read(YamlValue value)
    {
        if (value is YamlScalar { Text: null })
        {
            return !IsRequired && new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable
                ? null
                : throw value.Error($"'{Key}' needs a value.");
        }

        object bound = YamlBinder.Bind(value, property.PropertyType, $"'{Key}'", Unit);
        return Attributes<ValidationAttribute>().FirstOrDefault(rule => !Satisfies(rule, bound)) is { } broken
            ? throw value.Error(Explain(broken))
            : bound;
    }

    private static ConstructorInfo Constructor(Type type) => type.GetConstructors().MinBy(c => c.GetParameters().Length)
        ?? throw new InputException($"Options of type {type.Name} cannot be read from a file: the type has no public constructor.");

    /// <summary>
    /// A range is compared here, because the attribute rounds a fraction and overflows when its limits are whole numbers.
    /// </summary>
    private static bool Satisfies(ValidationAttribute rule, object value) =>
        (rule, value) is (RangeAttribute { Minimum: int low, Maximum: int high }, double or long)
            ? Convert.ToDouble(value, null) is var number && number >= low && number <= high
            : rule.IsValid(value);

    private string Explain(ValidationAttribute rule) => rule is RangeAttribute { ErrorMessage: null } range
        ? FormattableString.Invariant($"'{Key}' must be between {range.Minimum} and {range.Maximum}{(Unit is null ? "" : " " + Unit)}.")
        : rule is MaxLengthAttribute { ErrorMessage: null } most ? $"'{Key}' is longer than the limit of {most.Length}."
        : rule.FormatErrorMessage($"'{Key}'");

    private IEnumerable<T> Attributes<T>()
        where T : Attribute => property.GetCustomAttributes<T>().Concat(parameter?.GetCustomAttributes<T>() ?? []);
}
