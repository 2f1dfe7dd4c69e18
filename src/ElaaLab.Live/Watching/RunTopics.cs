using System.Text.Json.Nodes;
using ElaaLab.Analysis;
using ElaaLab.Recordings;
using ElaaLab.Reports;

namespace ElaaLab.Live.Watching;

/// <summary>What the API tells of the current run, or of the last one when none is going on. docs/api.md describes each topic.</summary>
internal sealed class RunTopics(Func<RunView?> current, Func<ConfinedFolder> folder)
{
    private const int MostTones = 1024;

    public IReadOnlyList<Topic> All() =>
    [
        Topic.Of("warnings", () => current()?.Warnings, Warnings),
        Topic.Of("sweep", () => current()?.Sweep, Sweep, TimeSpan.FromSeconds(0.25)),
        Topic.Of("picture", () => current()?.Sweep, sweep => sweep?.Picture.Describe(), TimeSpan.FromSeconds(0.5)),
        Topic.Of("estimate", () => current()?.Estimate, Estimate),
        Topic.Of("figure", () => current()?.Estimate, Figure, TimeSpan.FromSeconds(1)),
        Topic.Of("status", () => Moment.Of(current()), Status),
    ];

    public object Status() => Status(Moment.Of(current()));

    private object Status(Moment? now) => new
    {
        State = (object?)now?.Status.State ?? "idle",
        Paused = now is { Paused: true } && now.Status.State < RunState.Finishing,
        Campaign = now?.View.Run.Plan.Name,
        Out = now is null ? null : folder().Relative(now.View.Run.Folder),
        Point = now?.Status.Point?.Name,
        PointNumber = now?.Status.Point?.Index + 1,
        Points = now?.View.Run.Plan.Points.Count ?? 0,
        Done = now?.Status.Done ?? 0,
        Total = now?.Status.Total ?? 0,
        SecondsLeft = Json.Rounded(now?.Status.Remaining?.TotalSeconds ?? double.NaN, 1),
        LastSweep = now?.Status.LastSweep?.UtcDateTime,
        SecondsSinceSweep = now?.Age,
        BeginsAt = now?.Status.BeginsAt?.UtcDateTime,
        SecondsToBegin = (long?)(now?.Status.BeginsAt - DateTimeOffset.UtcNow)?.TotalSeconds,
        Stalled = now?.Status.Stalled ?? false,
        Prompt = now?.Status.Prompt is { } prompt ? new { Id = now.View.IdOf(prompt), Text = prompt.Instruction } : null,
        Report = now?.Status.State == RunState.Done && Path.Join(now.View.Run.Folder, "report.html") is var page && File.Exists(page)
            ? folder().Relative(page)
            : null,
        now?.Status.Error,
    };

    private static object Warnings(WarningLog? log) => new
    {
        Count = log?.Count ?? 0,
        Newest = (log?.Newest ?? []).Select(raised => Warning(raised.Warning, raised.Point)),
        Different = (log?.Tally.Counts ?? []).OrderBy(count => count.Newest.Time).TakeLast(RunView.MostWarnings).Select(count =>
        {
            JsonObject json = Warning(count.Newest, count.Places.IsEmpty ? null : log!.Plan.Points[count.Places.Max]);
            (json["times"], json["points"]) = (count.Times, count.Places.Count);
            return json;
        }),
    };

    private static JsonObject Warning(MeasurementWarning warning, CampaignPoint? point) => new()
    {
        ["point"] = point?.Name,
        ["code"] = warning.Code,
        ["text"] = warning.ToString(),
        ["elements"] = warning.Elements.Count > 0 ? string.Join(", ", warning.Elements) : null,
        ["time"] = warning.Time?.UtcDateTime,
    };

    private static object? Sweep(LatestSweep? sweep)
    {
        if (sweep is not var (stored, frequencies, _))
        {
            return null;
        }

        int shown = Math.Min(frequencies.Count, MostTones);
        int[] tones = [.. Enumerable.Range(0, shown).Select(i => (int)((long)i * frequencies.Count / shown))];
        return new
        {
            Point = stored.Point.Name,
            Element = stored.Element + 1,
            Snapshot = stored.Snapshot + 1,
            FrequencyHz = tones.Select(k => frequencies[k]),
            MagnitudeDb = tones.Select(k => Json.Rounded(20 * Math.Log10(stored.Trace.Span[k].Magnitude), 2)),
            PhaseDeg = tones.Select(k => Json.Rounded(double.RadiansToDegrees(stored.Trace.Span[k].Phase), 1)),
        };
    }

    private static JsonObject? Estimate(LatestEstimate? latest)
    {
        if (latest?.Made is not { } made)
        {
            return null;
        }

        JsonObject json = EstimateJson.Of(made.Point.FileName + ".h5", made.Estimate, made.Statistics);
        (json["point"], json["final"]) = (made.Point.Name, made.Final);
        return json;
    }

    private static object? Figure(LatestEstimate? latest)
    {
        if (latest is not ({ Estimate.Paths.Count: > 0 } made, var header))
        {
            return null;
        }

        try
        {
            return new { Point = made.Point.Name, made.Final, Svg = Report.DrawOverview(header, made.Estimate) };
        }
        catch (InvalidOperationException error)
        {
            return new { Point = made.Point.Name, made.Final, Error = error.Message };
        }
    }

    private sealed record Moment(RunView View, RunStatus Status, bool Paused, int? Age)
    {
        public static Moment? Of(RunView? view) => view?.Run.Status is { } status
            ? new(view, status, view.Run.Control.IsPaused,
                status.State is < RunState.Finishing or RunState.Stopping
                    ? (int?)(DateTimeOffset.UtcNow - status.LastSweep)?.TotalSeconds
                    : null)
            : null;
    }
}
