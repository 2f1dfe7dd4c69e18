using static System.FormattableString;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// The reasons to doubt an estimate, as sentences: only what changes the answer. Paths are numbered as they are reported, from 1.
/// </summary>
/// <param name="channel">The channel.</param>
/// <param name="outcome">How the search ended.</param>
/// <param name="budget">Where the energy went.</param>
/// <param name="order">The paths' indices, strongest first.</param>
internal sealed class Warnings(ChannelData channel, Outcome outcome, EnergyBudget budget, int[] order)
{
    /// <summary>From this share of the energy above the noise on, what is missed may be a path or a wrong sign of phase.</summary>
    private const double Notable = 0.05;

    /// <summary>A fit is poor if it misses this share, which could hold a path half as strong as those found.</summary>
    private const double Poor = 0.2;

    /// <summary>A ripple is worth a warning above this share of the path's power (10 % in amplitude).</summary>
    private const double NotableRipple = 0.01;

    /// <summary>Diffuse multipath explains a ripple of up to this many times its own level.</summary>
    private const double AboveDiffuse = 3;

    /// <summary>In a room, the paths below this share of the strongest one's amplitude are too many and too weak to warn of.</summary>
    private const double MainPath = 0.7;

    private readonly Fit fit = outcome.Fit;
    private readonly Observation data = outcome.Fit.Data;

    public List<string> All(SourceGeometry? sources, ReferenceComparison? comparison) => sources is null
        ? [.. SetupWarnings.AboutTheData(channel, fit.Problem, isTracked: false), .. AboutTheSign(null), WhyNoPaths()]
        : [
            .. SetupWarnings.AboutTheData(channel, fit.Problem, isTracked: false), .. AboutTheSign(sources), .. AboutTheFit(sources),
            .. AboutPlaces(sources), .. SetupWarnings.AboutTheArray(data, () => MainOnes(sources, l => !sources.InPlane.Contains(l))),
            .. AboutRivals(sources), .. AboutDelays(sources), .. sources.Doubt.Warnings,
            .. comparison?.Warnings(sources.LineOfSight, data) ?? [],
        ];

    public static string Degrees(double radians) => Invariant($"{double.RadiansToDegrees(radians):F1} degrees");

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

    /// <summary>As <see cref="Those"/>, but in diffuse multipath only for the main paths. The others have their error bars.</summary>
    private string? MainOnes(SourceGeometry sources, Predicate<int> applies) => Those(l => IsMain(sources, l) && applies(l));

    private bool IsMain(SourceGeometry sources, int path) =>
        budget.DiffusePower is null || path == sources.LineOfSight || fit.Strength(path) > MainPath * fit.Strength(sources.LineOfSight);

    private int NumberOf(int path) => Array.IndexOf(order, path) + 1;

    private bool Strays(int index)
    {
        FittedPath path = fit.Paths[index];
        double diffuse = fit.Problem.Diffuse?.Peak ?? budget.DiffusePower ?? 0;
        return fit.HasRipple(index) && path.Ripple > Math.Max(NotableRipple * path.Gain.Power(), AboveDiffuse * diffuse);
    }

    private string WhyNoPaths() => BackProjection.IsSparse(fit.Problem) && BackProjection.For(fit.Problem) is null
        ? "No path was found, but the array is sparse and its near field is too large to search. "
            + $"Give a {(data.Region is null ? "" : "smaller ")}box that holds the sources."
        : budget.Missed > Notable
            ? "The channel holds a signal well above the noise, but no spherical wave fits it. "
                + "Check the calibration of each element's phase, the order of the elements, and that positions are in metres."
            : "No path stands out from the noise.";

    private IEnumerable<string> AboutTheSign(SourceGeometry? sources)
    {
        bool converges = sources is not null && Conjugation.ShowsIn(sources.Free);
        if (converges || ((sources is null || budget.Missed > Notable) && Conjugation.IsFoundIn(fit.Problem)))
        {
            yield return "The waves converge on the array instead of spreading from a source, so the channel fits far better conjugated. "
                + "If a delay is exp(+j 2 pi f d / c) in the original data, import it again with `elaalab import --conjugate`.";
        }
    }

