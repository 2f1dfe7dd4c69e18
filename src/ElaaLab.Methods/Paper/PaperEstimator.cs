using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Methods.Fitting;
using ElaaLab.Methods.LeastSquares;
using ElaaLab.Methods.Waves;

namespace ElaaLab.Methods.Paper;

/// <summary>
/// Algorithm 1 of Huang et al. (arXiv 2502.21191), which alternates between g, h, alpha and b. It does not run as printed;
/// docs/methods.md lists the repairs.
/// </summary>
internal sealed class PaperEstimator() : RivalEstimator(MethodName)
{
    public const string MethodName = "paper";

    private const int MostRounds = 300;

    /// <summary>The paper's epsilon, as a change of the objective for each sample.</summary>
    private const double Tolerance = 1e-6;

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation)
    {
        IsingPrior prior = options.Prior ?? IsingPrior.Default;
        FittedPath[] paths = NoSnsEstimator.Fit(data, count, options.Progress, cancellation);
        NeighbourGraph graph = data.Model.Geometry.Neighbours;
        IsingModel[] ising = [.. paths.Select((_, l) => new IsingModel(graph, (l == 0 ? prior.LineOfSight : null) ?? prior.Couplings))];

        // At first the data are trusted as little as if a whole element had an SNR of 6 dB, and then twice as much in each round.
        // Only clear shadows are taken early, so a path is not called blocked to make up for the shadow of another.
        double distrust = data.Snapshots * data.Tones * paths.Max(path => Vectors.Power(path.Wave.Gain)) / 4;
        double floor = 1e-12 * data.Energy / data.Count, noise = floor, objective = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++, distrust /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            paths = GivenAmplitudes.SolveGains(data, paths);
            paths = [.. paths.Zip(SteeringStep.Solve(data, paths), (path, steering) => SteeringStep.FitGeometry(data.Model, path, steering))];

            var amplitudes = new AmplitudeStep(data, paths, prior, Math.Max(noise, distrust));
            for (int l = 0; l < count; l++)
            {
                paths[l] = paths[l] with { Visible = ising[l].MostLikely(amplitudes.EvidenceOfVisibility(paths, l)) };
            }

            (paths, noise) = amplitudes.Solve(paths);
            noise = Math.Max(noise, floor);
            (double before, objective) = (objective, Objective(data, paths, prior, ising, noise));
            if (distrust <= noise && Math.Abs(objective - before) <= Tolerance * data.Count)
            {
                return new(paths) { Noise = noise, Leakage = prior.BlockedVariance };
            }
        }

        return new(paths) { Noise = noise, Leakage = prior.BlockedVariance, Warnings = [$"The paper method had not settled after {MostRounds} rounds."] };
    }

    /// <summary>The paper's f1 + f2 + f3, with the term that an unknown noise level adds.</summary>
    private static double Objective(Observation data, FittedPath[] paths, IsingPrior prior, IsingModel[] ising, double noise)
    {
        double Strain(Complex alpha, bool visible) => Vectors.Power(alpha - (visible ? 1 : 0)) / AmplitudeStep.Variance(prior, visible);

        return (data.Less(paths).Energy / noise) + (data.Count * Math.Log(noise))
            + paths.Sum(path => path.Amplitude.Select((alpha, i) => Strain(alpha, path.Visible[i % data.Elements])).Sum())
            + paths.Zip(ising, (path, model) => model.Energy([.. path.Visible.Select(visible => visible ? 1.0 : 0)])).Sum();
    }
}
