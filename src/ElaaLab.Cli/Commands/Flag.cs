namespace ElaaLab.Cli.Commands;

/// <summary>Makes options and arguments, and has the options that mean the same in every command.</summary>
internal static class Flag
{
    /// <summary>An option. Its help shows <paramref name="value"/> for what it takes.</summary>
    public static Option<T> Of<T>(string name, string description, string? value = null) =>
        new(name, name == "--out" ? ["-o"] : []) { Description = description, HelpName = value };

    /// <summary>An argument that takes one or more files.</summary>
    public static Argument<string[]> Files(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.OneOrMore };

    public static Argument<string?> Optional(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };

    public static Option<bool> Force() => new("--force") { Description = "Replace output that exists." };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON instead of text." };

    public static Option<string> Out(string description) => new("--out", "-o") { Description = description, Required = true };

    public static Option<string[]> Plugins() =>
        new("--plugins") { Description = "Another folder of plugins. May be repeated.", HelpName = "DIR" };

    public static Option<bool> Yes() => new("--yes", "-y") { Description = "Confirm every operator prompt at once." };

    public static Option<int?> Threads() => Count("--threads", "The most threads to use. By default, all cores.", 4096);

    public static Option<int?> Count(string name, string description, int most)
    {
        var option = new Option<int?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(result =>
        {
            if (int.TryParse(result.Tokens is [.., var last] ? last.Value : null, out int count) && (count < 1 || count > most))
            {
                result.AddError($"{name} must be between 1 and {most}.");
            }
        });
        return option;
    }

    /// <summary>An option that takes one of an enum's values, in any letter case, and lists them when it gets another.</summary>
    public static Option<T?> Choice<T>(string name, string description)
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
