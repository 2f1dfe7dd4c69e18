using static System.FormattableString;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>The reasons to doubt an estimate, as sentences. Paths are numbered as they are reported, from 1.</summary>
/// <param name="outcome">How the search ended.</param>
/// <param name="budget">Where the energy went.</param>
/// <param name="geometry">The sources, or null if there are none.</param>
/// <param name="order">The paths' indices, strongest first.</param>
internal sealed class Warnings(Outcome outcome, EnergyBudget budget, SourceGeometry? geometry, int[] order)
{
    /// <summary>A fit is poor if it misses more than this share of the energy above the noise.</summary>
    private const double Poor = 0.05;

    /// <summary>A ripple is worth a warning above this share of the path's power (3 % in amplitude).</summary>
    private const double NotableRipple = 1e-3;

    private readonly Fit fit = outcome.Fit;
    private readonly Observation data = outcome.Fit.Data;

    public List<string> All() => geometry is null
        ? [.. AboutTheData(), WhyNoPaths()]
        : [.. AboutTheData(), .. AboutTheFit(), .. AboutPlaces(geometry), .. AboutRivals(geometry), .. AboutDelays(geometry)];

    private static string Degrees(double radians) => Invariant($"{double.RadiansToDegrees(radians):F1} degrees");

    /// <summary>Names the paths to which something applies, as "path 2" or "paths 1, 2 and 4"; null if there are none.</summary>
    private string? Those(Predicate<int> applies)
    {
        int[] numbers = [.. Enumerable.Range(1, order.Length).Where(number => applies(order[number - 1]))];
        return numbers switch
        {
            [] => null,
            [var only] => Invariant($"path {only}"),
            [.. var others, var last] => Invariant($"paths {string.Join(", ", others)} and {last}"),
        };
    }

    private string WhyNoPaths() => budget.Missed > Poor
        ? "The channel holds a signal well above the noise, but no spherical wave fits it. "
            + "Check the calibration of each element's phase, the order of the elements, and that positions are in metres."
        : "No path stands out from the noise.";

    private IEnumerable<string> AboutTheData()
    {
        if (data.Means.PhaseCorrections is { } corrections)
        {
            yield return $"The common phase changes by up to {Degrees(corrections.Max(turn => Math.Abs(turn.Phase)))} between snapshots. "
                + "They were turned to match the first before averaging. Drift within a snapshot is not corrected, and biases angles.";
        }

        if (data.Measured.Length < data.Elements)
        {
            yield return Invariant($"Only {data.Measured.Length} of the {data.Elements} elements were measured. ")
                + "The visibility of the others is a guess from their neighbours.";
        }

        if (fit.Problem.PriorIsFromOtherTopology)
        {
            yield return "The prior was fitted on an array whose elements have another number of neighbours, as a line and a grid do. "
                + "Its coupling was scaled to suit, which is approximate. Fit a prior on this kind of array.";
        }

        bool converges = geometry is not null && Conjugation.ShowsIn(geometry.Free);
        if (converges || ((geometry is null || budget.Missed > Poor) && Conjugation.IsFoundIn(fit.Problem)))
        {
            yield return "The waves converge on the array instead of spreading from a source, so the channel fits far better conjugated. "
                + "If a delay is exp(+j 2 pi f d / c) in the original data, import it again with `elaalab import --conjugate`.";
        }
    }

    private IEnumerable<string> AboutTheFit()
    {
        if (budget.Missed > Poor)
        {
            yield return Invariant($"The fit is poor: the paths leave {budget.Missed * 100:F0} % of the energy above the noise ")
                + "unexplained. Dense multipath, a missing calibration or wrong element positions can cause this, "
                + "and the error bars may be too small.";
        }

        if (outcome.StoppedShort)
        {
            yield return Invariant($"The search stopped at path {order.Length}, but the channel seems to hold more.");
        }

        if (Those(l => fit.HasRipple(l) && fit.Paths[l].Ripple > NotableRipple * fit.Paths[l].Gain.Power()) is { } rough)
        {
            yield return $"The amplitude of {rough} strays from a spherical wave by more than the noise, as diffraction, antenna ripple "
                + "or an imperfect calibration makes it. The error bars are widened for that, and much weaker paths may be hidden.";
        }

        if (!outcome.CountWasFree && Those(l => fit.Without(l).Cost < fit.Cost) is { } needless)
        {
            yield return $"The data does not need {needless}, which may be only noise. Try fewer paths, or leave their number open.";
        }
    }

