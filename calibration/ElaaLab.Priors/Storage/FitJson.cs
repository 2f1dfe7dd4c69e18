using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElaaLab.Priors;

/// <summary>A fitted prior's file: the prior, and under <c>fit</c> how it was found.</summary>
internal static class FitJson
{
    private const int MostNames = 20;

    public static string Of(PriorFit fit, IReadOnlyList<string> inputs, string? description, bool indented)
    {
        JsonObject json = PriorFile.ToJson(fit.Prior);
        if (description is not null)
        {
            json.Insert(2, "description", description);
        }

        json["fit"] = new JsonObject
        {
            ["inputs"] = inputs.Count,
            ["first_inputs"] = List(inputs.Take(MostNames).Select(Path.GetFileName)),
            ["scenes"] = fit.Scenes,
            ["likelihood"] = fit.IsExact ? "exact" : "pseudo",
            ["soft_edges"] = fit.SoftEdges,
            ["couplings"] = new JsonArray([.. fit.Couplings.Select(part => Couplings(part, fit.Prior.Spacing))]),
            ["blocked_variance"] = Bounds(fit.BlockedVariance),
            ["visible_variance"] = Bounds(fit.VisibleVariance),
            ["held_out_log_likelihood"] = new JsonObject { ["fitted"] = fit.HeldOut, ["independent"] = fit.HeldOutIndependent },
            ["per_element_spread"] = fit.Spread,
            ["warnings"] = List(fit.Warnings),
        };
        return json.ToJsonString(new JsonSerializerOptions { WriteIndented = indented, NewLine = "\n" }) + "\n";
    }

    private static JsonArray List(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    private static JsonObject? Bounds(Interval? interval) =>
        interval is var (value, low, high) ? new() { ["value"] = value, ["low"] = low, ["high"] = high } : null;

    private static JsonObject Couplings(CouplingFit fit, double? spacing)
    {
        JsonObject Both(Func<RunLengths, double?> figure) =>
            new() { ["measured"] = figure(fit.Measured), ["modelled"] = figure(fit.Modelled) };

        return new()
        {
            ["paths"] = fit.Paths,
            ["patterns"] = fit.Patterns,
            ["shadows"] = fit.Measured.Shadows.Count,
            ["beta"] = Bounds(fit.Beta),
            ["gamma"] = Bounds(fit.Gamma),
            ["blocked_share"] = Both(runs => runs.BlockedShare),
            ["shadow_width_elements"] = Both(runs => runs.ShadowLength),
            ["shadow_width_m"] = Both(runs => runs.ShadowLength * spacing),
        };
    }
}
