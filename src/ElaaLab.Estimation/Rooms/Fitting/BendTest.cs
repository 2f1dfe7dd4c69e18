namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// Decides whether a line array is bent. A sag adds the same curvature to every wave, which only the ties of the mirror paths expose.
/// The odds are the Savage-Dickey ratio: the prior's density at no bend over the posterior's.
/// </summary>
internal sealed class BendTest
{
    /// <summary>The odds of each mode before the data is seen.</summary>
    private const double PriorOdds = 0.3;

    /// <summary>The posterior under the other answer about the sag, and its probability.</summary>
    private readonly (RoomPosterior Posterior, double Probability) rival;
    private readonly bool isBent;

    /// <param name="free">The posterior with the bend free.</param>
    public BendTest(RoomPosterior free)
    {
        (Posterior, rival) = (free, (free, 0));
        double[] precisions = free.Unknowns.PriorPrecisions();
        for (int p = free.Unknowns.Count - 1; p >= free.Unknowns.FirstBend; p--)
        {
            (double mean, double variance) = (Posterior.Step.Mean[p], Posterior.Step.Covariance[p][p]);
            double odds = PriorOdds * Math.Exp(mean * mean / variance / 2) * Math.Sqrt(variance * precisions[p]);
            RoomPosterior without = Posterior with { Step = Posterior.Step.Given(p, 0) };
            (Posterior, rival) = odds > 1 ? (Posterior, (without, 1 / (1 + odds))) : (without, (Posterior, odds / (1 + odds)));
            isBent |= odds > 1;
        }
    }

    /// <summary>The posterior with the modes that are more likely there than not.</summary>
    public RoomPosterior Posterior { get; }

    /// <summary>The bend, or null if the array is more likely straight.</summary>
    public RailBend? Bend()
    {
        (RoomProblem problem, int first, Gaussian step) = (Posterior.Fit.Problem, Posterior.Unknowns.FirstBend, Posterior.Step);
        if (!isBent)
        {
            return null;
        }

        Observation data = problem.Data;
        int[] order = [.. Enumerable.Range(0, data.Elements).OrderBy(n => data.Offsets[n].Dot(data.Frame.Axes[0]))];
        (int, double)[] sag = [.. problem.BendModes.Select((mode, i) =>
            (first + i, mode[order[order.Length / 2]] - ((mode[order[0]] + mode[order[^1]]) / 2)))];
        Point3 Offset(int n) => data.Frame.Axes[2] * problem.BendModes.Select((mode, i) => mode[n] * step.Mean[first + i]).Sum();
        return new(
            [.. Enumerable.Range(0, data.Elements).Select(Offset)],
            sag.Sum(term => term.Item2 * step.Mean[term.Item1]),
            Math.Sqrt(step.VarianceOf(sag)));
    }

    /// <summary>A path's position covariance, with the spread between the two answers added by the odds of the one not taken.</summary>
    public double[] PositionCovariance(int path)
    {
        Point3 gap = (Posterior.Path(path).ApparentPosition - rival.Posterior.Path(path).ApparentPosition) * Math.Sqrt(rival.Probability);
        return Covariances.WithSpread(Posterior.PositionCovariance(path), gap);
    }
}
