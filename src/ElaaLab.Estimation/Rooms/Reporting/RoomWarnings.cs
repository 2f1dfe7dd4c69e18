using static System.FormattableString;

namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>The reasons to doubt a room's estimate, as sentences. A good recording has none.</summary>
internal sealed class RoomWarnings(ChannelData channel, RoomEstimate room, PathKinds kinds, int[] order)
{
    /// <summary>A snapshot that lacks this share of its samples is named.</summary>
    private const double Notable = 0.1;

    public IEnumerable<string> All(RoomFit[] snapshots, ReferenceComparison? comparison, double userSigma)
    {
        Problem problem = room.Fit.Problem.Paths;
        foreach (string warning in SetupWarnings.AboutTheData(channel, problem, isTracked: snapshots.Length > 0)
            .Concat(SetupWarnings.AboutTheArray(problem.Data, () => "every path"))
            .Concat(comparison?.Warnings(room.LineOfSight, problem.Data) ?? [])
            .Concat(kinds.Doubt.Warnings))
        {
            yield return warning;
        }

        int[] partial =
            [.. Enumerable.Range(1, snapshots.Length).Where(s => snapshots[s - 1].Problem.Holes.Count > Notable * problem.Data.Size)];
        if (partial.Length > 0)
        {
            yield return Invariant($"Over {Notable * 100:F0} % of the samples are missing from snapshot {string.Join(", ", partial)}. ")
                + "Shadows on the elements that it lacks are a guess.";
        }

        if (!RoomStage.Describes(room))
        {
            yield return "The paths of a still room describe this recording poorly, so the tracked shadows and blockers may be wrong. "
                + "The user may have moved, or the array may be uncalibrated. Estimate without --track to see further warnings.";
        }

        if (room.Rivals.Likely(room.LineOfSight, userSigma) is { } rival)
        {
            yield return Invariant($"Path {Array.IndexOf(order, room.LineOfSight) + 1} is ambiguous: a source at ")
                + Invariant(
                    $"{Warnings.Degrees(Math.Atan2(rival.Y, rival.X))} and {rival.Length:G3} m fits almost as well, so its error bars are ")
                + "widened to cover that. A wider band would tell the user from its images in floor and ceiling.";
        }

        if (kinds.ContradictsAbsoluteDelay)
        {
            yield return SetupWarnings.ContradictedAbsoluteDelay;
        }

        if (order.Length >= WeakPathSearch.MostPaths)
        {
            yield return Invariant($"The search stopped at path {order.Length}, but the channel seems to hold more.");
        }
    }
}