    private IEnumerable<string> AboutPlaces(SourceGeometry sources)
    {
        if (Those(l => !sources.HasRange(l)) is { } far)
        {
            yield return $"The range of {far} cannot be determined: the wavefront is too flat over this aperture at this noise level. "
                + "Only the direction is given.";
        }

        if (Those(sources.InPlane.Contains) is { } flat)
        {
            string tilt = Degrees(sources.InPlane.Max(sources.UnseenTilt));
            yield return $"The array cannot tell angles of less than {tilt} from its own plane, "
                + $"so the source of {flat} is placed in that plane, and the error bars hold only if it is there.";
        }

        if (!data.Frame.HasUsualFacing && Those(l => !sources.InPlane.Contains(l)) is { } placed)
        {
            Point3 side = data.Frame.Axes[2];
            string blind = data.Frame.Rank == 1 ? "A line array cannot tell the angle around itself"
                : Math.Abs(side.Z) > 0.9 ? "A level array cannot tell above from below"
                : "A planar array cannot tell its front from its back";
            var rounded = new Point3(Math.Round(side.X, 2) + 0.0, Math.Round(side.Y, 2) + 0.0, Math.Round(side.Z, 2) + 0.0);
            yield return Invariant($"{blind}. The source of {placed} is placed towards ({rounded.X}, {rounded.Y}, {rounded.Z}).");
        }
    }

    private IEnumerable<string> AboutRivals(SourceGeometry sources)
    {
        if (Those(l => Ambiguity.IsBlended(sources.Free, l)) is { } blended)
        {
            yield return $"The array hardly separates {blended}, so their gains, positions and shadows may be mixed up.";
        }

        for (int number = 1; number <= order.Length; number++)
        {
            if (Ambiguity.Alternative(sources.Free, order[number - 1], outcome.Rivals) is { } other)
            {
                string angle = Degrees(Math.Atan2(other.Direction.Y, other.Direction.X));
                string range = other.Curvature > 0 ? Invariant($" and {1 / other.Curvature:G3} m") : "";
                yield return Invariant($"Path {number} is ambiguous: a source at {angle}{range} fits almost as well, ")
                    + "and the error bars do not cover it. Widely spaced elements or a large shadow can cause this.";
            }
        }
    }

    private IEnumerable<string> AboutDelays(SourceGeometry sources)
    {
        DelayGrid grid = outcome.Profiles.Grid;
        if (data.Band.Count == 1)
        {
            yield return "One frequency cannot measure the paths' lengths, so the strongest path is taken for the line of sight.";
        }
        else if (sources.IsOrderInDoubt
            || (grid.IsPeriodic && order.Any(l => sources.HasRange(l) && sources[l].Curvature * grid.Window < 1)))
        {
            yield return Invariant($"Delays repeat every {grid.Window:G3} m on this frequency grid, which is too little for these ranges. ")
                + "Lengths may be off by multiples of that, and the wrong path may be called the line of sight.";
        }

        if (sources.Inconsistent.Contains(sources.LineOfSight))
        {
            yield return "The recording says that its delays are absolute, but the earliest path's length does not match its range, "
                + "so they were not used. Cable delay may be left in the data, or the line of sight may be missing.";
        }
        else if (Those(sources.Inconsistent.Contains) is { } indirect)
        {
            yield return $"The length of {indirect} does not match a single bounce from the user, "
                + "so the position comes from the wavefront alone.";
        }
    }
}
