using ElaaLab.Methods.Search;

namespace ElaaLab.Methods.PolarOmp;

/// <summary>
/// Polar-domain simultaneous orthogonal matching pursuit with off-grid refinement (Cui and Dai, 2022). The tones share each
/// path's angle and range, and each has its own gain. Blockage is not modelled.
/// </summary>
internal sealed class PolarOmpEstimator() : RivalEstimator(MethodName)
{
    public const string MethodName = "polar-omp";

    protected override Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation)
    {
        var search = new WaveSearch(data.Model, cancellation);
        FittedPath unplaced = FittedPath.Unblocked(data);
        FittedPath[] support = [];
        while (support.Length < count)
        {
            Observation residual = data.Less(support.Zip(FreeGains.Solve(data, support), Weighted));
            Wave atom = search.Simultaneous(residual.Matched(unplaced.Amplitude)) with { Gain = 1 };

            // Refining after every pick, and not only after the last, keeps the grid's error from being picked as a path.
            support = Descent.Minimise(data, [.. support, unplaced.With(atom, data.Model)], FreeGains.Linearise, cancellation).Paths;
            options.Progress?.Report(support.Length);
        }

        return new([.. support.Zip(FreeGains.Solve(data, support), (path, gains) => WithOneDelay(path, gains, data.Model))]);
    }

    private static FittedPath Weighted(FittedPath path, Complex[] gains) =>
        path with { Response = [.. path.Response.Select((h, i) => h * gains[i % gains.Length])] };

    /// <summary>Reads a length and one gain from the gains of the tones, so that the result can be compared with the others.</summary>
    private static FittedPath WithOneDelay(FittedPath path, Complex[] gains, WaveModel model)
    {
        double length = DelayScan.Strongest(model.WavenumberOffsets, gains);
        Complex gain = Vectors.Inner(DelayScan.Delay(model.WavenumberOffsets, length), gains) / gains.Length;
        return path.With(path.Wave with { Length = length, Gain = gain }, model);
    }
}