    private IEnumerable<string> AboutTheFit(SourceGeometry sources)
    {
        if (budget.Missed > Poor)
        {
            yield return Invariant($"The fit is poor: the paths leave {budget.Missed * 100:F0} % of the energy above the noise ")
                + "unexplained. A missing calibration, wrong element positions or unresolved echoes can cause this, "
                + "and the error bars may be too small.";
        }

        if (ModelError.Crowding(fit, sources.LineOfSight) > 1)
        {
            yield return "The array is too few wavelengths across to resolve so many paths. The weaker ones stand in for diffuse "
                + "multipath, and the error bars are widened for that. A larger array or a wider band would separate them.";
        }

        if (outcome.StoppedShort)
        {
            yield return Invariant($"The search stopped at path {order.Length}, but the channel seems to hold more.");
        }

        if (MainOnes(sources, Strays) is { } rough)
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
        if (!data.Allows(fit.Paths[sources.LineOfSight].Source))
        {
            yield return "No path comes from inside the box. Check that its corners are in the coordinates of the element positions.";
        }
        else if (Those(l => !data.Allows(fit.Paths[l].Source) && fit.Strength(l) > fit.Strength(sources.LineOfSight)) is { } outside)
        {
            yield return Invariant($"Path {NumberOf(sources.LineOfSight)} is called the line of sight only because the box leaves out ")
                + $"the stronger {outside}. Check the box's corners.";
        }

        if (MainOnes(sources, l => !sources.HasRange(l)) is { } far)
        {
            yield return $"The range of {far} cannot be determined: the wavefront is too flat or too disturbed over this aperture. "
                + "Only the direction is given.";
        }

        if (MainOnes(sources, sources.InPlane.Contains) is { } flat)
        {
            string tilt = Degrees(sources.InPlane.Max(sources.UnseenTilt));
            yield return $"The array cannot tell angles of less than {tilt} from its own plane, "
                + $"so the source of {flat} is placed in that plane, and the error bars hold only if it is there.";
        }
    }

    private IEnumerable<string> AboutRivals(SourceGeometry sources)
    {
        if (MainOnes(sources, l => Ambiguity.IsBlended(fit, l)) is { } blended)
        {
            yield return $"The array hardly separates {blended}, so their gains, positions and shadows may be mixed up.";
        }

        for (int number = 1; number <= order.Length; number++)
        {
            if (sources.Alternatives[order[number - 1]] is { } other && IsMain(sources, order[number - 1]))
            {
                string angle = Degrees(Math.Atan2(other.Direction.Y, other.Direction.X));
                string range = other.Curvature > 0 ? Invariant($" and {1 / other.Curvature:G3} m") : "";
                yield return Invariant($"Path {number} is ambiguous: a source at {angle}{range} fits almost as well, ")
                    + "so its error bars are widened to cover that. Widely spaced elements or a large shadow can cause this.";
            }
        }
    }

    private IEnumerable<string> AboutDelays(SourceGeometry sources)
    {
        if (sources.RivalForLineOfSight is { } rival)
        {
            string cause = data.Band.Count == 1
                ? "One frequency cannot measure the paths' lengths"
                : Invariant($"Delays repeat every {outcome.Profiles.Grid.Window:G3} m on this frequency grid, too little for these ranges");
            yield return Invariant($"{cause}, so the order of arrival is unknown. ")
                + Invariant($"Path {NumberOf(rival)} may be the line of sight in place of path {NumberOf(sources.LineOfSight)}.");
        }

        if (MainOnes(sources, sources.Free.OnDoubtfulFringe.Contains) is { } doubtful)
        {
            yield return Invariant($"The length of {doubtful} may be off by a multiple of {data.Band.Fringes.Spacing:G3} m, ")
                + "since the band's segments are narrow and far apart. The error bars are widened for that. Widen the segments.";
        }

        if (sources.Inconsistent.Contains(sources.LineOfSight))
        {
            yield return SetupWarnings.ContradictedAbsoluteDelay;
        }
        else if (MainOnes(sources, sources.Inconsistent.Contains) is { } indirect)
        {
            yield return $"The length of {indirect} does not match a single bounce from the user, "
                + "so the position comes from the wavefront alone.";
        }
    }
}
