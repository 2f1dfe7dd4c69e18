using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Methods.Waves;

namespace ElaaLab.Methods.LeastSquares;

/// <summary>What a simulation knows of one path's blockage, and nothing of its position or gain.</summary>
/// <param name="Amplitude">The amplitudes (alpha), indexed [snapshot, element].</param>
/// <param name="Visible">Whether each element sees the path (b).</param>
internal sealed record KnownBlockage(Complex[] Amplitude, bool[] Visible);

/// <summary>Least squares that is handed the true amplitudes, leakage included. It is a benchmark, and of no use on measurements.</summary>
internal sealed class KnownSnsEstimator(IReadOnlyList<KnownBlockage> blockage) : RivalEstimator(MethodName)
{
    public const string MethodName = "known-sns";

    protected override int? KnownCount => blockage.Count;

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation)
    {
        IEnumerable<FittedPath> unplaced = blockage.Select(known => new FittedPath(default, [], known.Amplitude, known.Visible));
        return new(new GreedyFit(data, cancellation).Run(unplaced, options.Progress));
    }
}
