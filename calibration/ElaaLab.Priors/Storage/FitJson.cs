using System.Text.Json.Nodes;

namespace ElaaLab.Priors.Storage;

/// <summary>A fitted prior's file: the prior, and under <c>fit</c> how it was found.</summary>
internal static class FitJson
{
    private const int MostNames = 20;

    public static JsonObject Of(PriorFit fit)
    {
        JsonObject json = PriorFile.ToNode(fit.Prior);
        if (fit.Description is not null)
        {
            json.Insert(2, "description", fit.Description);
        }

        json["fit"] = new JsonObject
        {
            ["inputs"] = fit.Inputs.Count,
            ["first_inputs"] = List(fit.Inputs.Take(MostNames).Select(Path.GetFileName)),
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
        return json;
    }

    private static JsonArray List(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    private static JsonObject? Bounds(FittedValue? interval) =>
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
