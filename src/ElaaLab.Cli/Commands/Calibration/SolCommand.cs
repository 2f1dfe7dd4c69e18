using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class SolCommand : KitCommand
{
    private readonly Option<int?> port = Flag.Count("--port", "The analyser port to take from the files. By default 1.", 9);

    public SolCommand()
        : base("sol", "One-port short-open-load.", drivenPorts: 1, ["short", "open", "load"], ["short", "open", "load"]) => Add(port);

    protected override KitMethod Method(ParseResult parsed) => new SolMethod { Port = parsed.GetValue(port) ?? 1 };
}
