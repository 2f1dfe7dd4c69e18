using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class SoltCommand() : KitCommand(
    "solt", "Two-port short-open-load-thru.", drivenPorts: 2,
    ["short", "open", "load", "thru", "switch-terms", "isolation"], ["short", "open", "load", "thru"])
{
    protected override KitMethod Method(ParseResult parsed) => new SoltMethod();
}
