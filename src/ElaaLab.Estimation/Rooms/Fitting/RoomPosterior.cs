namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>The Gaussian approximation to the posterior of a room's parameters, as a step from its fit.</summary>
internal sealed record RoomPosterior(RoomFit Fit, RoomEquations Equations, Gaussian Step)
{
    /// <summary>A range is known if the curvature is this many standard errors above zero.</summary>
    private const double Detectable = 3;

    private const double Difference = 1e-7;

    /// <summary>A function of some paths' sources, given by path.</summary>
    public delegate double Function(Func<int, Source> sources);

    public Unknowns Unknowns => Equations.Unknowns;

    /// <summary>The mean of the ports' errors, if they have any.</summary>
    public PortErrors? Ports => Equations.After(Step.Mean).Ports;

    /// <summary>What the likelihood says, with each path's noise as its residual shows it.</summary>
    public static RoomPosterior Of(RoomFit fit, Parts free)
    {
        var equations = new RoomEquations(fit, free, [.. fit.Room.Indices.Select(l => LocalNoise.Inflation(fit, l))]);
        return new(fit, equations, Gaussian.From(equations.Information, equations.Score));
    }

    public RoomPath Path(int path) => Unknowns.MovedPath(path, Step.Mean);

    public double Sigma(int path, int parameter) => Math.Sqrt(Math.Max(0, Step.VarianceOf([(Unknowns.OfPath(path) + parameter, 1)])));

    public bool HasRange(int path) => Path(path).Source.Curvature > Detectable * Sigma(path, Unknowns.Curvature);

    /// <summary>A function's mean and standard error.</summary>
    public (double Value, double Sigma) Evaluate(Function function, params int[] paths) =>
        (function(l => Path(l).Source), Math.Sqrt(Math.Max(0, Step.VarianceOf(Gradient(function, paths)))));

    /// <summary>The posterior once a function is known to be 0, give or take <paramref name="sigma"/>.</summary>
    public RoomPosterior Given(Function function, double sigma, params int[] paths) =>
        this with { Step = Step.Given(Gradient(function, paths), -function(l => Path(l).Source), sigma * sigma) };

    /// <summary>The posterior with further doubt about one parameter alone.</summary>
    public RoomPosterior Loosened(int path, int parameter, double sigma)
    {
        int index = Unknowns.OfPath(path) + parameter;
        double[][] covariance = [.. Step.Covariance.Select((row, i) => i == index ? [.. row] : row)];
        covariance[index][index] += sigma * sigma;
        return this with { Step = Step with { Covariance = covariance } };
    }

    /// <summary>The covariance of where the array places a path's source, row by row.</summary>
    public double[] PositionCovariance(int path)
    {
        Point3[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        var gradients = Array.ConvertAll(axes, axis => Gradient(sources => RoomPath.PositionOf(sources(path)).Dot(axis), [path]));

        // Range is one over curvature, so its mean squared error has a further term: 9 (sigma / curvature)^4 of its square.
        Point3 tail = Path(path).ApparentPosition * (3 * Math.Pow(Sigma(path, Unknowns.Curvature) * Path(path).Range, 2));
        return Covariances.WithSpread([.. gradients.SelectMany(row => gradients.Select(column => Step.CovarianceOf(row, column)))], tail);
    }

    private List<(int Index, double Weight)> Gradient(Function function, int[] paths)
    {
        List<(int, double)> gradient = [];
        Source[] sources = Array.ConvertAll(paths, l => Path(l).Source);
        Source Unmoved(int l) => sources[Array.IndexOf(paths, l)];
        double value = function(Unmoved);
        foreach (int path in paths)
        {
            for (int p = Unknowns.Length; p < Unknowns.FirstAngle + Fit.Data.Frame.Angles; p++)
            {
                Source moved = Unknowns.Moved(Fit.Data, Unmoved(path), p, Difference);
                gradient.Add((Unknowns.OfPath(path) + p, (function(l => l == path ? moved : Unmoved(l)) - value) / Difference));
            }
        }

        return gradient;
    }
}
