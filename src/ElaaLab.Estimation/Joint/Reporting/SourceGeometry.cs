namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>The sources of a fit once all that is known of them has been used: the array's plane, and absolute delays.</summary>
internal sealed class SourceGeometry
{
    /// <summary>A range is reported if the curvature is this many standard errors above zero.</summary>
    private const double Detectable = 3;

    /// <summary>The same for an angle from a flat array's plane. It is stricter, as the angle grows with the root of the error.</summary>
    private const double Tilted = 4.5;

    /// <summary>A true condition has a chi-squared above this once in 10,000 times.</summary>
    private const double Contradicted = 15;

    private readonly ArrayFrame frame;
    private readonly DelayGrid grid;
    private readonly double[] shifts;
    private readonly double[]?[] covariances;

    public SourceGeometry(Outcome outcome, bool absoluteDelays)
    {
        Fit fit = outcome.Fit;
        (frame, grid) = (fit.Data.Frame, outcome.Profiles.Grid);
        Posterior = Free = new Posterior(fit);
        var arrivals = new Arrivals(Free, grid);
        (shifts, LineOfSight) = (arrivals.Shifts, arrivals.LineOfSight);
        RivalForLineOfSight = arrivals.Rival;
        for (int l = 0; l < fit.Paths.Length && frame.Rank == 2; l++)
        {
            if (OffPlane(l)(Free.Source) < Tilted * Free.Sigma(OffPlane(l)))
            {
                InPlane.Add(l);
            }
        }

        Posterior = Free.Given([.. InPlane.Select(OffPlane)]);
        if (absoluteDelays && fit.Data.Band.Count > 1)
        {
            UseAbsoluteDelays();
        }

        Alternatives = [.. fit.Indices.Select(l => Ambiguity.Alternative(Free, l, outcome.Rivals))];
        covariances = [.. fit.Indices.Select(Covariance)];
        Doubt = new(fit.Data.Band);
        Kinds = [.. fit.Indices.Select(Classify)];
    }

    /// <summary>What the likelihood alone says.</summary>
    public Posterior Free { get; }

    public Posterior Posterior { get; private set; }

    public int LineOfSight { get; }

    public PathKind[] Kinds { get; }

    public UserDoubt Doubt { get; }

    /// <inheritdoc cref="Arrivals.Rival"/>
    public int? RivalForLineOfSight { get; }

    /// <summary>For each path, another source that fits almost as well, if there is one.</summary>
    public Source?[] Alternatives { get; }

    /// <summary>The paths that cannot be told from lying in a flat array's own plane, and so are put there.</summary>
    public List<int> InPlane { get; } = [];

    /// <summary>The paths whose absolute delay contradicts their wavefront, and so was not used.</summary>
    public List<int> Inconsistent { get; } = [];

    /// <summary>A path's source, with a unit direction and its length in the right period.</summary>
    public Source this[int path] => Constrained(path, Posterior.Source(path));

    /// <summary>The whole periods that were added to a path's length.</summary>
    public double ShiftOf(int path) => shifts[path];

    public bool HasRange(int path) => covariances[path] is not null;

    public Point3 PositionOf(int path) => Position(this[path]);

    /// <summary>The covariance of a path's position, or null if it has no range.</summary>
    public double[]? CovarianceOf(int path) =>
        covariances[path] is { } covariance ? Doubt.Widened(covariance, Kinds[path], this[path].Direction) : null;

    /// <summary>The angle from the array's plane below which a path would have passed for lying in it.</summary>
    public double UnseenTilt(int path) => Math.Asin(Math.Sqrt(Math.Min(1, Tilted * Free.Sigma(OffPlane(path)))));

    private Point3 Position(Source source) => frame.Centre + (source.Direction * (1 / source.Curvature));

    /// <summary>The covariance of a path's position, or null if the data does not place it.</summary>
    private double[]? Covariance(int path)
    {
        double sigma = Posterior.Sigma(path, NormalEquations.Curvature), curvature = this[path].Curvature;
        double[] covariance = Posterior.CovarianceOf(path, source => Position(Constrained(path, source)));

        // Rounding can leave no variance at all in a parameter that the data hardly determines, and that is no range either.
        bool sound = covariance.All(double.IsFinite) && covariance[0] + covariance[4] + covariance[8] > 0 && sigma > 0;
        if (!sound || curvature <= Detectable * sigma || curvature >= Free.Fit.Data.MostCurvature || Alternatives[path]?.Curvature <= 0)
        {
            return null;
        }

        // Range is one over curvature, so its mean squared error has a further term: 9 (sigma / curvature)^4 of its square.
        covariance = Covariances.WithSpread(covariance, this[path].Direction * (3 * sigma * sigma / Math.Pow(curvature, 3)));

        // A rival is put within two standard errors.
        if (Alternatives[path] is { } rival)
        {
            covariance = Covariances.WithSpread(covariance, (Position(rival) - PositionOf(path)) * 0.5);
        }

        return covariance;
    }

