namespace ElaaLab.Methods.PolarOmp;

/// <summary>Least squares on unblocked waves of unit gain that are scaled freely at each tone. The scales are projected out.</summary>
internal static class FreeGains
{
    /// <summary>The best gains, indexed [path][tone].</summary>
    public static Complex[][] Solve(Observation data, FittedPath[] paths)
    {
        Complex[][] gains = [.. paths.Select(_ => new Complex[data.Tones])];
        foreach (var (tone, products) in Project(data, paths, slopes: []))
        {
            for (int l = 0; l < paths.Length; l++)
            {
                gains[l][tone] = products[l, products.Size - 1];
            }
        }

        return gains;
    }

    public static NormalEquations Linearise(Observation data, FittedPath[] paths)
    {
        var equations = new NormalEquations(paths.Length) { Cost = data.Energy };
        int count = paths.Length, last = count * (1 + Wave.PlaceUnknowns);
        static int Unknown(int column) => (column / Wave.PlaceUnknowns * Wave.Unknowns) + (column % Wave.PlaceUnknowns);

        foreach (var (_, products) in Project(data, paths, [.. paths.Select(path => data.Model.Slopes(path.Wave))]))
        {
            equations.Cost += products[last, last].Real;
            for (int i = 0; i < count * Wave.PlaceUnknowns; i++)
            {
                Complex gain = Complex.Conjugate(products[i / Wave.PlaceUnknowns, last]);
                equations.Gradient[Unknown(i)] += (gain * products[count + i, last]).Real;
                for (int j = i; j < count * Wave.PlaceUnknowns; j++)
                {
                    equations.Curvature[Unknown(i), Unknown(j)] +=
                        (gain * products[count + i, count + j] * products[j / Wave.PlaceUnknowns, last]).Real;
                }
            }
        }

        return equations;
    }

    /// <summary>
    /// For each tone, the inner products over the array of the responses, their derivatives and the data, with the responses
    /// swept out. The data's own entry starts from zero, so it ends as minus the energy that the responses explain.
    /// </summary>
    private static IEnumerable<(int Tone, HermitianMatrix Products)> Project(Observation data, FittedPath[] paths, Slope[][] slopes)
    {
        int last = paths.Length + (slopes.Length * Wave.PlaceUnknowns);
        double[] weight = [.. Enumerable.Range(0, data.Elements).Select(n => Math.Sqrt(data.SweepsAt(n)))];
        Complex[] sum = data.Matched(data.Unblocked());
        Complex[][] columns = [.. Enumerable.Range(0, last + 1).Select(_ => new Complex[data.Elements])];
        var products = new HermitianMatrix(last + 1);
        for (int k = 0; k < data.Tones; k++)
        {
            for (int n = 0; n < data.Elements; n++)
            {
                columns[last][n] = weight[n] > 0 ? sum[(n * data.Tones) + k] / weight[n] : 0;
                for (int l = 0; l < paths.Length; l++)
                {
                    columns[l][n] = paths[l].Response[(n * data.Tones) + k] * weight[n];
                }

                for (int i = 0; i < last - paths.Length; i++)
                {
                    var (l, unknown) = Math.DivRem(i, Wave.PlaceUnknowns);
                    Slope slope = slopes[l][(n * Wave.Unknowns) + unknown];
                    Complex factor = slope.Constant + (slope.PerWavenumber * data.Model.WavenumberOffsets[k]);
                    columns[paths.Length + i][n] = columns[l][n] * factor;
                }
            }

            FillAndSweep(products, columns, paths.Length);
            yield return (k, products);
        }
    }

    private static void FillAndSweep(HermitianMatrix products, Complex[][] columns, int responses)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            for (int j = i; j < columns.Length; j++)
            {
                products[i, j] = i == columns.Length - 1 ? 0 : Vectors.Inner(columns[i], columns[j]);
            }
        }

        products.SweepFirst(responses, ridge: 1e-12 * columns[0].Length);
    }
}
