using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Campaigns;

/// <summary>An entry of a campaign's <c>points</c>.</summary>
[DefaultProperty(nameof(Name))]
public sealed record PointSection
{
    /// <summary>The name of the point and of its files.</summary>
    [Required, MaxLength(1000)]
    public required string Name { get; init; }

    /// <summary>What the operator must do before this point is measured.</summary>
    public string? Prompt { get; init; }

    /// <summary>Makes this many points, numbered after the name.</summary>
    [Range(1, CampaignPoint.MaxPoints)]
    public int? Repeat { get; init; }

    internal IEnumerable<PointSection> Expand() =>
        Repeat is { } count ? Enumerable.Range(1, count).Select(number => this with { Name = $"{Name}-{number}" }) : [this];
}

/// <summary>A campaign's <c>drift</c>. It revisits one element during a scan, so that phase drift can be seen and removed.</summary>
public sealed record DriftSection
{
    /// <summary>The reference element's number, from 1.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int Element { get; init; } = 1;

    /// <summary>The number of elements between two visits.</summary>
    [Range(1, ArrayGeometry.MaxElements)]
    public int Every { get; init; } = 20;
}

/// <summary>A campaign's <c>estimate</c>. It is checked and used only if the host has <c>AddAnalysis()</c>.</summary>
[DefaultProperty(nameof(Enabled))]
public sealed record EstimateSection
{
    /// <summary>Whether each point is estimated.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>Whether to estimate from partial data while measuring, as well as after each point.</summary>
    public bool Live { get; init; } = true;

    /// <summary>The estimator's name.</summary>
    public string Method { get; init; } = "joint";

    /// <summary>A prior's file, or the name of a shipped prior.</summary>
    public string? Prior { get; init; }

    /// <summary>The number of paths, or null to find it.</summary>
    public int? Paths { get; init; }

    /// <summary>The clear scene against which shadows are judged: the name of the first point, or a recording.</summary>
    public string? Reference { get; init; }

    /// <summary>Two opposite corners of a box that holds the sources.</summary>
    public IReadOnlyList<Point3>? Box { get; init; }

    /// <summary>Whether to follow shadows and blockers through each point's snapshots.</summary>
    public bool Track { get; init; }
}

/// <summary>A campaign's <c>checks</c>.</summary>
[DefaultProperty(nameof(Enabled))]
public sealed record ChecksSection
{
    /// <summary>Whether sweeps are checked at all.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>The least SNR of one sample, in dB.</summary>
    [Unit("dB")]
    public double MinSnr { get; init; } = -3;

    /// <summary>The deepest drop of the level that may be a shadow, in dB.</summary>
    [Unit("dB"), Range(1.0, 300.0)]
    public double MaxDrop { get; init; } = 18;

    /// <summary>The most that the phase may drift during a scan, in radians.</summary>
    [Unit("rad"), Range(0.0, 1e6)]
    public double MaxDrift { get; init; } = double.DegreesToRadians(10);
}
