using System.ComponentModel.DataAnnotations;
using ElaaLab.Formats;

namespace ElaaLab.Campaigns;

/// <summary>
/// What to measure and with what: a campaign file as an object, with a property for each key. Load it, change it with <c>with</c>,
/// or make it in code. It is checked when it is planned or run.
/// </summary>
public sealed record Campaign
{
    private const int Version = 1;
    private const string Unsaved = "campaign";

    /// <summary>The version of the file's format.</summary>
    [Range(1, Version, ErrorMessage = "This ElaaLab reads campaign files of version 1. Update ElaaLab.")]
    public int FormatVersion { get; init; } = Version;

    /// <summary>By default, the file's name.</summary>
    [MaxLength(1000)]
    public string? Name { get; init; }

    /// <summary>Text for each recording and the report.</summary>
    public string? Notes { get; init; }

    /// <summary>Any keys, whose values go into each recording and the report as text.</summary>
    public FreeSection? Metadata { get; init; }

    /// <summary>The frequencies and the receiver's settings.</summary>
    public required SweepSettings Sweep { get; init; }

    /// <summary>Where the elements are.</summary>
    public required ArraySection Array { get; init; }

    /// <summary>How often each element is measured at each point.</summary>
    [Range(1, 1_000_000)]
    public int Snapshots { get; init; } = 1;

    /// <summary>By default in passes with <see cref="Until"/>, by snapshot for a switch with drift, and otherwise by element.</summary>
    public ScanOrder? Order { get; init; }

    /// <summary>Ends each point once its estimate is good enough. The host needs an <see cref="IScanJudge"/>.</summary>
    public UntilSection? Until { get; init; }

    /// <summary>The device that takes the sweeps.</summary>
    public required DeviceSection Receiver { get; init; }

    /// <summary>The switch or stage, unless the receiver reaches every element.</summary>
    public DeviceSection? Selector { get; init; }

    /// <summary>Which elements are on which channel. A receiver with several channels needs it behind a selector.</summary>
    public ChannelLayout? Channels { get; init; }

    /// <summary>A second selector, which moves or switches the transmitter from point to point.</summary>
    public TransmitterSection? Transmitter { get; init; }

    /// <summary>When the first point begins: after a delay such as <c>10 min</c>, at <c>22:30</c>, or at <c>2031-05-17 22:30</c>.</summary>
    public string? Start { get; init; }

    /// <summary>The programs to start when something happens.</summary>
    public HooksSection Hooks { get; init; } = new();

    /// <summary>How often one sweep is repeated after transient faults before the run stops.</summary>
    [Range(0, 100)]
    public int Retries { get; init; } = 5;

    /// <summary>For how long one sweep is repeated, however many <see cref="Retries"/> that takes.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "1000.00:00:00", ErrorMessage = "'retry_for' must be at most 1,000 days.")]
    public TimeSpan? RetryFor { get; init; }

    /// <summary>The longest that one call into a device may take. By default an hour, plus ten times what its plugin expects.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1000.00:00:00", ErrorMessage = "'device_timeout' must be between 1 ms and 1,000 days.")]
    public TimeSpan? DeviceTimeout { get; init; }

    /// <summary>The file of an RF calibration to apply.</summary>
    public string? Calibration { get; init; }

    /// <summary>The visits to a reference element, if any.</summary>
    public DriftSection? Drift { get; init; }

    /// <summary>A recording each. By default there is one, with the campaign's name.</summary>
    public IReadOnlyList<PointSection> Points { get; init; } = [];

    /// <summary>What the analysis does, if the host has one.</summary>
    public EstimateSection Estimate { get; init; } = new();

    /// <summary>The limits of the quality checks.</summary>
    public ChecksSection Checks { get; init; } = new();

    /// <summary>The file that it came from, or else <c>campaign</c>. Relative paths in it start in that file's folder.</summary>
    public string Path => Source?.Lines.File ?? Unsaved;

    /// <summary>Its keys, with their places in the file where they are unchanged.</summary>
    internal YamlMap Lines => Source is var (_, lines, loaded) ? YamlWriter.Changed(lines, loaded, this) : (YamlMap)YamlWriter.Of(this);

    private Origin? Source { get; init; }

    /// <summary>Reads a campaign file.</summary>
    /// <exception cref="InputException">It is missing, or has a mistake. The message names the line.</exception>
    public static Campaign Load(string path) => Parse(TextFile.Read(path, YamlFile.MaxBytes), path);

    /// <summary>Reads a campaign as if <paramref name="yaml"/> were the file <paramref name="path"/>.</summary>
    /// <exception cref="InputException">It has a mistake. The message names the line.</exception>
    public static Campaign Parse(string yaml, string path = Unsaved)
    {
        YamlMap lines = PointList.WithEstimatesAsKeys(YamlFile.Parse(yaml, path));
        var loaded = lines.Bind<Campaign>("a campaign");
        return loaded with { Source = new(yaml, lines, loaded) };
    }

    /// <summary>The text of its file, as recordings keep it. If nothing was changed, that is the text that was read.</summary>
    public string ToYaml() => Source is { } source && source.Loaded == this with { Source = null } ? source.Text : Lines.ToText();

    private sealed record Origin(string Text, YamlMap Lines, Campaign Loaded);
}
