using System.ComponentModel.DataAnnotations;

namespace ElaaLab.Campaigns;

/// <summary>A campaign's <c>transmitter</c>. To its selector, the positions are the elements of an array.</summary>
public sealed record TransmitterSection : IValidatableObject
{
    /// <summary>The switch or stage.</summary>
    public required DeviceSection Selector { get; init; }

    /// <summary>Where the transmitter can be, in the coordinates of the array.</summary>
    [MaxLength(CampaignPoint.MaxPoints)]
    public IReadOnlyList<Point3>? Positions { get; init; }

    /// <summary>In place of a list, the first of evenly spaced positions.</summary>
    public Point3? From { get; init; }

    /// <summary>The last of them.</summary>
    public Point3? To { get; init; }

    /// <summary>How many of them there are.</summary>
    [Range(2, CampaignPoint.MaxPoints)]
    public int? Count { get; init; }

    /// <summary>The positions, however they were given.</summary>
    public IReadOnlyList<Point3> Places() => Positions
        ?? [.. Enumerable.Range(0, Count!.Value).Select(n => From!.Value + ((To!.Value - From.Value) * (n / (Count.Value - 1.0))))];

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        (Positions, From, To, Count) is ([_, ..], null, null, null) or (null, not null, not null, not null)
            ? []
            : [new("Give the transmitter either 'positions', or 'from', 'to' and 'count'.")];
}
