using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create() => new("export");
}
