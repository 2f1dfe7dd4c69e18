namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Puts the paths' lengths, which an even grid gives only up to a period, in order of arrival, and names the line of sight.
/// Where the measured positions account for the lengths as single bounces, they decide; otherwise the delays alone do.
/// </summary>
internal sealed class Arrivals
{
    /// <summary>A difference counts if it is this many standard errors.</summary>
    private const double Clearly = 3;

    /// <summary>A path with less than this share of the strongest one's amplitude is not taken for the line of sight.</summary>
    private const double Weakest = 0.1;

    private readonly Posterior posterior;
    private readonly double period;
    private readonly double[] sizes;
    private readonly double[] lengths;

    public Arrivals(Posterior posterior, DelayGrid grid)
    {
        (this.posterior, period) = (posterior, grid.Window);
        sizes = Array.ConvertAll(posterior.Fit.Paths, path => path.Gain.Magnitude);
        lengths = Array.ConvertAll(posterior.Fit.Paths, path => path.Source.Length);
        Shifts = new double[lengths.Length];
        if (grid.IsPeriodic)
        {
            StartAt(Paths.MaxBy(l => sizes[l] * SilenceBefore(l)));
        }

        LineOfSight = Earliest();
        if (grid.IsPeriodic && Paths.Any(MayWrap) && Paths.Where(ExplainsMost).ToArray() is [var user])
        {
            (LineOfSight, IsConfirmed) = (user, true);
            StartAt(user);
            foreach (int l in Paths.Where(l => l != user && Bounces(user, l)))
            {
                Shifts[l] = Shifts[user] - (period * Math.Round(Surplus(user, l)(posterior.Source) / period));
            }
        }
    }

    /// <summary>The whole periods, in metres, to add to each path's length.</summary>
    public double[] Shifts { get; }

    /// <summary>The index of the path that comes straight from the user.</summary>
    public int LineOfSight { get; }

    /// <summary>Whether the positions confirm the order of arrival, where the delays alone could not.</summary>
    public bool IsConfirmed { get; }

    private IEnumerable<int> Paths => posterior.Fit.Indices;

    /// <summary>Whether a path, if it bounced once, would arrive over half a period after another, and so might seem to lead it.</summary>
    public bool MayWrap(int l) => HasRange(l) && Paths.Any(user => user != l && HasRange(user)
        && lengths[l] - lengths[user] - Surplus(user, l)(posterior.Source) > period / 2);

    private bool HasRange(int l) => posterior.Source(l).Curvature > Clearly * posterior.Sigma(l, NormalEquations.Curvature);

    private double Modulo(double length) => length - (period * Math.Floor(length / period));

    /// <summary>The delay since the last path of comparable strength. A channel begins with a strong path after a long silence.</summary>
    private double SilenceBefore(int l) =>
        Paths.Where(other => other != l && sizes[other] > 0.5 * sizes[l]).Select(other => Modulo(lengths[l] - lengths[other]))
            .Append(period).Min();

    /// <summary>Shifts all lengths into the period that begins in the silence before a path.</summary>
    private void StartAt(int first)
    {
        double lead = DelayGrid.Lead * period, margin = IsConfirmed ? 0.01 * period : SilenceBefore(first) / 2;
        double start = Modulo(lengths[first] + lead) - lead - margin;
        foreach (int l in Paths)
        {
            Shifts[l] = -period * Math.Floor((lengths[l] - start) / period);
        }
    }

    /// <summary>The strongest path, unless another is clearly earlier.</summary>
    private int Earliest()
    {
        int strongest = Array.IndexOf(sizes, sizes.Max()), earliest = strongest;
        double Lead(int l) => lengths[strongest] + Shifts[strongest] - lengths[l] - Shifts[l];

        foreach (int l in Paths.Where(l => sizes[l] >= Weakest * sizes[strongest]))
        {
            double doubt = double.Hypot(posterior.Sigma(l, NormalEquations.Length), posterior.Sigma(strongest, NormalEquations.Length));
            earliest = Lead(l) > Math.Max(Clearly * doubt, Lead(earliest)) ? l : earliest;
        }

        return earliest;
    }

    private bool ExplainsMost(int user) => 2 * Paths.Count(l => l != user && Bounces(user, l)) > lengths.Length - 1;

    /// <summary>Whether a path's length is that of one bounce from a user, but for whole periods, to well within a period.</summary>
    private bool Bounces(int user, int l)
    {
        if (!HasRange(user) || !HasRange(l))
        {
            return false;
        }

        double tolerance = (Clearly + 1) * posterior.Sigma(Surplus(user, l));
        return tolerance < period / 4 && Math.Abs(Math.IEEERemainder(Surplus(user, l)(posterior.Source), period)) < tolerance;
    }

    /// <summary>How much later than the user's a path arrives, beyond what one bounce takes. Cable delay drops out.</summary>
    private static Posterior.Condition Surplus(int user, int l) => sources =>
    {
        (Source from, Source by) = (sources(user), sources(l));
        double between = (from.Direction * (1 / from.Curvature)).DistanceTo(by.Direction * (1 / by.Curvature));
        return by.Length - from.Length - (between + (1 / by.Curvature) - (1 / from.Curvature));
    };
}
