using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class OnePathCommand() : KitCommand(
    "one-path", "One-path two-port, for an analyser that drives only one port, such as a NanoVNA.", drivenPorts: 1,
    ["short", "open", "load", "thru", "isolation"], ["short", "open", "load", "thru"])
{
    protected override KitMethod Method(ParseResult parsed) => new OnePathMethod();
}
