using System.Text.Json;

namespace ElaaLab.Priors.Storage;

/// <summary>Checks a prior's JSON key by key.</summary>
/// <param name="name">The file, for messages.</param>
internal sealed class PriorReader(string name)
{
    /// <summary>A strength of this size already makes one state e^100 times as likely as the other.</summary>
    private const double Strongest = 50;

    private static readonly string[] Keys =
        ["format", "format_version", "beta", "gamma", "blocked_variance", "visible_variance", "spacing_m", "description", "fit"];

    public IsingPrior Read(JsonElement root)
    {
        CheckFormat(root);
        var members = Members(root, Keys);
        var (directBeta, beta) = PerPath(Required(members, "beta"), "beta");
        var (directGamma, gamma) = PerPath(Required(members, "gamma"), "gamma");
        return new()
        {
            Couplings = Couplings(beta, gamma),
            LineOfSight = directBeta is null && directGamma is null ? null : Couplings(directBeta ?? beta, directGamma ?? gamma),
            BlockedVariance = Positive(members, "blocked_variance") ?? IsingPrior.Default.BlockedVariance,
            VisibleVariance = Positive(members, "visible_variance") ?? IsingPrior.Default.VisibleVariance,
            Spacing = Positive(members, "spacing_m"),
            Topology = FittedOn(members.GetValueOrDefault("fit")),
        };
    }

    /// <summary>A fit says by its kind of likelihood whether it was made on a line or on a grid.</summary>
    private static ArrayTopology? FittedOn(JsonElement fit) =>
        fit.ValueKind == JsonValueKind.Object && fit.TryGetProperty("likelihood", out JsonElement likelihood)
            ? likelihood.ToString() switch { "exact" => ArrayTopology.Chain, "pseudo" => ArrayTopology.Mesh, _ => null }
            : null;

    private static IsingCouplings Couplings(double[] beta, double[] gamma) => new(beta.Average(), gamma.Average())
    {
        EdgeBeta = beta.Length > 1 ? beta : null,
        ElementGamma = gamma.Length > 1 ? gamma : null,
    };

    /// <summary>Comes before the other keys, which a newer version may have added to.</summary>
    private void CheckFormat(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object
            || (root.TryGetProperty("format", out var format) && format.ToString() != PriorFile.Format))
        {
            throw Bad(
                $"this is not a prior, which is a JSON object with \"format\": \"{PriorFile.Format}\". Make one with elaalab prior fit.");
        }

        if (root.TryGetProperty("format_version", out var stated)
            && Number(stated, "format_version") is var version and not PriorFile.Version)
        {
            throw Bad(version > PriorFile.Version
                ? $"format_version {stated} is newer than version {PriorFile.Version}, which this release reads. Update ElaaLab."
                : $"format_version {stated} does not exist. Write {PriorFile.Version}.");
        }
    }

    private Dictionary<string, JsonElement> Members(JsonElement parent, string[] known)
    {
        Dictionary<string, JsonElement> members = new(StringComparer.OrdinalIgnoreCase);
        foreach (JsonProperty member in parent.EnumerateObject())
        {
            if (!known.Contains(member.Name, StringComparer.OrdinalIgnoreCase))
            {
                throw Bad($"the key '{member.Name}' is unknown. {Names.Suggest(member.Name, known)}");
            }

            if (!members.TryAdd(member.Name, member.Value))
            {
                throw Bad($"the key '{member.Name}' is given twice. Keep one.");
            }
        }

        return members;
    }

    private JsonElement Required(Dictionary<string, JsonElement> members, string key) =>
        members.TryGetValue(key, out var value) ? value : throw Bad($"the key '{key}' is missing. Add it.");

    private (double[]? LineOfSight, double[] Others) PerPath(JsonElement value, string key)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            var paths = Members(value, ["line_of_sight", "scattered"]);
            return (
                Strengths(Required(paths, "line_of_sight"), $"{key}.line_of_sight"),
                Strengths(Required(paths, "scattered"), $"{key}.scattered"));
        }

        if (value.ValueKind != JsonValueKind.Array || !value.EnumerateArray().Any(row => row.ValueKind == JsonValueKind.Array))
        {
            return (null, Strengths(value, key));
        }

        double[][] rows = [.. value.EnumerateArray().Select((row, path) => Strengths(row, $"row {path + 1} of {key}"))];
        return rows.Skip(1).All(row => row.SequenceEqual(rows[^1]))
            ? (rows.Length > 1 ? rows[0] : null, rows[^1])
            : throw Bad(
                $"{key} differs between scattered paths, which have no fixed order. "
                + "Give one row for the line of sight and one for all the others.");
    }

    private double[] Strengths(JsonElement value, string place)
    {
        double[] values = value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select((item, i) => Number(item, $"value {i + 1} of {place}"))]
            : [Number(value, place)];
        return values.Length > 0 && values.All(v => Math.Abs(v) <= Strongest)
            ? values
            : throw Bad($"{place} must be a number between -{Strongest} and {Strongest}, or a list of them.");
    }

    private double? Positive(Dictionary<string, JsonElement> members, string key)
    {
        if (!members.TryGetValue(key, out var value) || value.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        return Number(value, key) is var number and >= 1e-12 and <= 1e3
            ? number
            : throw Bad($"{key} is {value}, but must lie between 1e-12 and 1000.");
    }

    private double Number(JsonElement value, string place)
    {
        try
        {
            return Quantity.Parse(value.ToString(), "");
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {place} must be a finite number.", error);
        }
    }

    private InputException Bad(string cause) => new($"{name}: {cause}");
}
