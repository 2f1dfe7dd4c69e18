using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ElaaLab.Estimation;
using ElaaLab.Files;
using ElaaLab.Formats;
using ElaaLab.Plugins;

namespace ElaaLab.Campaigns;

/// <summary>A campaign file as it is written. The devices' lines are bound later, to their plugins' own options.</summary>
internal sealed record CampaignFile
{
    public const int Version = 1;

    [Range(1, Version, ErrorMessage = "This ElaaLab reads campaign files of version 1. Update ElaaLab.")]
    public int FormatVersion { get; init; } = Version;

    /// <summary>By default, the file's name.</summary>
    [MaxLength(1000)]
    public string? Name { get; init; }

    public required SweepSettings Sweep { get; init; }

    public required ArraySection Array { get; init; }

    [Range(1, 1_000_000)]
    public int Snapshots { get; init; } = 1;

    public ScanOrder? Order { get; init; }

    public required YamlMap Receiver { get; init; }

    public YamlMap? Selector { get; init; }

    /// <summary>How often one sweep is repeated after transient faults before the run stops.</summary>
    [Range(0, 100)]
    public int Retries { get; init; } = 5;

    /// <summary>The longest that one call into a device may take. By default an hour, plus ten times what its plugin expects.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1000.00:00:00", ErrorMessage = "'device_timeout' must be between 1 ms and 1,000 days.")]
    public TimeSpan? DeviceTimeout { get; init; }

    public string? Calibration { get; init; }

    public DriftSection? Drift { get; init; }

    public IReadOnlyList<PointSection> Points { get; init; } = [];

    public EstimateSection Estimate { get; init; } = new();

    public ChecksSection Checks { get; init; } = new();
}

/// <summary>What a scan finishes before it moves on.</summary>
internal enum ScanOrder
{
    /// <summary>All snapshots of one element, which moves a stage the least.</summary>
    Element,

    /// <summary>All elements of one snapshot, which keeps each snapshot short behind a switch.</summary>
    Snapshot,
}

[DefaultProperty(nameof(Name))]
internal sealed record PointSection
{
    [Required, MaxLength(1000)]
    public required string Name { get; init; }

    /// <summary>What the operator must do before this point is measured.</summary>
    public string? Prompt { get; init; }

    /// <summary>Makes this many points, numbered after the name.</summary>
    [Range(1, CampaignPoint.MaxPoints)]
    public int? Repeat { get; init; }

    public IEnumerable<PointSection> Expand() =>
        Repeat is { } count ? Enumerable.Range(1, count).Select(number => this with { Name = $"{Name}-{number}" }) : [this];
}

/// <summary>Revisits one element during a scan, so that phase drift can be seen and removed.</summary>
internal sealed record DriftSection
{
    [Range(1, ArrayGeometry.MaxElements)]
    public int Element { get; init; } = 1;

    /// <summary>The number of elements between two visits.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int Every { get; init; } = 20;
}

[DefaultProperty(nameof(Enabled))]
internal sealed record EstimateSection
{
    public bool Enabled { get; init; } = true;

    /// <summary>Whether to estimate from partial data while measuring, as well as after each point.</summary>
    public bool Live { get; init; } = true;

    public string Method { get; init; } = "joint";

    public string? Prior { get; init; }

    [Range(1, JointEstimator.MaxPaths)]
    public int? Paths { get; init; }
}

[DefaultProperty(nameof(Enabled))]
internal sealed record ChecksSection
{
    public bool Enabled { get; init; } = true;

    [Unit("dB")]
    public double MinSnr { get; init; } = -3;

    [Unit("dB"), Range(1.0, 300.0)]
    public double MaxDrop { get; init; } = 18;

    [Unit("deg"), Range(0.0, 1e6)]
    public double MaxDrift { get; init; } = 10;
}
