using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Fills single missing samples with what the fit expects there (expectation-maximisation), so that all sweeps share one grid.
/// </summary>
internal static class HoleFilling
{
    private const int MaxRounds = 12;

    /// <summary>Changes the observation, so the costs of earlier fits no longer compare with later ones.</summary>
    public static Fit Fill(Fit fit)
    {
        Problem problem = fit.Problem;
        FittedPath Rematched(FittedPath path) => path with { Wave = new Wave(problem, path.Source, path.Wave.Taper, path.Wave.Spectrum) };

        for (int round = 0; round < MaxRounds && fit.Data.Means.Holes.Count > 0; round++)
        {
            double change = Write(fit);
            fit = Refiner.Settle(fit.With(Array.ConvertAll(fit.Paths, Rematched)), Refiner.Roughly);
            if (change < Refiner.Roughly * fit.Noise)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>Returns the energy of the change.</summary>
    private static double Write(Fit fit)
    {
        Observation data = fit.Data;
        Evidence evidence = fit.Evidence;
        double change = 0;
        foreach ((int element, int tone) in data.Means.Holes)
        {
            (int block, int lane) = Math.DivRem(element, Lanes.Count);
            Complex expected = Complex.Zero;
            for (int l = 0; l < fit.Paths.Length; l++)
            {
                expected += evidence.Expected(l, block)[lane] * fit.Paths[l].Wave.Signature(data.Band, element, tone);
            }

            change += (expected - data.Sweeps(block)[tone][lane]).Power();
            data.Sweeps(block)[tone].Set(lane, expected);
        }

        // A filled sample has no noise, and would make the rest look cleaner than it is.
        data.SumEnergy();
        foreach ((int element, _) in data.Means.Holes)
        {
            data.Energy.ByElement()[element] += fit.Noise / data.Looks.ByElement()[element];
        }

        return change;
    }
}
