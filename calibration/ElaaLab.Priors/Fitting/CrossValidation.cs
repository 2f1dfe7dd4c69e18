namespace ElaaLab.Priors.Fitting;

/// <summary>Judges a form of prior on scenes that it was not fitted to.</summary>
internal static class CrossValidation
{
    private const int Folds = 5;

    /// <summary>The held-out log-likelihood in nats per observed element, or null if there is only one scene.</summary>
    public static double? Of(Likelihood likelihood, IsingPrior start)
    {
        var scenes = likelihood.Patterns.GroupBy(pattern => pattern.Scene).ToArray();
        int folds = Math.Min(Folds, scenes.Length);

        Likelihood Part(Func<int, bool> takes) =>
            likelihood with { Patterns = [.. scenes.Where((_, i) => takes(i % folds)).SelectMany(scene => scene)] };

        return folds < 2
            ? null
            : Enumerable.Range(0, folds).Sum(fold => Part(i => i == fold).At(Part(i => i != fold).Maximise(start)).Value)
                / likelihood.Patterns.Sum(pattern => pattern.Observed);
    }
}
