using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElaaLab.Priors.Storage;

/// <summary>A fitted prior's file: the prior, and under <c>fit</c> how it was found.</summary>
internal static class FitJson
{
    private const int MostNames = 20;

    private static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static JsonObject Of(PriorFit fit)
    {
        JsonObject json = PriorFile.ToNode(fit.Prior);
        if (fit.Description is not null)
        {
            json.Insert(2, "description", fit.Description);
        }

        json["fit"] = JsonSerializer.SerializeToNode(Figures(fit), SnakeCase);
        return json;
    }

    private static object Figures(PriorFit fit) => new
    {
        Inputs = fit.Inputs.Count,
        FirstInputs = fit.Inputs.Take(MostNames).Select(Path.GetFileName),
        fit.Scenes,
        Likelihood = fit.IsExact ? "exact" : "pseudo",
        fit.SoftEdges,
        Couplings = fit.Couplings.Select(part => new
        {
            part.Paths,
            part.Patterns,
            Shadows = part.Measured.Shadows.Count,
            part.Beta,
            part.Gamma,
            BlockedShare = Both(part, runs => runs.BlockedShare),
            ShadowWidthElements = Both(part, runs => runs.ShadowLength),
            ShadowWidthM = Both(part, runs => runs.ShadowLength * fit.Prior.Spacing),
        }),
        fit.BlockedVariance,
        fit.VisibleVariance,
        HeldOutLogLikelihood = new { Fitted = fit.HeldOut, Independent = fit.HeldOutIndependent },
        PerElementSpread = fit.Spread,
        fit.Warnings,
    };

    private static object Both(CouplingFit fit, Func<RunLengths, double?> figure) =>
        new { Measured = figure(fit.Measured), Modelled = figure(fit.Modelled) };
}
