namespace ElaaLab.Methods.Fitting;

/// <summary>Least squares on gains and geometry, with each path's amplitudes taken as given.</summary>
internal static class GivenAmplitudes
{
    public static Fit Refine(Observation data, FittedPath[] paths, CancellationToken cancellation) =>
        Descent.Minimise(data, SolveGains(data, paths), Linearise, cancellation);

    /// <summary>The least-squares gains: the g-step of Algorithm 1.</summary>
    public static FittedPath[] SolveGains(Observation data, FittedPath[] paths)
    {
        var system = new HermitianMatrix(paths.Length + 1);
        for (int l = 0; l < paths.Length; l++)
        {
            system[l, paths.Length] = Vectors.Inner(paths[l].Response, data.Matched(paths[l].Amplitude));
            for (int m = l; m < paths.Length; m++)
            {
                for (int n = 0; n < data.Elements; n++)
                {
                    system[l, m] += Overlap(data, paths[l], paths[m], n) * Vectors.Inner(paths[l].ResponseAt(n), paths[m].ResponseAt(n));
                }
            }
        }

        // The ridge only keeps two paths that coincide from having huge gains of opposite sign.
        system.SweepFirst(paths.Length, ridge: 1e-12 * data.Count);
        return [.. paths.Select((path, l) => path.WithGain(system[l, paths.Length]))];
    }

    public static NormalEquations Linearise(Observation data, FittedPath[] paths)
    {
        Observation residual = data.Less(paths);
        var equations = new NormalEquations(paths.Length) { Cost = residual.Energy };
        var products = new HermitianMatrix(2 * paths.Length);
        Slope[][] slopes = [.. paths.Select(path => data.Model.Slopes(path.Wave))];
        Complex[][] matched = [.. paths.Select(path => residual.Matched(path.Amplitude))];
        for (int n = 0; n < data.Elements; n++)
        {
            NormalEquations.ResponseProducts(data.Model, paths, n, products);
            for (int l = 0; l < paths.Length; l++)
            {
                var (plain, tilted, _) = Vectors.Moments(
                    paths[l].ResponseAt(n), matched[l].AsSpan(n * data.Tones), data.Model.WavenumberOffsets);
                equations.AddGradient(l, plain, tilted, slopes[l], n);
                for (int m = l; m < paths.Length; m++)
                {
                    equations.AddBlock(l, m, Overlap(data, paths[l], paths[m], n), products, slopes, n);
                }
            }
        }

        return equations;
    }

    /// <summary>The inner product of two paths' amplitudes over the snapshots in which an element was measured.</summary>
    public static Complex Overlap(Observation data, FittedPath first, FittedPath second, int element)
    {
        Complex sum = 0;
        for (int t = 0; t < data.Snapshots; t++)
        {
            sum += data.IsMeasured(t, element) ? Complex.Conjugate(first.AmplitudeAt(t, element)) * second.AmplitudeAt(t, element) : 0;
        }

        return sum;
    }
}
