using System.Numerics;

namespace ElaaLab.Estimation.Joint.Search;

/// <summary>
/// Moves a path to the right one of several delays that look almost alike. On a grid with gaps, such as two separate bands,
/// they differ by too little for the search to tell, and refinement cannot get from one to the next.
/// </summary>
internal sealed class DelaySidelobes(Band band)
{
    /// <summary>A lag matters if the signatures' squared correlation peaks above this there.</summary>
    private const double High = 0.4;

    /// <summary>The nearest few sidelobes are enough, since hops from one to the next reach the others.</summary>
    private const int MostSidelobes = 3, MostHops = 16;

    /// <summary>They are looked for on a grid this fine and this long.</summary>
    private const int StepsPerResolution = 8, MostResolutions = 400;

    private readonly double[] lags = band.Step is null ? Highest(band) : [];

    /// <summary>The fit with a path at the best delay that hops between sidelobes lead to.</summary>
    public Fit Resolve(Fit fit, int index)
    {
        for (int hop = 0; hop < MostHops && lags.Length > 0; hop++)
        {
            Fit from = fit, best = lags.Select(lag => Delayed(from, index, lag)).MinBy(trial => trial.Cost)!;
            if (!(best.Cost < fit.Cost - Refiner.CoarseTolerance))
            {
                break;
            }

            fit = Refiner.Refine(best);
        }

        return fit;
    }

    private static double[] Highest(Band band)
    {
        Overlap overlap = band.OverlapOf(Spectrum.Flat, Spectrum.Flat);
        double step = band.Resolution / StepsPerResolution;
        var power = new double[StepsPerResolution * Math.Min(4 * band.Count, MostResolutions)];
        for (int i = 0; i < power.Length; i++)
        {
            power[i] = overlap.At(i * step).Power() / band.Count / band.Count;
        }

        IEnumerable<int> peaks = Enumerable.Range(1, power.Length - 2)
            .Where(i => power[i] > Math.Max(High, Math.Max(power[i - 1], power[i + 1])));
        return [.. peaks.Take(MostSidelobes).Select(i => (i + Scalars.ParabolicPeak(power[i - 1], power[i], power[i + 1])) * step)
            .SelectMany(lag => new[] { lag, -lag })];
    }

    private static Fit Delayed(Fit fit, int index, double lag)
    {
        FittedPath path = fit.Paths[index];
        Wave wave = path.Wave.From(fit.Problem, path.Source with { Length = path.Source.Length + lag });
        double turn = fit.Data.Band.OverlapOf(wave.Spectrum, wave.Spectrum).At(lag).Phase;
        FittedPath moved = path with { Wave = wave, Gain = path.Gain * Complex.FromPolarCoordinates(1, turn) };
        return Refiner.Step(fit.With(index, moved));
    }
}
