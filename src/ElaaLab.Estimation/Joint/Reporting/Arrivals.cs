namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Puts the paths' lengths, which an even grid gives only up to a period, in order of arrival, and names the line of sight.
/// Where the measured positions account for the lengths as single bounces, they decide; otherwise the delays alone do.
/// </summary>
internal sealed class Arrivals
{
    /// <summary>A difference counts if it is this many standard errors.</summary>
    private const double Clearly = 3;

    /// <summary>Weak paths are many, so one of them must lead by this many to be called the line of sight.</summary>
    private const double ClearlyIfWeak = 5;

    /// <summary>A path with less than this share of the strongest one's amplitude is not taken for the line of sight.</summary>
    private const double Weakest = 0.1;

    /// <summary>Paths within this factor in amplitude are of comparable strength.</summary>
    private const double Comparable = 0.5;

    /// <summary>Lengths start this share of a period before a line of sight that the positions confirm.</summary>
    private const double Margin = 0.01;

    private readonly Posterior posterior;
    private readonly double period;
    private readonly double[] sizes;
    private readonly double[] lengths;

    /// <summary>Whether the positions confirm the order of arrival, where the delays alone could not.</summary>
    private readonly bool isConfirmed;

    public Arrivals(Posterior posterior, DelayGrid grid)
    {
        (this.posterior, period) = (posterior, grid.Window);
        Fit fit = posterior.Fit;
        bool anyInBox = fit.Paths.Any(path => fit.Data.Allows(path.Source));
        sizes = [.. Paths.Select(l => anyInBox && !fit.Data.Allows(fit.Paths[l].Source) ? 0 : fit.Strength(l))];
        lengths = Array.ConvertAll(fit.Paths, path => path.Source.Length);
        Shifts = new double[lengths.Length];
        if (grid.IsPeriodic)
        {
            StartAt(Paths.MaxBy(l => sizes[l] * SilenceBefore(l)));
        }

        // A bounce adds a length like the range. If the period is less than that, the delays say nothing of the order.
        int strongest = Paths.MaxBy(l => sizes[l]);
        double reach = Math.Max(fit.Data.Aperture, HasRange(strongest) ? 1 / posterior.Source(strongest).Curvature : 0);
        bool unordered = fit.Data.Band.Count == 1 || (grid.IsPeriodic && period < reach);
        LineOfSight = unordered ? strongest : Earliest(strongest);
        if (grid.IsPeriodic && Paths.Any(l => Paths.Any(user => MayWrap(user, l)))
            && Paths.Where(l => ExplainsMost(l, fewest: unordered ? 2 : 1)).ToArray() is [var user])
        {
            (LineOfSight, isConfirmed) = (user, true);
            StartAt(user);
            foreach (int l in Paths.Where(l => l != user && Bounces(user, l)))
            {
                Shifts[l] = Shifts[user] - (period * Math.Round(Surplus(user, l)(posterior.Source) / period));
            }
        }

        Rival = Paths.Where(l => l != LineOfSight && sizes[l] > Comparable * sizes[LineOfSight]
                && (unordered || (grid.IsPeriodic && !isConfirmed && MayWrap(l, LineOfSight) && MayBounce(l, LineOfSight))))
            .OrderByDescending(l => sizes[l]).Cast<int?>().FirstOrDefault();
    }

    /// <summary>The whole periods, in metres, to add to each path's length.</summary>
    public double[] Shifts { get; }

    /// <summary>The index of the path that comes straight from the user.</summary>
    public int LineOfSight { get; }

    /// <summary>A path of comparable strength that may be the line of sight instead, as the order of arrival is unknown.</summary>
    public int? Rival { get; }

    private IEnumerable<int> Paths => posterior.Fit.Indices;

    /// <summary>Whether a path, if it bounced once, would arrive over half a period after a user's, and so might seem to lead it.</summary>
    private bool MayWrap(int user, int l) =>
        user != l && HasRange(l) && HasRange(user) && lengths[l] - lengths[user] - Surplus(user, l)(posterior.Source) > period / 2;

    private bool HasRange(int l) => posterior.Source(l).Curvature > Clearly * posterior.Sigma(l, NormalEquations.Curvature);

    private double Modulo(double length) => length - (period * Math.Floor(length / period));

    /// <summary>The delay since the last path of comparable strength. A channel begins with a strong path after a long silence.</summary>
    private double SilenceBefore(int l) =>
        Paths.Where(other => other != l && sizes[other] > Comparable * sizes[l]).Select(other => Modulo(lengths[l] - lengths[other]))
            .Append(period).Min();

    /// <summary>Shifts all lengths into the period that begins in the silence before a path.</summary>
    private void StartAt(int first)
    {
        double lead = DelayGrid.Lead * period, margin = isConfirmed ? Margin * period : SilenceBefore(first) / 2;
        double start = Modulo(lengths[first] + lead) - lead - margin;
        foreach (int l in Paths)
        {
            Shifts[l] = -period * Math.Floor((lengths[l] - start) / period);
        }
    }

    /// <summary>The strongest path, unless another is clearly earlier.</summary>
    private int Earliest(int strongest)
    {
        int earliest = strongest;
        double Lead(int l) => lengths[strongest] + Shifts[strongest] - lengths[l] - Shifts[l];

        foreach (int l in Paths.Where(l => sizes[l] >= Weakest * sizes[strongest]))
        {
            double doubt = double.Hypot(posterior.Sigma(l, NormalEquations.Length), posterior.Sigma(strongest, NormalEquations.Length));
            double needed = sizes[l] > Comparable * sizes[strongest] ? Clearly : ClearlyIfWeak;
            earliest = Lead(l) > Math.Max(needed * doubt, Lead(earliest)) ? l : earliest;
        }

        return earliest;
    }

    private bool ExplainsMost(int user, int fewest) => sizes[user] >= Weakest * sizes.Max()
        && Paths.Count(l => l != user && Bounces(user, l)) >= Math.Max(fewest, (lengths.Length + 1) / 2);

    /// <summary>Whether a path's length is that of one bounce from a user, but for whole periods, to well within a period.</summary>
    private bool Bounces(int user, int l) => HasRange(user) && HasRange(l) && Tolerance(user, l) < period / 4 && MayBounce(user, l);

    private bool MayBounce(int user, int l) =>
        Math.Abs(Math.IEEERemainder(Surplus(user, l)(posterior.Source), period)) < Tolerance(user, l);

    private double Tolerance(int user, int l) => (Clearly + 1) * posterior.Sigma(Surplus(user, l));

    /// <summary>How much later than the user's a path arrives, beyond what one bounce takes. Cable delay drops out.</summary>
    private static Posterior.Condition Surplus(int user, int l) => sources =>
    {
        (Source from, Source by) = (sources(user), sources(l));
        double between = (from.Direction * (1 / from.Curvature)).DistanceTo(by.Direction * (1 / by.Curvature));
        return by.Length - from.Length - (between + (1 / by.Curvature) - (1 / from.Curvature));
    };
}
