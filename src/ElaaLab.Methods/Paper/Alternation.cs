namespace ElaaLab.Methods.Paper;

/// <summary>The body of Algorithm 1's loop, and the objective that it lowers.</summary>
internal sealed class Alternation(Observation data, IsingPrior prior, CancellationToken cancellation)
{
    private readonly IsingModel first = (prior.LineOfSight ?? prior.Couplings).On(data.Model.Geometry.Neighbours);
    private readonly IsingModel others = prior.Couplings.On(data.Model.Geometry.Neighbours);

    /// <summary>Keeps data without noise from dividing by zero.</summary>
    private readonly double leastNoise = 1e-12 * data.Energy / data.Count;

    /// <summary>Updates g, h, b and alpha at a given noise power, and estimates that power anew.</summary>
    public (FittedPath[] Paths, double Noise) Round(FittedPath[] paths, double noise)
    {
        cancellation.ThrowIfCancellationRequested();
        paths = GivenAmplitudes.SolveGains(data, paths);
        paths = [.. paths.Zip(SteeringStep.Solve(data, paths), (path, steering) => SteeringStep.FitGeometry(data.Model, path, steering))];

        var amplitudes = new AmplitudeStep(data, paths, prior, Math.Max(noise, leastNoise));
        for (int l = 0; l < paths.Length; l++)
        {
            paths[l] = paths[l] with { Visible = IsingOf(l).MostLikely([.. amplitudes.EvidenceOfVisibility(paths, l).Select(Math.Exp)]) };
        }

        (paths, noise) = amplitudes.Solve(paths);
        return (paths, Math.Max(noise, leastNoise));
    }

    /// <summary>The paper's f1 + f2 + f3, with the term that an unknown noise level adds.</summary>
    public double Objective(FittedPath[] paths, double noise)
    {
        double Strain(Complex alpha, bool visible) => Vectors.Power(alpha - (visible ? 1 : 0)) / AmplitudeStep.Variance(prior, visible);

        return (data.Less(paths).Energy / noise) + (data.Count * Math.Log(noise))
            + paths.Sum(path => path.Amplitude.Select((alpha, i) => Strain(alpha, path.Visible[i % data.Elements])).Sum())
            + paths.Select((path, l) => IsingOf(l).Energy([.. path.Visible.Select(visible => visible ? 1.0 : 0)])).Sum();
    }

    /// <summary>The first path found is the strongest, and is taken for the line of sight.</summary>
    private IsingModel IsingOf(int path) => path == 0 ? first : others;
}
