namespace ElaaLab.Calibration.Drift;

/// <summary>
/// Takes the noise off a drifting series, so that it is not stamped onto the sweeps between two visits. The level and its rate
/// each wander at random (a local linear trend), by the least amounts that make the series likely.
/// </summary>
internal static class TrendSmoother
{
    /// <summary>A series shorter than this cannot tell wander from noise.</summary>
    private const int Shortest = 5;

    /// <summary>The variance, in units of the noise, of a level or rate of which nothing is known.</summary>
    private const double Unknown = 1e8;

    /// <summary>
    /// Fits within this deviance of the best explain the series as well. Noise that is followed bends the array, so the calmest
    /// wins.
    /// </summary>
    private const double AsGood = 2;

    /// <summary>The variances per visit that are tried, in units of the noise.</summary>
    private static readonly double[]
        LevelWanders = [0, .. Enumerable.Range(-3, 8).Select(power => Math.Pow(10, power))],
        RateWanders = [0, .. Enumerable.Range(-16, 25).Select(power => Math.Pow(10, power / 2.0))];

    /// <param name="times">When each value was taken, rising.</param>
    /// <param name="values">The series.</param>
    /// <param name="noiseVariance">The variance of each value's error.</param>
    public static double[] Smooth(double[] times, IReadOnlyList<double> values, double noiseVariance)
    {
        double sigma = Math.Sqrt(noiseVariance);
        if (values.Count < Shortest || !(sigma > 1e-5 * values.Max(Math.Abs)))
        {
            return [.. values];
        }

        double interval = (times[^1] - times[0]) / (times.Length - 1);
        double[] gaps = [.. times.Select((time, j) => j == 0 ? 0 : (time - times[j - 1]) / interval)];
        double[] scaled = [.. values.Select(v => v / sigma)];
        var tried = (from level in LevelWanders
                     from rate in RateWanders
                     let updates = Filter(gaps, scaled, level, rate)
                     select (Level: level, Rate: rate, Deviance: Deviance(updates), Agility: updates[^1].LevelGain)).ToArray();
        double least = tried.Min(model => model.Deviance);
        var chosen = tried.Where(model => model.Deviance <= least + AsGood).MinBy(model => model.Agility);
        Update[] best = Filter(gaps, scaled, chosen.Level, chosen.Rate);

        // Backwards, each surprise is shared out between the noise of its own visit and the states before it.
        var smooth = new double[scaled.Length];
        double levelPull = 0, ratePull = 0;
        for (int j = scaled.Length - 1; j >= 0; j--)
        {
            double noise = (best[j].Surprise / best[j].Variance) - (best[j].LevelGain * levelPull) - (best[j].RateGain * ratePull);
            smooth[j] = (scaled[j] - noise) * sigma;
            levelPull += noise;
            ratePull += gaps[j] * levelPull;
        }

        return smooth;
    }

    /// <summary>Minus twice the log-likelihood. The first two values only fix the level and the rate.</summary>
    private static double Deviance(Update[] updates) =>
        updates.Skip(2).Sum(u => Math.Log(u.Variance) + (u.Surprise * u.Surprise / u.Variance));

    /// <summary>The Kalman filter for a noise variance of 1.</summary>
    private static Update[] Filter(double[] gaps, double[] values, double levelWander, double rateWander)
    {
        var updates = new Update[values.Length];
        double level = values[0], rate = 0, levelVariance = Unknown, covariance = 0, rateVariance = Unknown;
        for (int j = 0; j < values.Length; j++)
        {
            double gap = gaps[j];
            level += gap * rate;
            levelVariance += gap * ((2 * covariance) + (gap * rateVariance) + levelWander + (rateWander * gap * gap / 3));
            covariance += gap * (rateVariance + (rateWander * gap / 2));
            rateVariance += gap * rateWander;

            double variance = levelVariance + 1;
            Update update = updates[j] = new(values[j] - level, variance, levelVariance / variance, covariance / variance);
            level += update.LevelGain * update.Surprise;
            rate += update.RateGain * update.Surprise;
            rateVariance -= update.RateGain * covariance;
            (levelVariance, covariance) = (update.LevelGain, update.RateGain);
        }

        return updates;
    }

    private readonly record struct Update(double Surprise, double Variance, double LevelGain, double RateGain);
}
