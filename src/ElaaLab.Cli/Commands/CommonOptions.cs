using System.CommandLine;

namespace ElaaLab.Cli.Commands;

/// <summary>Options that mean the same in every command.</summary>
internal static class CommonOptions
{
    public static Option<bool> Force() => new("--force") { Description = "Replace output that exists." };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON instead of text." };

    public static Option<string> Out(string description) => new("--out", "-o") { Description = description, Required = true };

    public static Option<string[]> Plugins() =>
        new("--plugins") { Description = "A further folder of plugins. May be repeated.", HelpName = "DIR" };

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
}
