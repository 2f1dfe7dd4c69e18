namespace ElaaLab.Estimation.Joint;

/// <summary>
/// Puts the paths' lengths, which an even grid gives only up to a period, in order of arrival, and names the line of sight.
/// </summary>
internal sealed class Arrivals
{
    /// <summary>A path is earlier than another if it leads by this many standard errors.</summary>
    private const double Clearly = 3;

    /// <summary>A path with less than this share of the strongest one's amplitude is not taken for the line of sight.</summary>
    private const double Weakest = 0.1;

    public Arrivals(Posterior posterior, DelayGrid grid)
    {
        FittedPath[] paths = posterior.Fit.Paths;
        double[] sizes = Array.ConvertAll(paths, path => path.Gain.Magnitude);
        int strongest = Array.IndexOf(sizes, sizes.Max());
        Shifts = new double[paths.Length];
        if (grid.IsPeriodic)
        {
            Unwrap(Array.ConvertAll(paths, path => path.Source.Length), sizes, grid.Window);
        }

        double Lead(int l) => paths[strongest].Source.Length + Shifts[strongest] - paths[l].Source.Length - Shifts[l];
        LineOfSight = strongest;
        for (int l = 0; l < paths.Length; l++)
        {
            double doubt = double.Hypot(posterior.Sigma(l, NormalEquations.Length), posterior.Sigma(strongest, NormalEquations.Length));
            if (sizes[l] >= Weakest * sizes[strongest] && Lead(l) > Math.Max(Clearly * doubt, Lead(LineOfSight)))
            {
                LineOfSight = l;
            }
        }
    }

    /// <summary>The whole periods, in metres, to add to each path's length.</summary>
    public double[] Shifts { get; }

    /// <summary>The index of the strongest path, unless another is clearly earlier.</summary>
    public int LineOfSight { get; }

    /// <summary>A channel begins with a strong path after a long silence.</summary>
    private void Unwrap(double[] lengths, double[] sizes, double period)
    {
        double Modulo(double length) => length - (period * Math.Floor(length / period));
        double SilenceBefore(int l) =>
            lengths.Where((_, other) => other != l && sizes[other] > 0.5 * sizes[l]).Select(length => Modulo(lengths[l] - length))
                .Append(period).Min();

        int first = Enumerable.Range(0, lengths.Length).MaxBy(l => sizes[l] * SilenceBefore(l));
        double start = Modulo(lengths[first] + (DelayGrid.Lead * period)) - (DelayGrid.Lead * period) - (SilenceBefore(first) / 2);
        for (int l = 0; l < lengths.Length; l++)
        {
            Shifts[l] = -period * Math.Floor((lengths[l] - start) / period);
        }
    }
}
