using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// One explanation of the channel. It never changes, so rivals can be tried side by side and compared by <see cref="Cost"/>.
/// </summary>
/// <param name="problem">What is being explained.</param>
/// <param name="paths">The paths, in the order found.</param>
/// <param name="noise">The variance of one sample of one snapshot (sigma_n squared), with whatever the paths leave unexplained.</param>
/// <param name="leakage">The variance of a blocked amplitude after averaging the snapshots, relative to its path's power.</param>
internal sealed class Fit(Problem problem, FittedPath[] paths, double noise, double leakage)
{
    private Evidence? evidence;

    public Problem Problem => problem;

    public Observation Data => problem.Data;

    public FittedPath[] Paths => paths;

    /// <summary>The indices of <see cref="Paths"/>.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(0, paths.Length);

    public double Noise => noise;

    public double Leakage => leakage;

    /// <summary>What the data says about this fit.</summary>
    public Evidence Evidence => evidence ??= new Evidence(this);

    /// <summary>
    /// The one objective, in nats: the negative log-likelihood with the amplitudes integrated out, plus the cost of each
    /// shadow under the Ising prior, plus a price for each path and each number of its taper and spectrum.
    /// </summary>
    public double Cost
    {
        get
        {
            double cost = Evidence.Misfit + Evidence.LogVolume + (Data.Size * Math.Log(noise));
            foreach (FittedPath path in paths)
            {
                cost += problem.Price(path);
            }

            return cost;
        }
    }

    /// <summary>The fit that calls everything noise.</summary>
    public static Fit Empty(Problem problem)
    {
        Observation data = problem.Data;
        double energy = 0;
        for (int block = 0; block < data.BlockCount; block++)
        {
            energy += Vector.Dot(data.Energy[block], data.Looks[block]);
        }

        return new(problem, [], energy / data.Size, problem.ExpectedLeakage);
    }

    public Fit With(FittedPath[] others) => new(problem, others, noise, leakage);

    public Fit With(int index, FittedPath path) => With([.. paths[..index], path, .. paths[(index + 1)..]]);

    public Fit Without(int index) => With([.. paths[..index], .. paths[(index + 1)..]]);

    /// <summary>Whether a path's amplitude strays from its wave by more than noise and the prior allow.</summary>
    public bool IsRough(int path) => paths[path].Roughness > 1.5 * problem.ExpectedRoughness * paths[path].Gain.Power();

    /// <summary>Whether a path is anything but a clean spherical wave with a hard shadow.</summary>
    public bool IsDistorted(int path) => IsRough(path) || paths[path].Shadow.IsSoft || !paths[path].Wave.Taper.IsUniform;

    /// <summary>
    /// This fit with its shadows found again as if the amplitudes were much less certain. A hard shadow can hold a geometry
    /// in place that hides just the elements that would correct it; this lets them back in.
    /// </summary>
    public Fit Loosened(double roughness) => ShadowInference.Update(Roughened(roughness));

    /// <summary>This fit with at least so much roughness, relative to each path's power, and with no more leakage than is usual.</summary>
    public Fit Roughened(double roughness)
    {
        double least = Math.Min(leakage, problem.ExpectedLeakage / Data.MeanLooks);
        FittedPath Rougher(FittedPath path) =>
            path with { Roughness = Math.Max(path.Roughness, roughness * path.Gain.Power()), Leakage = least * path.Gain.Power() };

        return new(problem, Array.ConvertAll(paths, Rougher), noise, least);
    }

    /// <summary>
    /// How alike the errors in a path's amplitude are from one element to the next: about 0 for noise, and near 1 for a slow ripple.
    /// </summary>
    public double Smoothness(int path)
    {
        var errors = new ComplexLanes[Data.BlockCount];
        for (int block = 0; block < errors.Length; block++)
        {
            errors[block] = paths[path].Wave[block].Amplitude.Against(Evidence.Pull[path][block]);
        }

        return errors.NeighbourCorrelation(problem.Scattered.Edges);
    }
}
