using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Fills single missing samples with what the fit expects there (expectation-maximisation), so that all sweeps share one grid.
/// </summary>
internal static class HoleFilling
{
    private const int MostRounds = 12;

    /// <summary>A fit to newly filled data. It has its own <see cref="Problem"/>, and its cost compares only with fits to that.</summary>
    public static Fit Fill(Fit fit)
    {
        for (int round = 0; round < MostRounds && fit.Data.Means.Holes.Count > 0; round++)
        {
            (Observation filled, double change) = Filled(fit);
            fit = Refiner.Refine(fit.In(fit.Problem with { Data = filled }));
            if (change < Refiner.CoarseTolerance * fit.Noise)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>The data with its holes filled afresh, and the energy of the change.</summary>
    private static (Observation Data, double Change) Filled(Fit fit)
    {
        Observation data = fit.Data;
        ComplexVector[] amplitudes = [.. fit.Indices.Select(fit.Likelihood.Expected)];
        SweepMatrix sweeps = data.Sweeps.Less([], data.Present);
        RealVector noise = RealVector.Zeros(data.Elements);
        double change = 0;
        foreach ((int element, int tone) in data.Means.Holes)
        {
            Complex expected = Complex.Zero;
            for (int l = 0; l < amplitudes.Length; l++)
            {
                expected += amplitudes[l][element] * fit.Paths[l].Wave.Signature(data.Band, element, tone);
            }

            change += (expected - sweeps[element, tone]).Power();
            sweeps[element, tone] = expected;

            // A filled sample has no noise, and would make the rest look cleaner than it is.
            noise[element] += fit.MeanNoise / data.Looks[element];
        }

        return (data with { Sweeps = sweeps, Energy = sweeps.Energy() + noise }, change);
    }
}
