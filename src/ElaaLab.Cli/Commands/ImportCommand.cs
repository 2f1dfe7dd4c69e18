using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create() => new("import");
}
