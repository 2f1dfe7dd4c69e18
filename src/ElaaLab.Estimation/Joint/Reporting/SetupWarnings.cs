using static System.FormattableString;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>The warnings that follow from the recording and the array, whatever was fitted.</summary>
internal static class SetupWarnings
{
    public const string ContradictedAbsoluteDelay =
        "The recording says that its delays are absolute, but the earliest path's length does not match its range, "
        + "so they were not used. Cable delay may be left in the data, or the line of sight may be missing.";

    public static IEnumerable<string> AboutTheData(ChannelData channel, Problem problem, bool isTracked)
    {
        Observation data = problem.Data;
        if (!isTracked && SceneChange.Share(channel, problem) is { } share)
        {
            yield return Invariant($"The scene changes between snapshots, by {share * 100:F1} % of their mean's power, as when a person ")
                + "or the source moves. The estimate is of that mean, which blurs shadows and positions. "
                + "Use --track to follow a person, or record each state as a point.";
        }

        if (data.Means.PhaseCorrections is { } corrections)
        {
            string most = Warnings.Degrees(corrections.Max(turn => Math.Abs(turn.Phase)));
            yield return $"The common phase changes by up to {most} between snapshots. "
                + "They were turned to match the first before averaging. Drift within a snapshot is not corrected, and biases angles.";
        }

        if (data.Means.Dead is [_, ..] dead)
        {
            yield return $"Nothing but noise arrives at {(dead.Length == 1 ? "element" : "elements")} "
                + $"{string.Join(", ", ElementRange.Runs(dead))}, not even the room's diffuse multipath. "
                + "That data was left out. Check the ports, cables and antennas.";
        }

        if (data.Measured.Length + data.Means.Dead.Length is var measured && measured < data.Elements)
        {
            yield return Invariant($"Only {measured} of the {data.Elements} elements were measured. ")
                + "The visibility of the others is a guess from their neighbours.";
        }

        if (problem.PriorIsFromOtherTopology)
        {
            yield return "The prior was fitted on an array whose elements have another number of neighbours, as a line and a grid do. "
                + "Its coupling was scaled to suit, which is approximate. Fit a prior on this kind of array.";
        }
    }

    /// <param name="data">The array.</param>
    /// <param name="placedPaths">Names the paths whose side of the array had to be assumed, or gives null if there are none.</param>
    public static IEnumerable<string> AboutTheArray(Observation data, Func<string?> placedPaths)
    {
        if (data.Region is { IsBesideLine: true })
        {
            yield return "A line array cannot tell the angle around itself. The sources are placed in the plane that it faces, "
                + "which misses the box: only their distances along the line and from it hold.";
        }

        if (!data.Frame.HasUsualFacing && !data.Frame.IsFacingKnown && placedPaths() is { } placed)
        {
            Point3 side = data.Frame.Axes[2];
            string blind = data.Frame.Rank == 1 ? "A line array cannot tell the angle around itself"
                : Math.Abs(side.Z) > 0.9 ? "A level array cannot tell above from below"
                : "A planar array cannot tell its front from its back";
            var rounded = new Point3(Math.Round(side.X, 2) + 0.0, Math.Round(side.Y, 2) + 0.0, Math.Round(side.Z, 2) + 0.0);
            yield return Invariant($"{blind}. The source of {placed} is placed towards ({rounded.X}, {rounded.Y}, {rounded.Z}).");
        }
    }
}
