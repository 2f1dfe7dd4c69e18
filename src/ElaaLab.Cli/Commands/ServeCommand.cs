using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create() => new("serve");
}
