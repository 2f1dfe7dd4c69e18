using ElaaLab.Methods.Search;

namespace ElaaLab.Methods.LeastSquares;

/// <summary>Seeks the global least-squares fit of paths whose amplitudes are given and whose waves are not.</summary>
internal sealed class GreedyFit(Observation data, CancellationToken cancellation)
{
    private readonly WaveSearch search = new(data.Model, cancellation);

    /// <summary>Adds the strongest remaining path and refines all, until each has a wave. Then it tries to undo wrong choices.</summary>
    public FittedPath[] Run(IEnumerable<FittedPath> wanted, IProgress<int>? progress)
    {
        List<FittedPath> open = [.. wanted];
        var fit = new Fit([], data.Energy);
        while (open.Count > 0)
        {
            Observation residual = data.Less(fit.Paths);
            FittedPath next =
                open.DistinctBy(path => path.Amplitude).Select(path => Place(path, residual)).MinBy(one => one.Cost)!.Paths[0];
            open.RemoveAt(open.FindIndex(path => path.Amplitude == next.Amplitude));
            fit = GivenAmplitudes.Refine(data, [.. fit.Paths, next], cancellation);
            progress?.Report(fit.Paths.Length);
        }

        return FindEachAgain(SwapAmplitudes(fit)).Paths;
    }

    /// <summary>Gives a path the wave that explains most of a residual.</summary>
    public Fit Place(FittedPath path, Observation residual) =>
        GivenAmplitudes.Refine(residual, [path.With(search.Coherent(residual.Matched(path.Amplitude)), data.Model)], cancellation);

    /// <summary>While other paths were still in the residual, a wave may have been paired with the amplitudes of another.</summary>
    private Fit SwapAmplitudes(Fit fit)
    {
        for (int l = 0; l < fit.Paths.Length; l++)
        {
            foreach (int m in Enumerable.Range(0, l).Where(m => fit.Paths[m].Amplitude != fit.Paths[l].Amplitude))
            {
                FittedPath[] swapped = [.. fit.Paths];
                swapped[l] = fit.Paths[m] with { Wave = fit.Paths[l].Wave, Response = fit.Paths[l].Response };
                swapped[m] = fit.Paths[l] with { Wave = fit.Paths[m].Wave, Response = fit.Paths[m].Response };
                fit = Better(fit, swapped);
            }
        }

        return fit;
    }

    /// <summary>The same goes for the choice between rival peaks.</summary>
    private Fit FindEachAgain(Fit fit)
    {
        for (int l = 0; l < fit.Paths.Length - 1; l++)
        {
            FittedPath[] again = [.. fit.Paths];
            again[l] = Place(again[l], data.Less(again.Where((_, m) => m != l))).Paths[0];
            fit = Better(fit, again);
        }

        return fit;
    }

    private Fit Better(Fit fit, FittedPath[] rival) =>
        data.Less(GivenAmplitudes.SolveGains(data, rival)).Energy < fit.Cost ? GivenAmplitudes.Refine(data, rival, cancellation) : fit;
}
