using ElaaLab.Priors;

namespace ElaaLab.Cli.Commands.Priors;

/// <summary>A fit as it is printed.</summary>
internal static class FitText
{
    public static IEnumerable<string> Lines(PriorFit fit)
    {
        string patterns = Wording.Count(fit.Couplings.Sum(part => part.Patterns), "pattern");
        yield return $"Fitted to {patterns} by {(fit.IsExact ? "exact " : "pseudo-")}likelihood. Intervals are 95 %.";
        if (fit.SoftEdges)
        {
            yield return "The shadows have soft edges, and are taken to end at half the amplitude.";
        }

        foreach (string line in fit.Couplings.SelectMany(part => Lines(part, fit.Prior.Spacing)))
        {
            yield return line;
        }

        if (fit.Couplings.Count > 1)
        {
            yield return "All paths";
        }

        yield return Row("blocked variance", Variance(fit.BlockedVariance, fit.Prior.BlockedVariance));
        yield return Row("visible variance", Variance(fit.VisibleVariance, fit.Prior.VisibleVariance));
        if (fit is { HeldOut: { } fitted, HeldOutIndependent: { } independent })
        {
            yield return Row("held-out likelihood", $"{fitted:F4} nats per element, against {independent:F4} for independent elements");
        }

        if (fit.Spread is { } spread)
        {
            yield return Row("per edge and element", $"fitted around these values, with a spread of {spread}");
        }
    }

    public static string Row(string label, string text) => $"  {label,-22}{text}";

    public static string Width(double? elements, double? spacing) =>
        elements is null ? "none" : spacing is null ? $"{elements:F1} elements" : $"{elements * spacing:G3} m";

    private static IEnumerable<string> Lines(CouplingFit fit, double? spacing)
    {
        if (fit.Paths != "all")
        {
            yield return fit.Paths == "scattered" ? "Scattered paths" : "Line of sight";
        }

        string Both(Func<RunLengths, string> figure) => $"{figure(fit.Measured)} measured, {figure(fit.Modelled)} modelled";

        yield return Row("beta", $"{fit.Beta.Value:F3} ({fit.Beta.Low:F3} to {fit.Beta.High:F3})");
        yield return Row("gamma", $"{fit.Gamma.Value:F4} ({fit.Gamma.Low:F4} to {fit.Gamma.High:F4})");
        yield return Row("blocked share", Both(runs => $"{100 * runs.BlockedShare:F1} %"));
        yield return Row("mean shadow width", Both(runs => Width(runs.ShadowLength, spacing)));
    }

    private static string Variance(FittedValue? interval, double assumed) => interval is var (value, low, high)
        ? $"{value:G3} ({low:G3} to {high:G3})"
        : $"{assumed:G3} (the default, as masks hold no amplitudes)";
}
