using System.Numerics;

namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Moves a path to the right one of several delays that look almost alike. On a grid with gaps, such as two separate bands,
/// they differ by too little for the search to tell, and refinement cannot get from one to the next.
/// </summary>
internal sealed class Sidelobes(Problem problem)
{
    /// <summary>A lag matters if the signatures' squared correlation peaks above this there.</summary>
    private const double High = 0.4;

    private const int StepsPerResolution = 8;
    private const int MostHops = 16;

    private readonly double[] lags = problem.Data.Band.IsEven ? [] : Highest(problem.Data.Band);

    /// <summary>The fit with a path at the best delay that hops between sidelobes lead to.</summary>
    public Fit Hop(Fit fit, int index)
    {
        for (int hop = 0; hop < MostHops && lags.Length > 0; hop++)
        {
            Fit from = fit, best = lags.Select(lag => Delayed(from, index, lag)).MinBy(trial => trial.Cost)!;
            if (!(best.Cost < fit.Cost - Refiner.Roughly))
            {
                break;
            }

            fit = Refiner.Settle(best, Refiner.Roughly);
        }

        return fit;
    }

    private static double[] Highest(Band band)
    {
        Overlap overlap = band.OverlapOf(Spectrum.Flat, Spectrum.Flat);
        double step = band.Resolution / StepsPerResolution;
        var power = new double[StepsPerResolution * Math.Min(4 * band.Count, 400)];
        for (int i = 0; i < power.Length; i++)
        {
            power[i] = overlap.At(new Lanes(i * step)).Power[0] / band.Count / band.Count;
        }

        IEnumerable<int> peaks = Enumerable.Range(1, power.Length - 2)
            .Where(i => power[i] > Math.Max(High, Math.Max(power[i - 1], power[i + 1])));
        return [.. peaks.Take(3).Select(i => (i + Pursuit.Vertex(power[i - 1], power[i], power[i + 1])) * step)
            .SelectMany(lag => new[] { lag, -lag })];
    }

    private Fit Delayed(Fit fit, int index, double lag)
    {
        FittedPath path = fit.Paths[index];
        var wave = new Wave(problem, path.Source with { Length = path.Source.Length + lag }, path.Wave.Taper, path.Wave.Spectrum);
        double turn = problem.Data.Band.OverlapOf(wave.Spectrum, wave.Spectrum).At(new Lanes(lag))[0].Phase;
        FittedPath moved = path with { Wave = wave, Gain = path.Gain * Complex.FromPolarCoordinates(1, turn) };
        return Refiner.Step(fit.With(index, moved), Refiner.Roughly / 4);
    }
}
