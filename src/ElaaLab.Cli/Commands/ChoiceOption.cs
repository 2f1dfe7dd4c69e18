using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class ChoiceOption
{
    /// <summary>An option that takes one of an enum's values, in any letter case, and lists them when it gets another.</summary>
    public static Option<T?> Of<T>(string name, string description)
        where T : struct, Enum
    {
        string[] choices = [.. Enum.GetNames<T>().Select(choice => choice.ToLowerInvariant())];
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            CustomParser = result =>
            {
                if (result.Tokens is [var word] && choices.Contains(word.Value, StringComparer.OrdinalIgnoreCase))
                {
                    return Enum.Parse<T>(word.Value, ignoreCase: true);
                }

                result.AddError($"{name} must be one of {string.Join(", ", choices)}.");
                return null;
            },
        };
    }
}
