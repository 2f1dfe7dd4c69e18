namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// Tells direct, mirror and scattered paths apart by the <see cref="ImageTest"/>, and ties each mirror path's range to its length.
/// The best known come first, since each tie narrows the user's range and the rail's bend for the rest.
/// </summary>
internal sealed class PathKinds
{
    /// <summary>A length is moved by whole periods only if its range is known to this share of one.</summary>
    private const double WithinPeriod = 0.03;

    /// <summary>A path with less than this share of the strongest one's amplitude is not taken for the line of sight.</summary>
    private const double Weakest = 0.1;

    /// <summary>Weak paths are many, so one must lead by this many standard errors to be called the line of sight.</summary>
    private const double ClearlyEarlier = 5;

    /// <summary>A lead may be off by this share, as a wall is not quite flat, nor a scatterer a point.</summary>
    private const double LeadTolerance = 0.1;

    /// <summary>The share of the period before the line of sight in which other paths may arrive, by the errors of their lengths.</summary>
    private const double Lead = 0.05;

    private readonly double period;

    /// <param name="posterior">What the likelihood says.</param>
    /// <param name="absoluteDelays">Whether the line of sight is as long as its range.</param>
    public PathKinds(RoomPosterior posterior, bool absoluteDelays)
    {
        Posterior = posterior;
        RoomFit fit = posterior.Fit;
        period = fit.Data.Band.Step is > 0 and var step ? 2 * Math.PI / step : double.MaxValue;
        (LineOfSight, Doubt) = (Earliest(), new(fit.Data.Band));
        Kinds = [.. fit.Room.Indices.Select(l => l == LineOfSight ? PathKind.Direct : PathKind.Unknown)];
        double start = Wrapped(fit.Paths[LineOfSight].Source.Length, -DelayGrid.Lead * period) - (Lead * period);
        Shifts = [.. fit.Paths.Select(path => Wrapped(path.Source.Length, start) - path.Source.Length)];
        if (!IsOrdered || !posterior.HasRange(LineOfSight))
        {
            return;
        }

        if (fit.Room.Blockers.Any(blocker => blocker.Touches(fit.Paths[LineOfSight].Position(fit.Data.Frame))))
        {
            Doubt.AddEdge(posterior.Path(LineOfSight).Source);
        }

        ContradictsAbsoluteDelay = absoluteDelays && !TieAbsoluteDelay();
        foreach (int l in fit.Room.Indices.Where(l => l != LineOfSight).OrderBy(l => posterior.Sigma(l, Unknowns.Curvature)))
        {
            Kinds[l] = Classify(l);
            (RoomPath path, RoomPath user) = (fit.Paths[l], fit.Paths[LineOfSight]);
            Doubt.AddNeighbour(path.Source, user.Source, path.Gain.Magnitude / user.Gain.Magnitude);
        }
    }

    /// <summary>The posterior given all the ties.</summary>
    public RoomPosterior Posterior { get; private set; }

    public int LineOfSight { get; }

    public PathKind[] Kinds { get; }

    /// <summary>The whole periods, in metres, to add to each path's length.</summary>
    public double[] Shifts { get; }

    /// <summary>Whether the delays were said to be absolute, but the line of sight's is not its range.</summary>
    public bool ContradictsAbsoluteDelay { get; }

    public UserDoubt Doubt { get; }

    /// <summary>Whether the delays give an order of arrival: they must not repeat within the user's range.</summary>
    public bool IsOrdered => Posterior.Fit.Data.Band.Count > 1 && period > Posterior.Path(LineOfSight).Range;

    private double Wrapped(double length, double start) =>
        period == double.MaxValue ? length : length - (period * Math.Floor((length - start) / period));

