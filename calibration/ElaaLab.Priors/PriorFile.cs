using System.Text.Json;
using System.Text.Json.Nodes;

namespace ElaaLab.Priors;

/// <summary>Loads and saves priors, which are JSON files, and holds those that come with the library.</summary>
public static class PriorFile
{
    internal const string Format = "elaalab-prior";
    internal const int Version = 1;
    private const long MaxBytes = 64_000_000;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 16 };

    /// <summary>The names of the priors that come with the library.</summary>
    public static IReadOnlyList<string> ShippedNames { get; } =
        [.. typeof(PriorFile).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    /// <summary>Loads a file, or else the shipped prior of that name.</summary>
    /// <param name="pathOrShippedName">A path, or one of <see cref="ShippedNames"/>.</param>
    /// <param name="folder">Where a relative path starts.</param>
    /// <exception cref="InputException">There is no such prior, or it is not valid.</exception>
    public static IsingPrior Load(string pathOrShippedName, string folder = ".")
    {
        string path = folder == "." ? pathOrShippedName : Path.Combine(folder, pathOrShippedName);
        if (File.Exists(path))
        {
            return Parse(TextFile.Read(path, MaxBytes), path);
        }

        return ShippedText(pathOrShippedName) is { } text
            ? Parse(text, pathOrShippedName)
            : throw new InputException(
                $"{path}: there is no such file. Give a prior file, or one of the shipped priors: {string.Join(", ", ShippedNames)}.");
    }

    /// <summary>Saves a prior. <see cref="PriorFit.Save"/> also keeps how it was fitted.</summary>
    /// <exception cref="InputException">The file exists and <paramref name="overwrite"/> is false.</exception>
    public static void Save(string path, IsingPrior prior, bool overwrite = false) => Write(path, WithTopology(prior), overwrite);

    /// <summary>What <see cref="Save"/> writes, on one line.</summary>
    public static string ToJson(IsingPrior prior) => WithTopology(prior).ToJsonString();

    /// <summary>Where a shipped prior comes from, or null if there is none of that name.</summary>
    public static string? DescribeShipped(string name) =>
        ShippedText(name) is { } text ? (string?)JsonNode.Parse(text)!["description"] : null;

    internal static IsingPrior Parse(string text, string name)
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

    internal static void Write(string path, JsonObject json, bool overwrite)
    {
        OutputFile.RefuseToOverwrite(path, overwrite);
        OutputFile.WriteText(path, json.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n");
    }

    internal static JsonObject ToNode(IsingPrior prior) => new()
    {
        ["format"] = Format,
        ["format_version"] = Version,
        ["beta"] = PerPath(prior, couplings => Values(couplings.Beta, couplings.EdgeBeta)),
        ["gamma"] = PerPath(prior, couplings => Values(couplings.Gamma, couplings.ElementGamma)),
        ["blocked_variance"] = prior.BlockedVariance,
        ["visible_variance"] = prior.VisibleVariance,
        ["spacing_m"] = prior.Spacing is { } spacing ? Math.Round(spacing, 12) : null,
    };

    /// <summary>The topology goes where a fit puts it, since readers of this format version refuse any other key.</summary>
    private static JsonObject WithTopology(IsingPrior prior)
    {
        JsonObject json = ToNode(prior);
        if (prior.Topology is { } topology)
        {
            json["fit"] = new JsonObject { ["likelihood"] = topology == ArrayTopology.Mesh ? "pseudo" : "exact" };
        }

        return json;
    }

    private static string? ShippedText(string name)
    {
        string? known = ShippedNames.FirstOrDefault(shipped => shipped.Equals(name, StringComparison.OrdinalIgnoreCase));
        using var reader = known is null ? null : new StreamReader(typeof(PriorFile).Assembly.GetManifestResourceStream(known)!);
        return reader?.ReadToEnd();
    }

    private static JsonNode PerPath(IsingPrior prior, Func<IsingCouplings, JsonNode> values) =>
        prior.LineOfSight is { } direct
            ? new JsonObject { ["line_of_sight"] = values(direct), ["scattered"] = values(prior.Couplings) }
            : values(prior.Couplings);

    private static JsonNode Values(double common, IReadOnlyList<double>? each) =>
        each is null ? common : new JsonArray([.. each.Select(value => (JsonNode)value)]);
}
