using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// One path's measured amplitude along the array, relative to its untapered wave, against which envelopes are tried cheaply.
/// </summary>
internal sealed class AmplitudeProfile
{
    private readonly Observation data;
    private readonly double leakage;

    public AmplitudeProfile(Fit fit, int index)
    {
        FittedPath path = fit.Paths[index];
        (data, leakage) = (fit.Data, fit.Leakage);
        (Values, Weights, Present) = (new Complex[data.Elements], new double[data.Elements], new double[data.Elements]);
        double unit = Unit(path, data);
        (ComplexVector measured, RealVector noise) = (fit.Likelihood.Measured(index), fit.Likelihood.MeasuredVariance(index));
        foreach (int n in data.Measured)
        {
            Present[n] = path.Wave.Taper[n] / unit;
            Complex reference = path.Gain * path.Wave.Amplitude[n] / Present[n];
            Values[n] = measured[n] / reference;
            Weights[n] = reference.Power() / (noise[n] + path.Ripple);
        }
    }

    public Complex[] Values { get; }

    /// <summary>The precision of each value, with the path's present ripple.</summary>
    public double[] Weights { get; }

    /// <summary>The path's present envelope.</summary>
    public double[] Present { get; }

    /// <summary>The values are in units of the highest point of the path's present taper.</summary>
    public static double Unit(FittedPath path, Observation data) =>
        path.Wave.Taper.Values is { } taper ? data.Measured.Max(n => taper[n]) : 1;

    /// <summary>An envelope's negative log-likelihood, with the level of the ripple fitted, plus its shadow's cost.</summary>
    public double Cost(double[] envelope, Shadow shadow)
    {
        double level = Level(envelope, shadow), cost = shadow.Cost;
        foreach (int n in data.Measured)
        {
            cost += CostAt(n, envelope[n], level, shadow.Visible[n] > 0);
        }

        return cost;
    }

    /// <summary>The shadow that suits an envelope.</summary>
    public Shadow ShadowUnder(double[] envelope, Shadow present)
    {
        double level = Level(envelope, present);
        RealVector logRatios = RealVector.Zeros(data.Elements);
        foreach (int n in data.Measured)
        {
            logRatios[n] = CostAt(n, envelope[n], level, visible: false) - CostAt(n, envelope[n], level, visible: true);
        }

        return Shadow.Inferred(present.Prior, logRatios);
    }

    private double CostAt(int n, double envelope, double level, bool visible)
    {
        double variance = (level / Weights[n]) + (visible ? 0 : leakage * envelope * envelope);
        return ((Values[n] - (visible ? envelope : 0)).Power() / variance) + Math.Log(variance);
    }

    /// <summary>The visible elements' mean squared error, relative to what the weights expect.</summary>
    private double Level(double[] envelope, Shadow shadow)
    {
        double sum = 1e-3, count = 1e-3;
        foreach (int n in data.Measured)
        {
            double visible = shadow.Visible[n];
            sum += visible * Weights[n] * (Values[n] - envelope[n]).Power();
            count += visible;
        }

        return sum / count;
    }
}
