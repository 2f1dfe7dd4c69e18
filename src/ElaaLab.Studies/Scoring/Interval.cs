using MathNet.Numerics.Distributions;

namespace ElaaLab.Studies.Scoring;

/// <summary>A figure with its 95 % confidence interval. NaN stands for what the trials cannot tell.</summary>
internal readonly record struct Interval(double Value, double Low, double High)
{
    /// <summary>
    /// The mean of something that is never negative, from each trial's sum and count. A trial's paths share its noise, so the
    /// trials are the independent units. Student's interval is taken on the logarithm, which suits the skew of squared errors.
    /// </summary>
    public static Interval OfMean(IEnumerable<(double Sum, int Count)> trials)
    {
        (double Sum, int Count)[] counted = [.. trials.Where(trial => trial.Count > 0)];
        double total = counted.Sum(trial => trial.Sum), mean = total / counted.Sum(trial => (double)trial.Count);
        int n = counted.Length;
        if (n < 2 || total == 0)
        {
            return n < 2 ? new(mean, double.NaN, double.NaN) : default;
        }

        double scatter = counted.Sum(trial => Math.Pow(trial.Sum - (mean * trial.Count), 2)) * n / (n - 1);
        double factor = Math.Exp(StudentT.InvCDF(0, 1, n - 1, 0.975) * Math.Sqrt(scatter) / total);
        return new(mean, mean / factor, mean * factor);
    }

    /// <summary>The share of events among chances. With no event at all, the upper end is the rule of three on the chances.</summary>
    public static Interval OfShare(IReadOnlyList<(int Events, int Chances)> trials)
    {
        Interval share = OfMean(trials.Select(trial => ((double)trial.Events, trial.Chances)));
        return share with { High = Math.Min(share.Value == 0 ? 3 / trials.Sum(trial => (double)trial.Chances) : share.High, 1) };
    }

    public Interval Root() => new(Math.Sqrt(Value), Math.Sqrt(Low), Math.Sqrt(High));
}
