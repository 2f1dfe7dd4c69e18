using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class EmulateCommand
{
    public static Command Create() => new("emulate");
}
