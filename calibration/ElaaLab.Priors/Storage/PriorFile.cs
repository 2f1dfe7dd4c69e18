using System.Text.Json;
using System.Text.Json.Nodes;
using ElaaLab.Estimation;
using ElaaLab.Files;

namespace ElaaLab.Priors;

/// <summary>Reads and writes the JSON form of a prior.</summary>
internal static class PriorFile
{
    public const string Format = "elaalab-prior";
    public const int Version = 1;
    private const long MaxBytes = 64_000_000;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 16 };

    /// <summary>Loads a file, or else the shipped prior of that name.</summary>
    /// <param name="pathOrShippedName">A path, or one of <see cref="ShippedPriors.Names"/>.</param>
    /// <param name="folder">Where a relative path starts.</param>
    /// <exception cref="InputException">There is no such prior, or it is not valid.</exception>
    public static IsingPrior Load(string pathOrShippedName, string folder = ".")
    {
        string path = folder == "." ? pathOrShippedName : Path.Combine(folder, pathOrShippedName);
        if (File.Exists(path))
        {
            return Parse(TextFile.Read(path, MaxBytes), path);
        }

        return ShippedPriors.Text(pathOrShippedName) is { } text
            ? Parse(text, pathOrShippedName)
            : throw new InputException(
                $"{path}: there is no such file. "
                + $"Give a prior file, or one of the shipped priors: {string.Join(", ", ShippedPriors.Names)}.");
    }

    public static IsingPrior Parse(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return new PriorReader(name).Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: "
                + $"this is not valid JSON, or it is nested more than {Lenient.MaxDepth} deep. "
                + "Check the quotes, commas and brackets, and write numbers with a decimal point.",
                error);
        }
    }

    public static JsonObject ToJson(IsingPrior prior) => new()
    {
        ["format"] = Format,
        ["format_version"] = Version,
        ["beta"] = PerPath(prior, couplings => Values(couplings.Beta, couplings.EdgeBeta)),
        ["gamma"] = PerPath(prior, couplings => Values(couplings.Gamma, couplings.ElementGamma)),
        ["blocked_variance"] = prior.BlockedVariance,
        ["visible_variance"] = prior.VisibleVariance,
        ["spacing_m"] = prior.Spacing is { } spacing ? Math.Round(spacing, 12) : null,
    };

    private static JsonNode PerPath(IsingPrior prior, Func<IsingCouplings, JsonNode> values) =>
        prior.LineOfSight is { } direct
            ? new JsonObject { ["line_of_sight"] = values(direct), ["scattered"] = values(prior.Couplings) }
            : values(prior.Couplings);

    private static JsonNode Values(double common, IReadOnlyList<double>? each) =>
        each is null ? common : new JsonArray([.. each.Select(value => (JsonNode)value)]);
}
