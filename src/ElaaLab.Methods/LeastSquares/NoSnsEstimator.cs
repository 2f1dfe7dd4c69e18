namespace ElaaLab.Methods.LeastSquares;

/// <summary>Least squares that ignores blockage: every amplitude is 1.</summary>
internal sealed class NoSnsEstimator() : RivalEstimator(MethodName)
{
    public const string MethodName = "no-sns";

    public static FittedPath[] Fit(Observation data, int count, IProgress<int>? progress, CancellationToken cancellation) =>
        new GreedyFit(data, cancellation).Run(Enumerable.Repeat(FittedPath.Unblocked(data), count), progress);

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation) =>
        new(Fit(data, count, options.Progress, cancellation));
}
