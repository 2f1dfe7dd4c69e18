namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// The Gaussian approximation to the posterior of a fit's parameters, as a step from the fit and a covariance. Knowledge
/// from outside the likelihood, such as absolute delays, enters as exact conditions on it.
/// </summary>
internal sealed class Posterior
{
    private const int Relinearisations = 12;

    private readonly double[][] unconditioned;
    private readonly int each;

    public Posterior(Fit fit)
    {
        (Fit, each) = (fit.Paths.Any(path => path.IsHeldInPlane) ? fit.Released() : fit, NormalEquations.ParametersOfPath(fit.Data));
        Inflation = [.. fit.Indices.Select(l => ModelError.Inflation(fit, l))];
        var equations = new NormalEquations(Fit);
        unconditioned = Covariance = new Cholesky(equations.Matrix, equations.Size).Inverse();
        Step = new double[equations.Size];

        // The information is twice the matrix. Filled holes add none, though they seem to.
        double share = 0.5 / (1 - (fit.Data.Means.Holes.Count / fit.Data.Size));
        double[] widening = Array.ConvertAll(Inflation, factor => Math.Sqrt(share * factor));
        for (int i = 0; i < Step.Length; i++)
        {
            for (int j = 0; j < Step.Length; j++)
            {
                Covariance[i][j] *= widening[i / each] * widening[j / each];
            }
        }

        foreach (int l in fit.Indices)
        {
            int length = (l * each) + NormalEquations.Length;
            double added = fit.Data.Band.Fringes.Variance(Covariance[length][length]);
            OnDoubtfulFringe.AddRange(added > Covariance[length][length] ? [l] : []);
            Covariance[length][length] += added;
        }
    }

    private Posterior(Posterior prior, Condition[] conditions)
    {
        (Fit, each, unconditioned, Conditions) = (prior.Fit, prior.each, prior.unconditioned, conditions);
        (Step, Covariance, Inflation) = ([.. prior.Step], unconditioned, prior.Inflation);
        (double[][] Spread, Cholesky System) last = Relinearise();
        for (int round = 1; round < Relinearisations; round++)
        {
            double before = ChiSquared;
            last = Relinearise();
            if (Math.Abs(ChiSquared - before) < 1e-4 && round > 1)
            {
                break;
            }
        }

        Covariance = Reduced(last.Spread, last.System);
    }

    /// <summary>A function of the sources, given by path, that must be 0.</summary>
    public delegate double Condition(Func<int, Source> sources);

    public Fit Fit { get; }

    /// <summary>Each path's <see cref="ModelError"/>, which the covariance includes.</summary>
    public double[] Inflation { get; }

    /// <summary>The paths whose length owes most of its variance to the <see cref="DelayFringes"/>. Conditions leave this empty.</summary>
    public List<int> OnDoubtfulFringe { get; } = [];

    public Condition[] Conditions { get; } = [];

    /// <summary>The mean, as a step in all parameters from the fit.</summary>
    public double[] Step { get; }

    public double[][] Covariance { get; }

    /// <summary>The chi-squared of the conditions: how far they are from what the likelihood alone says.</summary>
    public double ChiSquared { get; private set; }

    public Source Source(int path) => NormalEquations.Moved(Fit.Data, Fit.Paths[path], Step.AsSpan(path * each, each));

    /// <summary>The standard error of one of a path's parameters.</summary>
    public double Sigma(int path, int parameter) =>
        Math.Sqrt(Math.Max(0, Covariance[(path * each) + parameter][(path * each) + parameter]));

    /// <summary>This posterior with further conditions.</summary>
    public Posterior Given(params Condition[] conditions) => conditions.Length == 0 ? this : new(this, [.. Conditions, .. conditions]);

    /// <summary>The standard error of a function of the sources.</summary>
    public double Sigma(Condition function)
    {
        double[] gradient = Gradient(function);
        double variance = gradient.Select((slope, i) => slope == 0 ? 0 : slope * Cholesky.Dot(Covariance[i], gradient)).Sum();
        return Math.Sqrt(Math.Max(0, variance));
    }

    /// <summary>The 3 by 3 covariance, row by row, of a point that depends on one path's source.</summary>
    public double[] CovarianceOf(int path, Func<Source, Point3> point)
    {
        int first = path * each;
        var slopes = new Point3[each];
        for (int p = NormalEquations.Curvature; p < each; p++)
        {
            double difference = Math.Clamp(0.1 * Sigma(path, p), 1e-12, 0.01);
            slopes[p] = (point(Shifted(path, p, difference)) - point(Shifted(path, p, -difference))) * (0.5 / difference);
        }

        Point3 x = default, y = default, z = default;
        for (int p = NormalEquations.Curvature; p < each; p++)
        {
            for (int q = NormalEquations.Curvature; q < each; q++)
            {
                Point3 term = slopes[q] * Covariance[first + p][first + q];
                (x, y, z) = (x + (term * slopes[p].X), y + (term * slopes[p].Y), z + (term * slopes[p].Z));
            }
        }

        return [x.X, x.Y, x.Z, y.X, y.Y, y.Z, z.X, z.Y, z.Z];
    }

    private Source Shifted(int path, int parameter, double by)
    {
        double[] step = Step[(path * each)..((path + 1) * each)];
        step[parameter] += by;
        return NormalEquations.Moved(Fit.Data, Fit.Paths[path], step);
    }

    private double[] Gradient(Condition function)
    {
        HashSet<int> involved = [];
        function(path =>
        {
            involved.Add(path);
            return Source(path);
        });

        var gradient = new double[Step.Length];
        foreach (int path in involved)
        {
            for (int p = NormalEquations.Length; p < each; p++)
            {
                const double Difference = 1e-7;
                double At(double by) => function(l => l == path ? Shifted(l, p, by) : Source(l));
                gradient[(path * each) + p] = (At(Difference) - At(-Difference)) / (2 * Difference);
            }
        }

        return gradient;
    }

    /// <summary>Moves to the most probable point on the conditions, as linearised at the present one.</summary>
    private (double[][] Spread, Cholesky System) Relinearise()
    {
        double[][] gradients = Array.ConvertAll(Conditions, Gradient);
        double[][] spread = Array.ConvertAll(gradients, gradient => Array.ConvertAll(unconditioned, row => Cholesky.Dot(row, gradient)));
        var system = new Cholesky(Cholesky.Products(gradients, spread), Conditions.Length);
        double[] miss = [.. Conditions.Select((condition, c) => Cholesky.Dot(gradients[c], Step) - condition(Source))];
        double[] weights = system.Solve(miss);
        ChiSquared = Cholesky.Dot(weights, miss);
        Array.Clear(Step);
        for (int c = 0; c < weights.Length; c++)
        {
            for (int i = 0; i < Step.Length; i++)
            {
                Step[i] += spread[c][i] * weights[c];
            }
        }

        return (spread, system);
    }

    private double[][] Reduced(double[][] spread, Cholesky system)
    {
        double[][] links = [.. Enumerable.Range(0, Step.Length).Select(i => Array.ConvertAll(spread, column => column[i]))];
        double[][] solved = Array.ConvertAll(links, link => system.Solve(link));
        return [.. unconditioned.Select((row, i) => row.Select((value, j) => value - Cholesky.Dot(links[j], solved[i])).ToArray())];
    }
}
