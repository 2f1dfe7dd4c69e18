using System.Collections.ObjectModel;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;

namespace ElaaLab.Plugins;

/// <summary>A campaign's <c>sweep</c>. A setting that is null is left as the instrument has it.</summary>
public sealed record SweepSettings : IValidatableObject
{
    private const int MaxSegments = 1000;

    /// <summary>An even sweep.</summary>
    public SweepSettings()
    {
    }

    /// <summary>A segmented sweep.</summary>
    [SetsRequiredMembers]
    public SweepSettings(IReadOnlyList<SweepSegment> segments) => Segments = segments;

    /// <summary>The first frequency in Hz.</summary>
    [Unit("Hz"), Range(1, 1e15)]
    public required double Start { get; init; }

    /// <summary>The last frequency in Hz.</summary>
    [Unit("Hz"), Range(1, 1e15)]
    public required double Stop { get; init; }

    /// <summary>The number of frequencies.</summary>
    [Range(1, FrequencyGrid.MaxPoints)]
    public required int Points { get; init; }

    /// <summary>
    /// The bands of a segmented sweep, rising and apart; none for an even sweep. Setting them sets <see cref="Start"/>,
    /// <see cref="Stop"/> and <see cref="Points"/> to those of the whole.
    /// </summary>
    public IReadOnlyList<SweepSegment> Segments
    {
        get;
        init
        {
            field = new SegmentList(value);
            (Start, Stop, Points) = value.Count > 0 ? Whole(value) : (Start, Stop, Points);
        }
    } = new SegmentList([]);

    /// <summary>The IF bandwidth in Hz.</summary>
    [Unit("Hz"), Range(1e-3, 1e9)]
    public double? IfBandwidth { get; init; }

    /// <summary>The source power in dBm.</summary>
    [Unit("dBm"), Range(-150.0, 50.0)]
    public double? Power { get; init; }

    /// <summary>How many sweeps the receiver averages into one.</summary>
    [Range(1, 65_536)]
    public int Averages { get; init; } = 1;

    /// <summary>The frequencies asked for. A receiver reports the ones that it really uses.</summary>
    public double[] Frequencies() => Segments.Count > 0
        ? [.. Segments.SelectMany(segment => segment.Frequencies())]
        : FrequencyGrid.Even(Start, Stop, Points);

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        SegmentProblem() is { } problem ? [new(problem, [nameof(Segments)])] : new SweepSegment(Start, Stop, Points).Problems();

    private static (double Start, double Stop, int Points) Whole(IReadOnlyList<SweepSegment> segments) =>
        (segments[0].Start, segments[^1].Stop, int.CreateSaturating(segments.Sum(segment => (long)segment.Points)));

    private string? SegmentProblem()
    {
        int overlapping = Enumerable.Range(0, Segments.Count).FirstOrDefault(n => n > 0 && Segments[n].Start <= Segments[n - 1].Stop);
        return Segments.Count == 0 ? (Points == 0 ? "'segments' needs at least one segment." : null)
            : overlapping > 0
                ? $"Segment {overlapping + 1} must start above {Quantity.Format(Segments[overlapping - 1].Stop, "Hz")}, "
                    + "where the one before it stops. List the segments from low to high, with no frequency twice."
            : (Start, Stop, Points) != Whole(Segments) ? "Give either 'segments', or 'start', 'stop' and 'points'."
            : Segments.Count > MaxSegments || Points > FrequencyGrid.MaxPoints
                ? $"A sweep may have {MaxSegments} segments, with {FrequencyGrid.MaxPoints} points in all."
            : null;
    }

    /// <summary>Compares by its items, so that sweeps with the same segments are equal.</summary>
    private sealed class SegmentList(IEnumerable<SweepSegment> segments) : ReadOnlyCollection<SweepSegment>([.. segments])
    {
        public override bool Equals(object? obj) => obj is SegmentList other && this.SequenceEqual(other);

        public override int GetHashCode() => Count;
    }
}