    /// <summary>The strongest path, unless another is clearly earlier.</summary>
    private int Earliest()
    {
        RoomFit fit = Posterior.Fit;
        int[] allowed = [.. fit.Room.Indices.Where(l => fit.Data.Allows(fit.Paths[l].Source))];
        int strongest = allowed.Length > 0 ? allowed.MaxBy(l => fit.Paths[l].Gain.Magnitude) : fit.Room.Strongest;
        double LeadOf(int l) => Wrapped(fit.Paths[strongest].Source.Length - fit.Paths[l].Source.Length, -period / 2);
        bool Leads(int l) => fit.Paths[l].Gain.Magnitude >= Weakest * fit.Paths[strongest].Gain.Magnitude
            && LeadOf(l) > ClearlyEarlier * double.Hypot(Posterior.Sigma(l, Unknowns.Length), Posterior.Sigma(strongest, Unknowns.Length))
            && MayFeed(l, strongest, LeadOf(l));

        return allowed.Where(Leads).Append(strongest).MaxBy(LeadOf);
    }

    /// <summary>
    /// Whether a path's delay after another is what a wall or a scatterer would add to a wave from that one's source. A late path that
    /// has passed the period seems to lead too, but by any amount.
    /// </summary>
    private bool MayFeed(int user, int path, double lead)
    {
        bool Fits(double detours)
        {
            (double miss, double sigma) = Posterior.Evaluate(
                sources =>
                {
                    (Point3 from, Point3 by) = (RoomPath.PositionOf(sources(user)), RoomPath.PositionOf(sources(path)));
                    return (detours * from.DistanceTo(by)) + by.Length - from.Length - lead;
                },
                user,
                path);
            return Math.Abs(miss) < (ImageTest.Clearly * sigma) + (LeadTolerance * lead);
        }

        return Fits(detours: 0) || Fits(detours: 1);
    }

    private bool TieAbsoluteDelay()
    {
        RoomPath user = Posterior.Path(LineOfSight);
        double shift = Wrapped(user.Source.Length, user.Range - (period / 2)) - user.Source.Length;
        double Surplus(Func<int, Source> sources) => sources(LineOfSight).Length + shift - (1 / sources(LineOfSight).Curvature);
        (double surplus, double sigma) = Posterior.Evaluate(Surplus, LineOfSight);
        if (Math.Abs(surplus) > ImageTest.Clearly * double.Hypot(sigma, ImageTest.LengthTolerance))
        {
            return false;
        }

        double periods = shift - Shifts[LineOfSight];
        Array.ForEach([.. Posterior.Fit.Room.Indices], l => Shifts[l] += periods);
        Posterior = Posterior.Given(Surplus, 0, LineOfSight);
        return true;
    }

    private PathKind Classify(int path)
    {
        ImageTest Test(Func<int, Source> sources) => new(sources(path), sources(LineOfSight), Shifts[path] - Shifts[LineOfSight]);
        ImageTest AtMean() => Test(l => Posterior.Path(l).Source);
        double Excess(Func<int, Source> sources) => Test(sources).Excess;

        double range = Posterior.Path(path).Range;
        if (Posterior.HasRange(path) && Posterior.Sigma(path, Unknowns.Curvature) * range * range < WithinPeriod * period)
        {
            // An image that is farther than a period looks too early.
            double periods = Math.Max(0, Wrapped(AtMean().ImageRange, range - (period / 2)) - AtMean().ImageRange);
            Shifts[path] += Math.Abs(AtMean().ImageRange + periods - range) < Lead * period ? periods : 0;
        }

        ImageTest test = AtMean().WithErrors(function => Posterior.Evaluate(sources => function(Test(sources)), path, LineOfSight).Sigma);
        PathKind kind = test.Kind;
        if (Posterior.HasRange(path))
        {
            Doubt.Add(test);
        }

        if (kind == PathKind.Mirror)
        {
            // A curvature that the wall has changed must not pull on the user.
            bool isFlat = Math.Abs(test.Excess) < test.Margin;
            RoomPosterior allowing = isFlat ? Posterior : Posterior.Loosened(path, Unknowns.Curvature, test.Excess);
            Posterior = allowing.Given(Excess, test.Tolerance, path, LineOfSight);
        }

        return kind;
    }
}
