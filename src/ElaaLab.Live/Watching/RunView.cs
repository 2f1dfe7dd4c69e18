using System.Collections.Immutable;
using System.Security.Cryptography;
using ElaaLab.Analysis;
using ElaaLab.Recordings;
using ElaaLab.Reports;

namespace ElaaLab.Live.Watching;

/// <summary>The newest of everything that a run has reported.</summary>
internal sealed class RunView(CampaignRun run)
{
    public const int MostWarnings = 500;

    private readonly string tag = RandomNumberGenerator.GetHexString(6, lowercase: true);
    private readonly Dictionary<CampaignPoint, RecordingHeader> headers = [];
    private GrowingPicture? picture;

    public CampaignRun Run => run;

    public LatestSweep? Sweep { get; private set; }

    public LatestEstimate? Estimate { get; private set; }

    public WarningLog Warnings { get; private set; } = new(0, [], run.Plan, new());

    /// <summary>Names a prompt so that a late answer can confirm no other, in this run or the next.</summary>
    public string IdOf(OperatorPrompt prompt) => $"{tag}-{prompt.Number}";

    public void Notice(RunEvent happening)
    {
        switch (happening)
        {
            case PointStarted started:
                headers[started.Point] = started.Header;
                picture = new(started.Header, started.Sweeps > 0 ? started.Content : null);
                break;
            case SweepStored sweep when picture is not null:
                picture.Add(sweep.Element, sweep.Trace.Span);
                Sweep = new(sweep, headers[sweep.Point].Frequencies, picture);
                break;
            case WarningRaised warning:
                Warnings.Tally.Add(warning.Warning, warning.Point?.Index);
                ImmutableList<WarningRaised> kept = Warnings.Count >= MostWarnings ? Warnings.Newest.RemoveAt(0) : Warnings.Newest;
                Warnings = Warnings with { Count = Warnings.Count + 1, Newest = kept.Add(warning) };
                break;
            case EstimateMade made when made.Final || Estimate?.Made is not { Final: true } final || final.Point != made.Point:
                // A point that was saved before a resume is estimated without being started.
                Estimate =
                    new(made, headers.GetValueOrDefault(made.Point) ?? new(run.Plan.Bench.Array, [], run.Plan.Bench.Snapshots));
                break;
        }
    }
}

internal sealed record LatestSweep(SweepStored Stored, IReadOnlyList<double> Frequencies, GrowingPicture Picture);

internal sealed record LatestEstimate(EstimateMade Made, RecordingHeader Header);

internal sealed record WarningLog(int Count, ImmutableList<WarningRaised> Newest, CampaignPlan Plan, WarningTally Tally);
