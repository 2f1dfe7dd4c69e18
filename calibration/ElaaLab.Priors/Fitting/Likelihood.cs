namespace ElaaLab.Priors.Fitting;

/// <summary>The log-likelihood of a set of patterns as a function of the prior.</summary>
internal sealed record Likelihood(IReadOnlyList<Pattern> Patterns, Parameterisation Parameters, CancellationToken Cancellation = default)
{
    /// <summary>The log-likelihood in nats, and its gradient.</summary>
    public (double Value, double[] Gradient) At(double[] vector)
    {
        Cancellation.ThrowIfCancellationRequested();
        IsingPrior prior = Parameters.Decode(vector);
        double value = 0;
        var gradient = new double[vector.Length];
        foreach (var alike in Patterns.GroupBy(pattern => (pattern.Graph, Kind: Parameters.KindOf(pattern))))
        {
            var model = PatternLikelihood.For(alike.Key.Graph, alike.First().CouplingsIn(prior));
            var evidence = new double[model.Visibility.Length];
            foreach (Pattern pattern in alike)
            {
                value += pattern.Weigh(prior, evidence) + model.LogLikelihood(evidence, pattern.Visible);
                Parameters.Add(gradient, pattern, model, pattern.VarianceSlopes(prior, model.Visibility));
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
        double[] vector = Parameters.Encode(amplitudes ? start with { VisibleVariance = Math.Max(start.VisibleVariance, 0.01) } : start);

        // The search runs in rough standard errors, so that one tolerance suits every entry.
        double common = 1 / Math.Sqrt(1 + Patterns.Sum(pattern => pattern.Visible.Length)), departure = 1 / Math.Sqrt(1 + Patterns.Count);
        double[] units = [.. Parameters.Widths().Select((width, i) => Math.Min(width, Parameters.IsDeparture(i) ? departure : common))];
        return Maximiser.Climb(Penalised, vector, units);
    }
}
