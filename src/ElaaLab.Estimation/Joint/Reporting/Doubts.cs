using static System.FormattableString;

namespace ElaaLab.Estimation.Joint;

/// <summary>The reasons to doubt an estimate, as sentences. Paths are numbered as they are reported, from 1.</summary>
/// <param name="outcome">How the search ended.</param>
/// <param name="budget">Where the energy went.</param>
/// <param name="geometry">The sources, or null if there are none.</param>
/// <param name="order">The paths' indices, strongest first.</param>
internal sealed class Doubts(Outcome outcome, EnergyBudget budget, SourceGeometry? geometry, int[] order)
{
    /// <summary>A fit is poor if it misses more than this share of the energy above the noise.</summary>
    private const double Poor = 0.05;

    /// <summary>A ripple is worth a warning above this share of the path's power (3 % in amplitude).</summary>
    private const double NotableRipple = 1e-3;

    private readonly Fit fit = outcome.Fit;
    private readonly Observation data = outcome.Fit.Data;
    private readonly List<string> said = [];

    public List<string> All()
    {
        Say(data.Measured.Length < data.Elements, () => Invariant(
            $"Only {data.Measured.Length} of the {data.Elements} elements were measured. The visibility of the others is a guess from their neighbours."));
        if (geometry is null)
        {
            said.Add("No path stands out from the noise.");
            return said;
        }

        AboutTheFit(geometry);
        AboutRanges(geometry);
        AboutDirections(geometry);
        AboutDelays(geometry);
        return said;
    }

    private static string Degrees(double radians) => Invariant($"{double.RadiansToDegrees(radians):F1} degrees");

    private void Say(bool applies, Func<string> sentence)
    {
        if (applies)
        {
            said.Add(sentence());
        }
    }

    /// <summary>Says one sentence about all the paths to which it applies, named as "path 2" or "paths 1, 2 and 4".</summary>
    private void SayOf(Predicate<int> applies, Func<string, string> sentence)
    {
        if (Array.Exists(order, applies))
        {
            int[] numbers = [.. Enumerable.Range(1, order.Length).Where(number => applies(order[number - 1]))];
            said.Add(sentence(numbers.Length == 1 ? Invariant($"path {numbers[0]}") : Invariant($"paths {string.Join(", ", numbers[..^1])} and {numbers[^1]}")));
        }
    }

    private void AboutTheFit(SourceGeometry sources)
    {
        Say(Conjugation.IsLikely(sources.Free, fitIsPoor: budget.Missed > Poor), () =>
            "The waves converge on the array instead of spreading from a source, so the channel fits far better conjugated. "
            + "If a delay is exp(+j 2 pi f d / c) in the original data, import it again with `elaalab import --conjugate`.");
        Say(budget.Missed > Poor, () => Invariant($"The fit is poor: the paths leave {budget.Missed * 100:F0} % of the energy above the noise unexplained. ")
            + "Dense multipath, a missing calibration or wrong element positions can cause this, and the error bars may then be too small.");
        Say(outcome.StoppedShort, () => Invariant($"The search stopped at {order.Length} path{(order.Length == 1 ? "" : "s")}, but the channel seems to hold more."));
        SayOf(l => fit.IsRough(l) && fit.Paths[l].Roughness > NotableRipple * fit.Paths[l].Gain.Power(), paths =>
            $"The amplitude of {paths} strays from a spherical wave by more than the noise, as diffraction or antenna ripple makes it. "
            + "The error bars are widened for that, and much weaker paths may be hidden.");
        SayOf(l => !outcome.CountWasFree && fit.Without(l).Cost < fit.Cost, paths => $"The data does not need {paths}, which may be only noise. Try fewer paths, or leave their number open.");
    }

    private void AboutRanges(SourceGeometry sources) => SayOf(l => !sources.HasRange(l), paths =>
        $"The range of {paths} cannot be determined: the wavefront is too flat over this aperture at this noise level. Only the direction is given.");

    private void AboutDirections(SourceGeometry sources)
    {
        SayOf(sources.InPlane.Contains, paths => $"The array cannot tell angles of less than {Degrees(sources.InPlane.Max(sources.UnseenTilt))} from its own plane, "
            + $"so the source of {paths} is placed in that plane, and the error bars hold only if it is there.");
        SayOf(l => data.Frame.Rank == 2 && Math.Abs(data.Frame.Axes[2].Z) > 0.9 && !sources.InPlane.Contains(l), paths =>
            $"A level array cannot tell above from below. The source of {paths} is placed above it.");
        for (int number = 1; number <= order.Length && outcome.Rivals.Count > 0; number++)
        {
            if (Ambiguity.Alternative(sources.Free, order[number - 1], outcome.Rivals) is { } other)
            {
                string range = other.Curvature > 0 ? Invariant($" and {1 / other.Curvature:G3} m") : "";
                said.Add(Invariant($"Path {number} is ambiguous: a source at {Degrees(Math.Atan2(other.Direction.Y, other.Direction.X))}{range} fits almost as well, ")
                    + "and the error bars do not cover it. Widely spaced elements or a large shadow can cause this.");
            }
        }
    }

    private void AboutDelays(SourceGeometry sources)
    {
        DelayGrid grid = outcome.Profiles.Grid;
        Say(data.Band.Count == 1, () => "One frequency cannot measure the paths' lengths, so the strongest path is taken for the line of sight.");
        Say(data.Band.Count > 1 && grid.IsPeriodic && order.Any(l => sources.HasRange(l) && sources[l].Curvature * grid.Window < 1), () => Invariant(
            $"Delays repeat every {grid.Window:G3} m on this frequency grid, which is less than a range. Lengths may be off by multiples of that, and the wrong path may be called the line of sight."));
        Say(sources.Inconsistent.Contains(sources.LineOfSight), () =>
            "The recording says that its delays are absolute, but the earliest path's length does not match its range, so they were not used. "
            + "Cable delay may be left in the data, or the line of sight may be missing.");
        SayOf(l => l != sources.LineOfSight && sources.Inconsistent.Contains(l), paths =>
            $"The length of {paths} does not match a single bounce from the user, so the position comes from the wavefront alone.");
    }
}
