using ElaaLab.Priors;

namespace ElaaLab.Cli.Commands;

/// <summary>A fit as it is printed.</summary>
internal static class FitText
{
    public static IEnumerable<string> Lines(PriorFit fit) =>
    [
        $"Fitted to {fit.Couplings.Sum(part => part.Patterns)} patterns from {fit.Scenes} scenes by {(fit.IsExact ? "exact " : "pseudo-")}likelihood. Intervals are 95 %.",
        .. fit.SoftEdges ? ["The shadows have soft edges, and are taken to end at half the amplitude."] : Array.Empty<string>(),
        .. fit.Couplings.SelectMany(part => Lines(part, fit.Prior.Spacing)),
        Row("blocked variance", Variance(fit.BlockedVariance, fit.Prior.BlockedVariance)),
        Row("visible variance", Variance(fit.VisibleVariance, fit.Prior.VisibleVariance)),
        Row("held-out likelihood", fit is { HeldOut: { } fitted, HeldOutIndependent: { } independent }
            ? $"{fitted:F4} nats per element, against {independent:F4} for independent elements"
            : "none"),
        .. fit.Spread is { } spread ? [Row("per edge and element", $"fitted around these values, with a spread of {spread}")] : Array.Empty<string>(),
    ];

    public static string Row(string label, string text) => $"  {label,-22}{text}";

    public static string Width(double? elements, double? spacing) =>
        elements is null ? "none" : spacing is null ? $"{elements:F1} elements" : $"{elements * spacing:G3} m";

    private static string[] Lines(CouplingFit fit, double? spacing) =>
    [
        .. fit.Paths == "all" ? Array.Empty<string>() : [fit.Paths == "scattered" ? "Scattered paths" : "Line of sight"],
        Row("beta", $"{fit.Beta.Value:F3} ({fit.Beta.Low:F3} to {fit.Beta.High:F3})"),
        Row("gamma", $"{fit.Gamma.Value:F4} ({fit.Gamma.Low:F4} to {fit.Gamma.High:F4})"),
        Row("blocked share", $"{100 * fit.Measured.BlockedShare:F1} % measured, {100 * fit.Modelled.BlockedShare:F1} % modelled"),
        Row("mean shadow width", $"{Width(fit.Measured.ShadowLength, spacing)} measured, {Width(fit.Modelled.ShadowLength, spacing)} modelled"),
        .. fit.Paths == "scattered" ? ["All paths"] : Array.Empty<string>(),
    ];

    private static string Variance(Interval? interval, double assumed) =>
        interval is var (value, low, high) ? $"{value:G3} ({low:G3} to {high:G3})" : $"{assumed:G3} (the default, as masks hold no amplitudes)";
}