    /// <summary>How a path gets from the user to the array. That takes the user's range, and delays that do not repeat within it.</summary>
    private PathKind Classify(int path)
    {
        if (path == LineOfSight || Free.Fit.Data.Band.Count == 1 || !HasRange(LineOfSight) || grid.Window * this[LineOfSight].Curvature < 1)
        {
            return path == LineOfSight ? PathKind.Direct : PathKind.Unknown;
        }

        ImageTest Test(Func<int, Source> sources) => new(sources(path), sources(LineOfSight), shifts[path] - shifts[LineOfSight]);
        ImageTest test = Test(Free.Source).WithErrors(function => Free.Sigma(sources => function(Test(sources))));

        // A source that is farther than the period has a length that only looks too short.
        if (HasRange(path) && grid.Window * this[path].Curvature > 1)
        {
            Doubt.Add(test);
        }

        if (Free.Fit.Problem.Diffuse is not null || Free.Fit.HasRipple(LineOfSight))
        {
            Doubt.AddNeighbour(test.Path, test.User, Free.Fit.Strength(path) / Free.Fit.Strength(LineOfSight));
        }

        return test.Kind;
    }

    private Source Constrained(int path, Source source)
    {
        Point3 direction = InPlane.Contains(path) ? frame.InPlane(source.Direction) : source.Direction.Unit();
        return new(direction, source.Curvature, source.Length + shifts[path]);
    }

    /// <summary>The squared sine of a path's angle from the plane, which is what the data measures and may come out negative.</summary>
    private Posterior.Condition OffPlane(int path) => sources =>
    {
        Point3 direction = sources(path).Direction;
        return 1 - Math.Pow(direction.Dot(frame.Axes[0]), 2) - Math.Pow(direction.Dot(frame.Axes[1]), 2);
    };

    /// <summary>
    /// The line of sight is as long as its range, and a scattered path as its range plus the way from the user. Both are
    /// written times the curvature, which keeps them smooth for a source whose wavefront alone gives no range.
    /// </summary>
    private Posterior.Condition Closes(int path) => sources =>
    {
        Source own = Constrained(path, sources(path)), user = Constrained(LineOfSight, sources(LineOfSight));
        double detour = path == LineOfSight ? 0 : (own.Direction - (user.Direction * (own.Curvature * user.Length))).Length;
        return (own.Curvature * own.Length) - 1 - detour;
    };

    private void UseAbsoluteDelays()
    {
        if (WithDelay(Posterior, LineOfSight) is not { } anchored)
        {
            Inconsistent.Add(LineOfSight);
            return;
        }

        List<Posterior.Condition> scattered = [];
        foreach (int path in Enumerable.Range(0, shifts.Length).Where(path => path != LineOfSight))
        {
            if (WithDelay(anchored, path) is null)
            {
                Inconsistent.Add(path);
            }
            else
            {
                scattered.Add(Closes(path));
            }
        }

        Posterior all = anchored.Given([.. scattered]);
        Posterior = double.IsFinite(all.ChiSquared) ? all : anchored;
    }

    /// <summary>The posterior given one path's absolute delay, or null if they contradict each other.</summary>
    private Posterior? WithDelay(Posterior known, int path)
    {
        double unwrapped = shifts[path], curvature = known.Source(path).Curvature;

        // A range that the wavefront fixes to well within a period says which period the delay is in.
        double rangeSigma = known.Sigma(path, NormalEquations.Curvature) / (curvature * curvature);
        if (grid.IsPeriodic && curvature > 0 && rangeSigma < grid.Window / 16)
        {
            shifts[path] -= grid.Window * Math.Round(Closes(path)(known.Source) / curvature / grid.Window);
        }

        Posterior given = known.Given(Closes(path));
        bool closed = given.Source(path).Curvature > 0 && Math.Abs(Closes(path)(given.Source)) < 1e-3;
        if (closed && given.ChiSquared - known.ChiSquared < Contradicted)
        {
            return given;
        }

        shifts[path] = unwrapped;
        return null;
    }
}
