namespace ElaaLab.Campaigns;

/// <summary>Something that happened in a run. Later releases may add kinds, and observers may publish their own.</summary>
public abstract record RunEvent
{
    /// <summary>The run. It is set when the event is published.</summary>
    public CampaignRun Run { get; internal init; } = null!;
}

/// <summary>A run's first event.</summary>
public sealed record RunStarted : RunEvent;

/// <summary>A point's scan begins or resumes.</summary>
/// <param name="Point">The point.</param>
/// <param name="Header">The bench as the devices report it.</param>
/// <param name="Sweeps">How many sweeps were taken before.</param>
/// <param name="Content">
/// Gives the calibrated sweeps so far. Once the scan is over, reading throws <see cref="ObjectDisposedException"/>.
/// </param>
public sealed record PointStarted(CampaignPoint Point, RecordingHeader Header, int Sweeps, Func<RecordingContent> Content) : RunEvent;

/// <summary>A sweep is in the journal.</summary>
/// <param name="Point">The point.</param>
/// <param name="Snapshot">The snapshot, from 0.</param>
/// <param name="Element">The element's index, from 0.</param>
/// <param name="Trace">The uncalibrated channel.</param>
public sealed record SweepStored(CampaignPoint Point, int Snapshot, int Element, ReadOnlyMemory<Complex> Trace) : RunEvent;

/// <summary>Something that the operator should know now, about a point or else about the whole run.</summary>
public sealed record WarningRaised(CampaignPoint? Point, MeasurementWarning Warning) : RunEvent;

/// <summary>The run waits until <see cref="RunControl.Confirm"/> is given this prompt's number.</summary>
public sealed record PromptRaised(OperatorPrompt Prompt) : RunEvent;

/// <summary>A point's recording is whole at this path, since now or since before the run was resumed.</summary>
public sealed record PointSaved(CampaignPoint Point, string Path) : RunEvent;

/// <summary>Every point is saved, and the devices are closed.</summary>
public sealed record ScanFinished : RunEvent;

/// <summary>A run's last event, however it ended.</summary>
public sealed record RunEnded(RunStatus Status) : RunEvent;
