using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class PriorCommand
{
    public static Command Create() => new("prior");
}
