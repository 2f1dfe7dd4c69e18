using ElaaLab.Simulation;

namespace ElaaLab.Methods.LeastSquares;

/// <summary>Least squares that is handed the true amplitudes, leakage included. It is a benchmark, and of no use on measurements.</summary>
internal sealed class KnownSnsEstimator(SimulatedChannel simulated) : RivalEstimator(MethodName)
{
    public const string MethodName = "known-sns";

    protected override int? KnownCount => simulated.Truth.Count;

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation) =>
        data.Elements == simulated.Channel.Geometry.Count && data.Snapshots == simulated.Channel.Snapshots
            ? new(new GreedyFit(data, cancellation).Run(simulated.Truth.Select(Unplaced), options.Progress))
            : throw new InputException($"The {MethodName} method was made for a simulation with other elements or snapshots.");

    /// <summary>
    /// A path's blockage, and nothing of its position or gain. Behind a screen, it is the amplitude at the middle of the band.
    /// </summary>
    private FittedPath Unplaced(PathTruth path, int index)
    {
        double middle = simulated.Channel.Frequencies.Average();
        IEnumerable<Complex> amplitudes = from t in Enumerable.Range(0, simulated.Channel.Snapshots)
                                          from n in Enumerable.Range(0, path.Visible.Count)
                                          select simulated.Amplitude(index, t, n, middle);
        return new(default, [], [.. amplitudes], [.. path.Visible]);
    }
}
