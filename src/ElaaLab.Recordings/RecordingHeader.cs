using ElaaLab.Plugins;

namespace ElaaLab.Recordings;

/// <summary>Everything in a recording but its sweeps.</summary>
/// <param name="Geometry">Where the elements are.</param>
/// <param name="Frequencies">The frequencies in Hz, rising.</param>
/// <param name="Snapshots">How often each element was to be measured.</param>
public sealed record RecordingHeader(ArrayGeometry Geometry, IReadOnlyList<double> Frequencies, int Snapshots)
{
    /// <summary>The name of the campaign's point, if any.</summary>
    public string? Name { get; init; }

    /// <summary>What the user wrote about the measurement, if anything. It is plain text, and may have several lines.</summary>
    public string? Notes { get; init; }

    /// <summary>The user's own named texts, such as the antenna or the room.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether cable and instrument delays have been removed.</summary>
    public bool AbsoluteDelays { get; init; }

    /// <summary>The names of the raw traces. The first is the one that the channel is made from.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Each device by its role, <c>receiver</c>, <c>selector</c> or <c>transmitter</c>.</summary>
    public IReadOnlyDictionary<string, DeviceInfo> Devices { get; init; } = new Dictionary<string, DeviceInfo>();

    /// <summary>
    /// Where the data came from, as named texts: <c>software</c>, <c>campaign_name</c>, <c>campaign</c> (the file's text),
    /// <c>campaign_sha256</c>, <c>calibration</c>, <c>sources</c> and the like.
    /// </summary>
    public IReadOnlyDictionary<string, string> Provenance { get; init; } = new Dictionary<string, string>();

    /// <summary>Each reason to doubt the data, with its code, elements and time.</summary>
    public IReadOnlyList<MeasurementWarning> WarningDetails { get; init; } = [];

    /// <summary>Each of <see cref="WarningDetails"/> as a sentence. Setting it keeps the details of the sentences that stay.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => [.. WarningDetails.Select(warning => warning.ToString())];
        init => WarningDetails = WarningSentences.Match(value, WarningDetails);
    }

    /// <summary>What happened while measuring, such as a sweep that was repeated after a fault.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The paths that a simulation made; empty for measured data.</summary>
    public IReadOnlyList<PathTruth> Truth { get; init; } = [];
}
