using MathNet.Numerics.Distributions;

namespace ElaaLab.Studies;

/// <summary>A figure with its 95 % confidence interval. NaN stands for what the trials cannot tell.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct ScoreInterval(double Value, double Low, double High)
{
    /// <summary>
    /// The mean of something that is never negative, from each trial's sum and count. A trial's paths share its noise, so the
    /// trials are the independent units. Student's interval is taken on the logarithm, which suits the skew of squared errors.
    /// </summary>
    internal static ScoreInterval OfMean(IEnumerable<(double Sum, int Count)> trials)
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
    internal static ScoreInterval OfShare(IReadOnlyList<(int Events, int Chances)> trials)
    {
        ScoreInterval share = OfMean(trials.Select(trial => ((double)trial.Events, trial.Chances)));
        return share with { High = Math.Min(share.Value == 0 ? 3 / trials.Sum(trial => (double)trial.Chances) : share.High, 1) };
    }

    internal ScoreInterval Root() => new(Math.Sqrt(Value), Math.Sqrt(Low), Math.Sqrt(High));
}
