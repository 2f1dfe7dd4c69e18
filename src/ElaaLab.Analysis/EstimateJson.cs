using System.Text.Json.Nodes;
using ElaaLab.Estimation;
using ElaaLab.Files;

namespace ElaaLab.Analysis;

/// <summary>An estimate as users' scripts read it: degrees and metres, and null for what is unknown.</summary>
public static class EstimateJson
{
    /// <summary>One line, as <c>elaalab estimate --json</c> prints it for the named recording.</summary>
    public static string Line(string recording, ChannelEstimate estimate) => Of(recording, estimate).ToJsonString(SnakeCaseJson.Options);

    /// <summary>The same as an object.</summary>
    public static JsonObject Of(string recording, ChannelEstimate estimate) => new()
    {
        ["recording"] = recording,
        ["method"] = estimate.Method,
        ["seconds"] = estimate.Elapsed.TotalSeconds,
        ["noise_variance"] = Number(estimate.NoiseVariance),
        ["explained"] = Number(estimate.Explained),
        ["diffuse"] = estimate.Diffuse is var (power, decay)
            ? new JsonObject { ["power"] = Number(power), ["decay_s"] = Number(decay) }
            : null,
        ["warnings"] = new JsonArray([.. estimate.Warnings.Select(warning => JsonValue.Create(warning))]),
        ["paths"] = new JsonArray([.. estimate.Paths.Select(Of)]),
    };

    private static JsonObject Of(PathEstimate path) => new()
    {
        ["line_of_sight"] = path.LineOfSight,
        ["angle_deg"] = Number(double.RadiansToDegrees(path.Angle)),
        ["elevation_deg"] = Number(path.Elevation * 180 / Math.PI),
        ["range_m"] = Number(path.Range),
        ["length_m"] = Number(path.Length),
        ["position_m"] = path.Position is { } p ? Numbers([p.X, p.Y, p.Z]) : null,
        ["position_sigma_m"] = Number(path.PositionSigma),
        ["position_covariance_m2"] = path.PositionCovariance is { } covariance
            ? new JsonArray([.. covariance.Chunk(3).Select(Numbers)])
            : null,
        ["gain_abs"] = Number(path.Gain.Magnitude),
        ["gain_phase_deg"] = Number(double.RadiansToDegrees(path.Gain.Phase)),
        ["visibility"] = Numbers(path.Visibility.Select(probability => Math.Round(probability, 6))),

        // Adding 0 turns a loss of -0 into 0.
        ["loss_db"] = path.Amplitude.Count == 0
            ? null
            : Numbers(path.Amplitude.Select(amplitude => Math.Round(-20 * Math.Log10(amplitude.Magnitude), 2) + 0.0)),
    };

    private static JsonValue? Number(double? value) => value is { } known && double.IsFinite(known) ? JsonValue.Create(known) : null;

    private static JsonArray Numbers(IEnumerable<double> values) => new([.. values.Select(value => Number(value))]);
}
