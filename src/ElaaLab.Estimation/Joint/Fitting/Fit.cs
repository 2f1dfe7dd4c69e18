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
    /// <summary>A ripple exceeds the prior's from this many times its value on, which a step in the gain does not give.</summary>
    private const double AbovePrior = 1.5;

    private Likelihood? likelihood;

    public Problem Problem => problem;

    public Observation Data => problem.Data;

    public FittedPath[] Paths => paths;

    /// <summary>The indices of <see cref="Paths"/>.</summary>
    public IEnumerable<int> Indices => Enumerable.Range(0, paths.Length);

    public double Noise => noise;

    /// <summary>The mean of <see cref="Noise"/> over all delays.</summary>
    public double MeanNoise => noise * problem.NoisySamples / Data.Size;

    public double Leakage => leakage;

    public Likelihood Likelihood => likelihood ??= new Likelihood(this);

    /// <summary>
    /// The one objective, in nats: the negative log-likelihood with the amplitudes integrated out (for the paper's f1 + f2), plus each
    /// shadow's Ising energy (f3), plus a penalty for each path and each further parameter.
    /// </summary>
    public double Cost
    {
        get
        {
            double cost = Likelihood.Misfit + Likelihood.LogDeterminant + (problem.NoisySamples * Math.Log(noise));
            foreach (FittedPath path in paths)
            {
                cost += problem.Penalty(path);
            }

            return cost;
        }
    }

    /// <summary>The fit that calls everything noise.</summary>
    public static Fit Empty(Problem problem) =>
        new(problem, [], problem.Data.Energy.Dot(problem.Data.Looks) / problem.NoisySamples, problem.ExpectedLeakage);

    public Fit With(FittedPath[] others) => new(problem, others, noise, leakage);

    public Fit With(int index, FittedPath path) => With([.. paths[..index], path, .. paths[(index + 1)..]]);

    public Fit Without(int index) => With([.. paths[..index], .. paths[(index + 1)..]]);

    /// <summary>This fit with no source held in the array's plane.</summary>
    public Fit Released() => With(Array.ConvertAll(paths, path => path with { IsHeldInPlane = false }));

    /// <summary>The same paths as an explanation of other sweeps.</summary>
    public Fit In(Problem other) =>
        new(other, Array.ConvertAll(paths, path => path with { Wave = path.Wave.From(other, path.Source) }), noise, leakage);

    /// <summary>The same paths under other diffuse multipath, or under white noise.</summary>
    public Fit Under(DiffuseProfile? diffuse)
    {
        Problem other = problem with { Diffuse = diffuse };
        return new(other, paths, Math.Max(other.NoiseFloor, MeanNoise * Data.Size / other.NoisySamples), leakage);
    }

    /// <summary>The noise at a path's own delay over <see cref="Noise"/>. It is below 1 where the diffuse multipath has decayed.</summary>
    public double RelativeNoise(int path) =>
        problem.ColouredNoise is { } diffuse && !HasRipple(path) && paths[path].Source.Length is var delay
            ? Math.Max(diffuse.PowerAt(delay), diffuse.PowerAt(delay + (Data.Aperture / 2))) / diffuse.Peak
            : 1;

    /// <summary>Whether a path's amplitude strays from its wave by more than noise and the prior allow.</summary>
    public bool HasRipple(int path) => paths[path].Ripple > AbovePrior * problem.ExpectedRipple * paths[path].Gain.Power();

    /// <summary>Whether a path is anything but a clean spherical wave with a hard shadow.</summary>
    public bool IsDistorted(int path) => HasRipple(path) || paths[path].Shadow.IsSoft || !paths[path].Wave.Taper.IsUniform;

    /// <summary>This fit with at least so much ripple, relative to each path's power, and with no more leakage than is usual.</summary>
    public Fit WithRipple(double share)
    {
        double least = Math.Min(leakage, problem.ExpectedLeakage / Data.MeanLooks);
        FittedPath Widened(FittedPath path) =>
            path with { Ripple = Math.Max(path.Ripple, share * path.Gain.Power()), Leakage = least * path.Gain.Power() };

        return new(problem, Array.ConvertAll(paths, Widened), noise, least);
    }

    /// <summary>The paths with their leakage and fringes, but not their ripple, which may be paths that are yet to be found.</summary>
    public Component[] Explained() =>
        [.. paths.Select((path, l) => new Component(path.Wave, Likelihood.Score[l].ScaleAdd(path.ShadowVariance, path.Mean)))];

    /// <summary>The signal-to-noise ratio of a path over the whole array, against the noise and the ripple at its own delay.</summary>
    public double GainInformation(int path) => paths[path].Mean.Power().Dot(Likelihood.Precision[path]);

    /// <summary>
    /// A path's amplitude where it is seen, as far as the data alone bears it out. Two paths that cancel each other can both have huge
    /// gains, but neither matches the data well by itself.
    /// </summary>
    public double Strength(int index)
    {
        // A path that few elements see is ranked by its energy, as if it were spread over this share of the array.
        const double LeastShare = 0.25;
        FittedPath path = paths[index];
        RealVector seen = path.Shadow.Visible * Data.Present;
        double energy = path.Mean.Power().Dot(Data.Present);
        double matched = path.Mean.ConjugateTimes(path.Wave.Match).Dot(Data.Present).Real / (Data.Band.Count * energy);
        return energy > 0 ? Math.Clamp(matched, 0, 1) * Math.Sqrt(energy / Math.Max(seen.Sum(), LeastShare * Data.Measured.Length)) : 0;
    }

    /// <summary>The correlation of the errors in a path's amplitude between neighbours: 0 for noise, near 1 for a slow ripple.</summary>
    public double RippleCorrelation(int path)
    {
        ComplexVector errors = paths[path].Wave.Amplitude.ConjugateTimes(Likelihood.Score[path]);
        double alike = 0, total = 1e-300;
        foreach ((int first, int second) in problem.Scattered.Edges)
        {
            (Complex a, Complex b) = (errors[first], errors[second]);
            alike += (a.Real * b.Real) + (a.Imaginary * b.Imaginary);
            total += (a.Power() + b.Power()) / 2;
        }

        return alike / total;
    }
}
