using System.CommandLine;

namespace ElaaLab.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create() => new("calibrate");
}
