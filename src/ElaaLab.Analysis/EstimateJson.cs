using System.Numerics;
using System.Text.Json.Nodes;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Reports;

namespace ElaaLab.Analysis;

/// <summary>An estimate as users' scripts read it: degrees and metres, paths counted from 1, and null for what is unknown.</summary>
public static class EstimateJson
{
    /// <summary>Each statistic's key and value, and the decimals that it has at an element.</summary>
    private static readonly (string Key, Func<LargeScaleParameters, double?> Value, int Decimals)[] Statistics =
    [
        ("path_loss_db", p => p.PathLoss, 3),
        ("delay_spread_s", p => p.DelaySpread, 14),
        ("angular_spread_deg", p => p.AngularSpread * 180 / Math.PI, 3),
        ("elevation_spread_deg", p => p.ElevationSpread * 180 / Math.PI, 3),
        ("k_factor_db", p => p.KFactor, 3),
        ("k_factor_moments_db", p => p.MomentKFactor, 3),
        ("diffuse_share", p => p.DiffuseShare, 6),
    ];

    /// <summary>One line, as <c>elaalab estimate --json</c> prints it for the named recording.</summary>
    public static string Line(string recording, ChannelEstimate estimate, ChannelStatistics? statistics) =>
        Of(recording, estimate, statistics).ToJsonString(SnakeCaseJson.Options);

    /// <summary>One line without the statistics.</summary>
    public static string Line(string recording, ChannelEstimate estimate) => Line(recording, estimate, null);

    /// <summary>An object without the statistics.</summary>
    public static JsonObject Of(string recording, ChannelEstimate estimate) => Of(recording, estimate, null);

    /// <summary>The line as an object.</summary>
    public static JsonObject Of(string recording, ChannelEstimate estimate, ChannelStatistics? statistics)
    {
        var json = new JsonObject
        {
            ["recording"] = recording,
            ["method"] = estimate.Method,
            ["seconds"] = estimate.Elapsed.TotalSeconds,
            ["noise_variance"] = Number(estimate.NoiseVariance),
            ["explained"] = Number(estimate.Explained),
            ["diffuse"] = estimate.Diffuse is var (power, decay)
                ? new JsonObject { ["power"] = Number(power), ["decay_s"] = Number(decay) }
                : null,
            ["warnings"] = List(estimate.Warnings, warning => warning),
            ["paths"] = List(estimate.Paths, Of),
            ["walls"] = List(estimate.Walls, Of),
            ["blockers"] = List(estimate.Blockers, Of),
            ["ports"] = estimate.PortGains.Count == 0 ? null : Ports(estimate.PortGains),
            ["bend"] = estimate.Bend is { } bend ? Of(bend) : null,
            ["statistics"] = statistics is null ? null : Of(statistics),
        };
        if (estimate.Snapshots.Count > 0)
        {
            json["snapshots"] = List(estimate.Snapshots, Of);
        }

        return json;
    }

    private static JsonObject Of(PathEstimate path) => new()
    {
        ["line_of_sight"] = path.LineOfSight,
        ["kind"] = (path.LineOfSight ? PathKind.Direct : path.Kind).ToString().ToLowerInvariant(),
        ["angle_deg"] = Number(double.RadiansToDegrees(path.Angle)),
        ["elevation_deg"] = Number(path.Elevation * 180 / Math.PI),
        ["range_m"] = Number(path.Range),
        ["length_m"] = Number(path.Length),
        ["position_m"] = Point(path.Position),
        ["position_sigma_m"] = Number(path.PositionSigma),
        ["position_covariance_m2"] = Matrix(path.PositionCovariance),
        ["bounces_m"] = List(path.Bounces, bounce => Point(bounce)),
        ["gain_abs"] = Number(path.Gain.Magnitude),
        ["gain_phase_deg"] = Number(double.RadiansToDegrees(path.Gain.Phase)),
        ["visibility"] = Probabilities(path.Visibility),
        ["loss_db"] = path.Amplitude.Count == 0 ? null : Rounded(path.Amplitude.Select(value => -20 * Math.Log10(value.Magnitude)), 2),
    };

    private static JsonObject Of(WallEstimate wall) => new()
    {
        ["point_m"] = Point(wall.Point),
        ["normal"] = Point(wall.Normal),
        ["sigma_m"] = Number(wall.Sigma),
        ["paths"] = List(wall.Paths, index => index + 1),
    };

    private static JsonObject Of(BlockerEstimate blocker) => new()
    {
        ["position_m"] = Point(blocker.Position),
        ["position_sigma_m"] = Number(blocker.PositionSigma),
        ["position_covariance_m2"] = Matrix(blocker.PositionCovariance),
        ["width_m"] = Number(blocker.Width),
        ["width_sigma_m"] = Number(blocker.WidthSigma),
        ["paths"] = List(blocker.Paths, index => index + 1),
    };

    private static JsonObject Of(RailBend bend) => new()
    {
        ["sag_m"] = Number(bend.Sag),
        ["sag_sigma_m"] = Number(bend.SagSigma),
        ["offsets_m"] = List(bend.Offsets, Rounded),
    };

    private static JsonObject Of(SnapshotEstimate snapshot) => new()
    {
        ["paths"] = List(snapshot.Visibility, path => new JsonObject { ["visibility"] = Probabilities(path) }),
        ["blockers"] = List(snapshot.Blockers, Of),
    };

    private static JsonObject Of(ChannelStatistics statistics)
    {
        JsonObject overall = [], elements = new() { ["position_m"] = List(statistics.Positions, Rounded) };
        foreach (var (key, value, decimals) in Statistics)
        {
            overall[key] = Number(value(statistics.Overall));
            elements[key] = Rounded(statistics.Elements.Select(element => value(element) ?? double.NaN), decimals);
        }

        (overall["snapshots"], overall["elements"]) = (statistics.Snapshots, elements);
        return overall;
    }

    private static JsonObject Ports(IReadOnlyList<Complex> gains) => new()
    {
        ["gain_db"] = Rounded(gains.Select(gain => 20 * Math.Log10(gain.Magnitude)), 4),
        ["phase_deg"] = Rounded(gains.Select(gain => double.RadiansToDegrees(gain.Phase)), 3),
    };

    private static JsonValue? Number(double? value) => value is { } known && double.IsFinite(known) ? JsonValue.Create(known) : null;

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> json) => new([.. items.Select(json)]);

    private static JsonArray Numbers(IEnumerable<double> values) => List(values, value => Number(value));

    /// <summary>Adding 0 turns -0 into 0.</summary>
    private static JsonArray Rounded(IEnumerable<double> values, int decimals) =>
        Numbers(values.Select(value => Math.Round(value, decimals) + 0.0));

    private static JsonArray Rounded(Point3 point) => Rounded([point.X, point.Y, point.Z], 9);

    private static JsonArray Probabilities(IEnumerable<double> values) => Rounded(values, 6);

    private static JsonArray? Point(Point3? point) => point is { } p ? Numbers([p.X, p.Y, p.Z]) : null;

    private static JsonArray? Matrix(IReadOnlyList<double>? rows) => rows is null ? null : List(rows.Chunk(3), Numbers);
}
