using System.Numerics;

namespace ElaaLab.Estimation.Joint.Model;

/// <summary>
/// The high sidelobes of a band's correlation rho over delay. Narrow segments that lie far apart have many, and noise then picks the
/// wrong one, which the curvature of the likelihood at its peak does not show. An even grid has none.
/// </summary>
internal sealed class DelayFringes
{
    /// <summary>A sidelobe counts from this |rho|^2 on.</summary>
    private const double High = 0.5;

    private const int SamplesPerResolution = 8, MostFringes = 200;

    /// <summary>The search ends this many resolutions after the last fringe.</summary>
    private const int WidestSpacing = 32;

    private readonly Band band;
    private readonly List<(double Lag, double Mismatch)> fringes = [];

    public DelayFringes(Band band)
    {
        this.band = band;
        if (band.Step is not null)
        {
            return;
        }

        // Beyond half the period of the usual step lie aliases, which the order of arrival settles.
        double[] steps = [.. band.Offsets.Zip(band.Offsets.Skip(1), (low, high) => high - low).Order()];
        double step = band.Resolution / SamplesPerResolution, end = Math.PI / steps[(steps.Length - 1) / 2];
        double reach = WidestSpacing * band.Resolution, before = 1, here = Power(step);
        for (double lag = step, last = 0; lag < Math.Min(end, last + reach) && fringes.Count < MostFringes; lag += step)
        {
            double next = Power(lag + step);
            if (here > High && here > before && here >= next)
            {
                last = Peak(lag - step, lag + step);
                fringes.Add((last, 1 - Power(last)));
            }

            (before, here) = (here, next);
        }
    }

    /// <summary>The lag of the nearest fringe in metres, or 0 if there is none.</summary>
    public double Spacing => fringes.FirstOrDefault().Lag;

    /// <summary>
    /// The mean squared error of a length that is owed to the fringes, given its variance on one of them. That variance is
    /// 1 / (2 SNR spread^2), and a fringe fits worse by SNR (1 - |rho|^2) nats on average. Its weight is exp(-nats / 2), since noise
    /// makes up for that deficit more often than exp(-nats) would say.
    /// </summary>
    public double Variance(double onOneFringe)
    {
        double snr = 1 / (2 * onOneFringe * band.Spread * band.Spread), total = 1, squares = 0;
        foreach (var (lag, mismatch) in fringes)
        {
            double onBothSides = 2 * Math.Exp(-snr * mismatch / 2);
            (total, squares) = (total + onBothSides, squares + (onBothSides * lag * lag));
        }

        return onOneFringe > 0 ? squares / total : 0;
    }

    private double Power(double lag) =>
        (band.Offsets.Aggregate(Complex.Zero, (sum, offset) => sum + Complex.FromPolarCoordinates(1, offset * lag)) / band.Count).Power();

    /// <summary>A ternary search.</summary>
    private double Peak(double low, double high)
    {
        while (high - low > 1e-4 * band.Resolution)
        {
            double left = double.Lerp(low, high, 1.0 / 3), right = double.Lerp(low, high, 2.0 / 3);
            (low, high) = Power(left) < Power(right) ? (left, high) : (low, right);
        }

        return (low + high) / 2;
    }
}
