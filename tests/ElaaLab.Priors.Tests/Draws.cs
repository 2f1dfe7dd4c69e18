using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Simulation;

namespace ElaaLab.Priors.Tests;

/// <summary>Patterns from the simulator's sampler, which other tests hold to an enumeration of all patterns.</summary>
internal sealed record Draws(IReadOnlyList<Pattern> Patterns, double? Spacing = 0.005) : IPatternSource
{
    public string Name => "draws";

    public bool UsesEstimator => false;

    public static bool[][] States(ArrayGeometry array, int count, double beta, double gamma, int seed) =>
        [.. Enumerable.Range(0, count).Select(
            i => new IsingDraw { Beta = beta, Gamma = gamma }.Draw(array.Neighbours, new KeyedRandom("test", seed, i)))];

    public static Draws Of(ArrayGeometry array, IEnumerable<bool[]> states) =>
        new([.. states.Select((mask, i) => new MaskPattern(array.Neighbours, [.. mask.Select(visible => (bool?)visible)]) { Scene = i })]);

    public static Draws Masks(ArrayGeometry array, int count, double beta, double gamma, int seed = 1) =>
        Of(array, States(array, count, beta, gamma, seed));

    /// <summary>The same patterns as noisy amplitudes.</summary>
    public Draws Measured(double blockedVariance, double visibleVariance, double noiseVariance)
    {
        var random = new KeyedRandom("amplitudes");
        Complex Value(bool visible) =>
            (visible ? 1 + random.Gaussian(visibleVariance) : random.Gaussian(blockedVariance)) + random.Gaussian(noiseVariance);
        Amplitude[] Amplitudes(Pattern pattern) => [.. pattern.Visible.Select(visible => new Amplitude(Value(visible), noiseVariance))];
        return new([.. Patterns.Select(p => new AmplitudePattern(p.Graph, Amplitudes(p)) { Scene = p.Scene })]);
    }

    public PriorFit Fit(PriorFitOptions? options = null) => new FitProcedure(options ?? new()).Fit([this]);

    public (IReadOnlyList<Pattern> Patterns, IReadOnlyList<string> Warnings) Read(IsingPrior prior, CancellationToken cancellation) =>
        (Patterns, []);
}
