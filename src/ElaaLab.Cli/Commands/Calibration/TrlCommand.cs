using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class TrlCommand : KitCommand
{
    private readonly Option<bool> reflectIsOpen = Flag.Of<bool>("--reflect-is-open", "The reflect is an open. By default it is a short.");
    private readonly Option<string> lineLength =
        Flag.Of<string>("--line-length", "How much longer the line is than the thru, in air, such as 3mm. It serves as a check.", "LENGTH");

    public TrlCommand()
        : base(
            "trl", "Two-port thru-reflect-line, as for waveguide.", drivenPorts: 2,
            ["thru", "reflect", "line", "switch-terms", "isolation"], ["short", "open", "thru"]) =>
        Array.ForEach<Option>([reflectIsOpen, lineLength, Cutoff], Add);

    protected override KitMethod Method(ParseResult parsed) =>
        new TrlMethod { ReflectIsOpen = parsed.GetValue(reflectIsOpen), LineLength = parsed.Positive(lineLength, "m") };
}
