using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace ElaaLab.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static partial class UsageMistake
{
    /// <summary>The message, or null if the command may run.</summary>
    public static string? In(ParseResult parsed, string[] arguments)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..])
        {
            return $"'{word}' is not a command. {Names.Suggest(word, command.Subcommands.Select(known => known.Name))}";
        }

        if (UnknownOption(parsed, arguments) is { } option)
        {
            IEnumerable<string> names = command.Options.Where(known => !known.Hidden).Select(known => known.Name).Append("--help");
            return $"'{option}' is an unknown option of '{command.Name}'. {Names.Suggest(option, names)}";
        }

        return parsed.Errors.Count > 0 ? $"{string.Join(" ", parsed.Errors.Select(e => e.Message))} Add --help for the usage." : null;
    }

    /// <summary>The parser takes an unknown option for a file's name. It is one only if that file exists, or after <c>--</c>.</summary>
    private static string? UnknownOption(ParseResult parsed, string[] arguments) => parsed.CommandResult.Children
        .Where(result => result is ArgumentResult or OptionResult { Option.AllowMultipleArgumentsPerToken: true })
        .SelectMany(result => result.Tokens, (_, token) => token.Value)
        .Concat(parsed.UnmatchedTokens)
        .Intersect(arguments.TakeWhile(word => word != "--"))
        .FirstOrDefault(word => OptionShape().IsMatch(word) && !Path.Exists(word))
        ?.Split('=')[0];

    [GeneratedRegex("^--?[A-Za-z][A-Za-z_-]*(=|$)")]
    private static partial Regex OptionShape();
}
