using ElaaLab.Estimation;
using ElaaLab.Priors;

namespace ElaaLab.Cli.Commands.Priors;

internal sealed class PriorShowCommand : Command
{
    private readonly Argument<string?> name = Flag.Optional("PRIOR", "A prior file, or the name of a shipped prior.");
    private readonly Option<string> spacing = Flag.Of<string>("--spacing", "Convert it for a line array with this spacing, such as 10mm.");
    private readonly Option<bool> json = Flag.Json();

    public PriorShowCommand()
        : base("show", "Show a prior and the shadows that it expects. Without a name, show the shipped ones.")
    {
        Add(name);
        Add(spacing);
        Add(json);
        SetAction(Run);
    }

    private static IEnumerable<string> Lines(string paths, IsingCouplings couplings, double? spacing)
    {
        string mean = (couplings.EdgeBeta ?? couplings.ElementGamma) is null ? "" : " on average";
        yield return FitText.Row(paths, $"beta {couplings.Beta:F3}, gamma {couplings.Gamma:F4}{mean}");
        yield return FitText.Row(
            "  on a long line",
            $"{100 * couplings.BlockedShare:F1} % blocked, in shadows of {FitText.Width(couplings.ShadowLength, spacing)}");
    }

    private static IEnumerable<string> Lines(string name, IsingPrior prior) =>
    [
        !File.Exists(name) && PriorFile.DescribeShipped(name) is { } text ? $"{name}: {text}" : name,
        FitText.Row("spacing", prior.Spacing is { } spacing ? Quantity.Format(spacing, "m") : "any"),
        .. prior.LineOfSight is { } direct ? Lines("line of sight", direct, prior.Spacing) : [],
        .. Lines(prior.LineOfSight is null ? "all paths" : "scattered paths", prior.Couplings, prior.Spacing),
        FitText.Row("variances", $"{prior.BlockedVariance:G3} blocked, {prior.VisibleVariance:G3} visible"),
    ];

    private void Run(ParseResult parsed)
    {
        foreach (string shown in parsed.GetValue(name) is { } one ? [one] : PriorFile.ShippedNames)
        {
            IsingPrior prior = PriorFile.Load(shown);
            if (parsed.Positive(spacing, "m") is { } wanted)
            {
                int elements = prior.Couplings.ElementGamma?.Count ?? (prior.Couplings.EdgeBeta?.Count ?? 1) + 1;
                prior = prior.For(ArrayGeometry.Line(elements, wanted));
            }

            string text = string.Join(Environment.NewLine, Lines(shown, prior).Select(Messages.Plain));
            Console.WriteLine(parsed.GetValue(json) ? PriorFile.ToJson(prior) : text);
        }
    }
}
