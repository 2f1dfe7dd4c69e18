namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// Fits a <see cref="DiffuseProfile"/> m to the residual's power delay profile p, averaged over the elements, by maximum likelihood:
/// it minimises the sum of log m + p / m over the delays.
/// </summary>
internal static class DiffuseFit
{
    /// <summary>With fewer tones than this, no delay is sure to be free of paths.</summary>
    public const int EnoughTones = 16;

    /// <summary>The onset is tried at the delays of so many of the strongest paths.</summary>
    private const int Onsets = 6;

    /// <summary>Decays are tried from this many resolutions up to the window of delays, in coarse steps and then in fine ones.</summary>
    private const double ShortestDecay = 0.25, CoarseStep = 1.5, FineStep = 1.03;

    /// <summary>A decay is short below this many resolutions. Above it, each path learns its ripple at a delay of its own.</summary>
    private const double ShortDecay = 1.5;

    /// <summary>Each decay gets so many steps of Fisher scoring for the two powers.</summary>
    private const int Steps = 6;

    /// <summary>
    /// Where the fitted diffuse power is above the floor, the lower quartile of p / m must exceed this. The spikes that missing
    /// paths and errors of the ports leave have gaps between them, and give half of it. The lumps of a measured room give twice.
    /// </summary>
    private const double LeastFilling = 0.12;

    /// <summary>The profile of what a fit leaves, or null if that is not diffuse multipath.</summary>
    public static DiffuseProfile? Of(Fit fit, DelayProfiles profiles)
    {
        Observation data = fit.Data;
        if (data.Band.Count < EnoughTones || fit.Paths.Length == 0)
        {
            return null;
        }

        profiles.Load(fit);
        double[] measured = Array.ConvertAll(profiles.Power(data.Measured), sum => (double)sum / data.Measured.Length);
        double spacing = profiles.Grid.Spacing, shortest = ShortestDecay * data.Band.Resolution;
        Trial[] coarse = [.. from l in fit.Indices.OrderByDescending(fit.Strength).Take(Onsets)
                             let impulse = Impulse(data.Band, profiles.Grid, fit.Paths[l].Source.Length)
                             from decay in Geometric(shortest, profiles.Grid.Window, CoarseStep)
                             select Fitted(measured, impulse, decay / spacing)];
        if (coarse.MinBy(trial => trial.Cost) is not { } rough || rough.Decay * spacing <= shortest)
        {
            return null;
        }

        Trial best = Geometric(rough.Decay / CoarseStep, rough.Decay * CoarseStep, FineStep)
            .Select(decay => Fitted(measured, rough.Impulse, decay)).MinBy(trial => trial.Cost)!;
        double independent = data.Size / fit.Problem.Oversampling / measured.Length;
        double gain = independent * ((measured.Length * (Math.Log(measured.Average()) + 1)) - best.Cost);
        double raised = (best.Floor + best.Bins.Max()) / 2;
        double[] filling = [.. best.Bins.Zip(measured).Where(bin => bin.First > Math.Min(2 * best.Floor, raised))
            .Select(bin => bin.Second / bin.First).Order()];

        // The power is the measured excess over the floor. Lumps in a real room's profile would bias the fitted one.
        double noise = best.Floor * data.Band.Count, power = (measured.Average() * data.Band.Count) - noise;
        return power > 0 && gain > fit.Problem.PathCost && filling.Length > 0 && filling[filling.Length / 4] > LeastFilling
            ? new(power, best.Decay * spacing, noise, best.Bins, spacing)
            {
                IsShort = best.Decay * spacing < ShortDecay * data.Band.Resolution,
            }
            : null;
    }

    private static IEnumerable<double> Geometric(double first, double last, double step)
    {
        for (double value = first; value <= last; value *= step)
        {
            yield return value;
        }
    }

    /// <summary>The profile of a single path of unit power.</summary>
    private static double[] Impulse(Band band, DelayGrid grid, double delay)
    {
        Overlap overlap = band.OverlapOf(Spectrum.Flat, Spectrum.Flat);
        return [.. Enumerable.Range(0, grid.Count)
            .Select(bin => (overlap.At(Math.IEEERemainder((bin * grid.Spacing) - delay, grid.Window)) / band.Count).Power())];
    }

    /// <summary>The best floor and power for an onset, and a decay in bins.</summary>
    private static Trial Fitted(double[] measured, double[] impulse, double decay)
    {
        double[] shape = Decaying(impulse, decay);
        double least = 1e-6 * measured.Average(), floor = Math.Max(least, measured.Min()), power = measured.Average() / shape.Average();
        for (int step = 0; step < Steps; step++)
        {
            // Least squares for p = floor + power shape, weighted by 1 / m^2.
            double w = 0, ws = 0, wss = 0, wp = 0, wsp = 0;
            for (int bin = 0; bin < shape.Length; bin++)
            {
                double model = floor + (power * shape[bin]), weight = 1 / (model * model), s = shape[bin], p = measured[bin];
                (w, ws, wss, wp, wsp) = (w + weight, ws + (weight * s), wss + (weight * s * s), wp + (weight * p), wsp + (weight * s * p));
            }

            floor = Math.Max(least, ((wss * wp) - (ws * wsp)) / ((w * wss) - (ws * ws)));
            power = Math.Max(least, (wsp - (floor * ws)) / wss);
        }

        double[] bins = Array.ConvertAll(shape, s => floor + (power * s));
        double cost = bins.Zip(measured, (m, p) => Math.Log(m) + (p / m)).Sum();
        return new(impulse, decay, floor, bins, double.IsFinite(cost) ? cost : double.MaxValue);
    }

    /// <summary>The circular convolution with an exponential of unit area, by a recursive filter and the trapezoid rule.</summary>
    private static double[] Decaying(double[] impulse, double decay)
    {
        var shape = new double[impulse.Length];
        double kept = Math.Exp(-1 / decay), level = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int bin = 0; bin < shape.Length; bin++)
            {
                shape[bin] = level = (kept * level) + ((1 - kept) * (impulse[bin] + impulse[(bin - 1) & (shape.Length - 1)]) / 2);
            }

            // The second pass starts from what all earlier periods leave.
            level /= 1 - Math.Pow(kept, shape.Length);
        }

        return shape;
    }

    private sealed record Trial(double[] Impulse, double Decay, double Floor, double[] Bins, double Cost);
}
