using ElaaLab.Methods.LeastSquares;

namespace ElaaLab.Methods.Paper;

/// <summary>
/// Algorithm 1 of Huang et al. (arXiv 2502.21191), which alternates between g, h, alpha and b. It does not run as printed;
/// docs/methods.md lists the repairs.
/// </summary>
internal sealed class PaperEstimator() : RivalEstimator(MethodName)
{
    public const string MethodName = "paper";

    private const int StartingRounds = 4, MostRounds = 200;

    /// <summary>The paper's epsilon, as a change of the objective for each sample.</summary>
    private const double Tolerance = 1e-6;

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation)
    {
        IsingPrior prior = options.Prior ?? IsingPrior.Default;
        var alternation = new Alternation(data, prior, cancellation);
        FittedPath[] paths = Start(data, count, alternation, options.Progress, cancellation);

        // At first the data are trusted as little as if a whole element had an SNR of 6 dB, and then twice as much in each round.
        // Only clear shadows are taken early, so a path is not called blocked to make up for the shadow of another.
        double distrust = data.Snapshots * data.Tones * paths.Max(path => Vectors.Power(path.Wave.Gain)) / 4;
        double noise = 0, objective = double.PositiveInfinity;
        bool settled = false;
        for (int round = 0; round < MostRounds && !settled; round++, distrust /= 2)
        {
            (paths, noise) = alternation.Round(paths, Math.Max(noise, distrust));
            (double before, objective) = (objective, alternation.Objective(paths, noise));
            settled = distrust <= noise && Math.Abs(objective - before) <= Tolerance * data.Count;
        }

        return new(paths)
        {
            Noise = noise,
            Leakage = prior.BlockedVariance,
            Warnings = settled ? [] : [$"The paper method had not converged after {MostRounds} rounds."],
        };
    }

    /// <summary>
    /// Adds one path at a time, and finds the shadows so far before it looks for the next, or a wide shadow would pass for a path.
    /// </summary>
    private static FittedPath[] Start(
        Observation data, int count, Alternation alternation, IProgress<int>? progress, CancellationToken cancellation)
    {
        var greedy = new GreedyFit(data, cancellation);
        FittedPath[] paths = [];
        while (paths.Length < count)
        {
            FittedPath next = greedy.Place(FittedPath.Unblocked(data), data.Less(paths)).Paths[0];
            paths = GivenAmplitudes.Refine(data, [.. paths, next], cancellation).Paths;
            for (int round = 0; round < StartingRounds; round++)
            {
                // Paths that are still missing do not average out over an element's samples as noise does.
                paths = alternation.Round(paths, data.Snapshots * data.Tones * data.Less(paths).Energy / data.Count).Paths;
            }

            progress?.Report(paths.Length);
        }

        return paths;
    }
}
