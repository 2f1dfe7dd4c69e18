using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class SolrCommand : KitCommand
{
    private readonly Option<string> thruDelay =
        Flag.Of<string>("--thru-delay", "The thru's delay, roughly, such as 25ns for 5 m of cable.", "TIME");

    public SolrCommand()
        : base(
            "solr", "Two-port short-open-load with an unknown thru: any adapter or cable.", drivenPorts: 2,
            ["short", "open", "load", "thru", "switch-terms", "isolation"], ["short", "open", "load"])
    {
        Add(thruDelay);
        Add(Cutoff);
    }

    protected override KitMethod Method(ParseResult parsed) => parsed.In(thruDelay, "s") is var delay and not (< 0 or > 1)
        ? new SolrMethod { ThruDelay = delay }
        : throw new InputException("--thru-delay must be between 0 and 1 s.");
}
