using ElaaLab.Estimation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ElaaLab.Priors;

/// <summary>The log-likelihood of a set of patterns as a function of the prior.</summary>
internal sealed record Likelihood(IReadOnlyList<Pattern> Patterns, Parameterisation Parameters, CancellationToken Cancellation = default)
{
    private const int MostIterations = 200;

    /// <summary>The log-likelihood in nats, and its gradient.</summary>
    public (double Value, double[] Gradient) At(double[] vector)
    {
        Cancellation.ThrowIfCancellationRequested();
        IsingPrior prior = Parameters.Decode(vector);
        double value = 0;
        var gradient = new double[vector.Length];
        foreach (var alike in Patterns.GroupBy(pattern => (pattern.Graph, Kind: Parameters.KindOf(pattern))))
        {
            var model = IIsingModel.For(alike.Key.Graph, alike.First().CouplingsIn(prior));
            var score = new Score(alike.Key.Graph);
            var evidence = new Evidence[score.Visibility.Length];
            foreach (Pattern pattern in alike)
            {
                value += pattern.Weigh(prior, evidence) + model.LogLikelihood(evidence, pattern.Visible, score);
                Parameters.Add(gradient, pattern, score, pattern.VarianceSlopes(prior, score.Visibility));
            }
        }

        return (value, gradient);
    }

    /// <summary>The same with the penalties.</summary>
    public (double Value, double[] Gradient) Penalised(double[] vector)
    {
        var (value, gradient) = At(vector);
        double[] centres = Parameters.Centres(), widths = Parameters.Widths();
        for (int i = 0; i < vector.Length; i++)
        {
            double distance = (vector[i] - centres[i]) / widths[i];
            value -= distance * distance / 2;
            gradient[i] -= distance / widths[i];
        }

        return (value, gradient);
    }

    /// <summary>The maximum of the penalised likelihood nearest to a start.</summary>
    public double[] Maximise(IsingPrior start)
    {
        // Far below the noise the likelihood is flat in a variance's logarithm, so the visible variance is approached from above.
        bool amplitudes = Patterns.Any(pattern => pattern is AmplitudePattern);
        start = amplitudes ? start with { VisibleVariance = Math.Max(start.VisibleVariance, 0.01) } : start;

        // The search runs in rough standard errors, so that its first step has a sensible size and one tolerance suits every entry.
        double[] origin = Parameters.Encode(start), best = origin;
        double unit = 1 / Math.Sqrt(1 + Patterns.Sum(pattern => pattern.Visible.Length)), highest = double.NegativeInfinity;
        double[] units = [.. Parameters.Widths()
            .Select((width, i) => Math.Min(width, Parameters.IsDeparture(i) ? 1 / Math.Sqrt(1 + Patterns.Count) : unit))];
        var (baseline, slopes) = Penalised(origin);
        double steepness = Math.Max(1, Math.Sqrt(slopes.Zip(units, (slope, size) => slope * slope * size * size).Sum()));

        (double, Vector<double>) Cost(Vector<double> steps)
        {
            double[] vector = [.. origin.Select((value, i) => value + (steps[i] * units[i]))];
            var (value, gradient) = Penalised(vector);
            (highest, best) = value > highest ? (value, vector) : (highest, best);
            return ((baseline - value) / steepness, CreateVector.Dense(vector.Length, i => -gradient[i] * units[i] / steepness));
        }

        try
        {
            new LimitedMemoryBfgsMinimizer(1e-4 / steepness, 1e-4, 1e-12, memory: 12, MostIterations)
                .FindMinimum(ObjectiveFunction.Gradient(Cost), CreateVector.Dense<double>(origin.Length));
        }
        catch (OptimizationException)
        {
            // The line search gives up once rounding hides any further gain. The best point so far is then the answer.
        }

        return best;
    }
}
