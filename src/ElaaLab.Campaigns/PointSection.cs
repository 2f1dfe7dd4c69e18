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

    /// <summary>The time from the start of one repeat to the start of the next.</summary>
    [Range(typeof(TimeSpan), "00:00:00.001", "1000.00:00:00", ErrorMessage = "'every' must be between 1 ms and 1,000 days.")]
    public TimeSpan? Every { get; init; }

    /// <summary>Makes a point for each value in a list, under a dotted key such as <c>sweep.power</c>. Several lists go in step.</summary>
    public FreeSection? Over { get; init; }

    /// <summary>Makes a point for each of these positions of the campaign's transmitter, from 1. By default, for all of them.</summary>
    public IReadOnlyList<ElementRange>? Transmitter { get; init; }

    /// <summary>The keys of the campaign's <c>sweep</c> that differ here.</summary>
    public FreeSection? Sweep { get; init; }

    /// <summary>In place of the campaign's number of snapshots.</summary>
    public int? Snapshots { get; init; }

    /// <summary>The keys of the campaign's <c>receiver</c> that differ here.</summary>
    public FreeSection? Receiver { get; init; }

    /// <summary>In place of the campaign's calibration.</summary>
    public string? Calibration { get; init; }

    /// <summary>The keys of the campaign's <c>estimate</c> that differ here.</summary>
    public FreeSection? Estimate { get; init; }

    /// <summary>Text that follows the campaign's notes.</summary>
    public string? Notes { get; init; }

    /// <summary>Keys to add to the campaign's metadata, or to replace there.</summary>
    public FreeSection? Metadata { get; init; }
}
