using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Explains a sharp step in a path's amplitude by a blocker that lets part of the wave through. Otherwise the step would pass for a
/// second path that only one side of it sees. The two levels and the Ising pattern are fitted by turns.
/// </summary>
internal static class PartialShadowFit
{
    private const int Rounds = 4;

    /// <summary>A blocker that passes less of the amplitude than this is left to the leakage.</summary>
    private const double LeastTransmission = 0.25;

    /// <summary>A step leaves at most this share of the variation above the noise. A beat with another path leaves a fifth.</summary>
    private const double MostLeft = 0.1;

    /// <summary>The noise in what a step leaves is allowed so many standard errors.</summary>
    private const double Allowance = 3;

    /// <summary>The fit with such a blocker in front of one path, not yet refined; null if the amplitude shows no step.</summary>
    public static Fit? Propose(Fit fit, int index)
    {
        (FittedPath path, RealVector present) = (fit.Paths[index], fit.Data.Present);
        if (!MayStep(fit, index))
        {
            return null;
        }

        RealVector power = path.Unblocked.Power(), weights = present * power / fit.Likelihood.MeasuredVariance(index);
        ComplexVector amplitude = path.Unblocked.ConjugateTimes(fit.Likelihood.Measured(index)) * (1 / power);
        Complex Level(RealVector part) => amplitude.Dot(weights * part) / (weights.Dot(part) + 1e-30);
        RealVector Misfit(Complex level) => (amplitude - ComplexVector.Filled(fit.Data.Elements, level)).Power() * weights;

        // The levels start one standard deviation from the mean.
        double spread = Math.Sqrt(Misfit(Level(present)).Sum() / weights.Sum());
        (Complex clear, Complex shaded, Shadow pattern) = (Level(present) + spread, Level(present) - spread, path.Shadow);
        for (int round = 0; round < Rounds; round++)
        {
            pattern = Shadow.Inferred(pattern.Prior, Misfit(shaded) - Misfit(clear));
            (clear, shaded) = (Level(pattern.Visible), Level(pattern.Blocked));
            if (!((shaded / clear).Magnitude is > LeastTransmission and < 1))
            {
                return null;
            }
        }

        double noise = fit.Data.Measured.Length, before = Misfit(Level(present)).Sum() - noise;
        double left = Misfit(clear).Dot(pattern.Visible) + Misfit(shaded).Dot(pattern.Blocked) - noise;
        return left < (MostLeft * before) + (Allowance * Math.Sqrt(noise))
            ? fit.With(index, path with
            {
                Gain = path.Gain * clear,
                Shadow = Passing(fit.Problem, pattern, shaded / clear),
                Ripple = fit.Problem.ExpectedRipple * (path.Gain * clear).Power(),
            })
            : null;
    }

    /// <summary>A quick test: the amplitude ripples slowly, has a step already, or is far from 0 in the mean over its shadow.</summary>
    private static bool MayStep(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        RealVector blocked = path.Shadow.Blocked * fit.Data.Present;
        return path.Shadow is { Transmission: not null, Screen: null }
            || (fit.HasRipple(index) && fit.RippleCorrelation(index) > EdgeWidthFit.SlowRipple)
            || path.Wave.Amplitude.ConjugateTimes(fit.Likelihood.Measured(index)).Dot(blocked).Magnitude
                > LeastTransmission * path.Gain.Magnitude * path.Wave.Power.Dot(blocked);
    }

    /// <summary>An element that keeps over half of the amplitude is visible, but the pattern and the factor still cost.</summary>
    private static Shadow Passing(Problem problem, Shadow pattern, Complex transmission)
    {
        Shadow seen = transmission.Magnitude > 0.5 ? pattern.Prior.Clear : pattern;
        return new(pattern.Prior, seen.Visible, seen.Probability)
        {
            Transmission = ComplexVector.Filled(problem.Data.Elements, transmission - 1)
                .ScaleAdd(pattern.Blocked, ComplexVector.Filled(problem.Data.Elements, 1)),
            Cost = pattern.Cost + (2 * problem.ParameterCost),
        };
    }
}
