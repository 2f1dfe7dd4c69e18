using static System.FormattableString;

namespace ElaaLab.Priors.Fitting;

/// <summary>Fits the Ising prior and its two variances by maximum likelihood.</summary>
internal sealed class FitProcedure(PriorFitOptions options, CancellationToken cancellation = default)
{
    private const int MostRounds = 8, MeshDraws = 6;

    /// <summary>The rounds end when the couplings move by less than this share of their intervals' half-widths.</summary>
    private const double Settled = 0.2;

    /// <summary>The departures per element that cross-validation chooses from.</summary>
    private static readonly double[] Spreads = [0.01, 0.03, 0.1, 0.3, 1];

    private readonly Parameterisation common = new(options.PerPath);

    /// <summary>A fixed seed, so that a fit can be repeated.</summary>
    private readonly Random random = new(1);

    /// <summary>Where the patterns come from the estimator, it is run again with each new prior until that settles.</summary>
    /// <exception cref="InputException">The inputs hold nothing to fit, or do not suit each other or the options.</exception>
    public PriorFit Fit(IReadOnlyList<IPatternSource> sources)
    {
        double? spacing = Observations.SpacingOf(sources);
        bool iterates = sources.Any(source => source.UsesEstimator);
        IsingPrior prior = IsingPrior.Default;
        for (int round = 1; ; round++)
        {
            Observations observed = Observations.Read(sources, prior, options, cancellation);
            double[] before = common.Encode(prior);
            var (likelihood, best) = Maximise(observed.Patterns, prior);
            var uncertainty = new Uncertainty(likelihood, best);
            prior = common.Decode(best);
            bool settled = !iterates || (round > 1 && Enumerable.Range(common.BetaIndex(0), 2 * common.Kinds)
                .All(i => Math.Abs(best[i] - before[i]) <= Settled * (uncertainty.OfCoupling(i).High - best[i])));
            if (iterates)
            {
                var (beta, gamma) = prior.Couplings;
                options.Log?.Invoke(Invariant($"Round {round}: beta {beta:F3}, gamma {gamma:F3}, paths {observed.Patterns.Count}."));
            }

            if (settled || round == MostRounds)
            {
                PriorFit fit = Describe(likelihood, uncertainty, prior, spacing);
                string[] unsettled = settled
                    ? []
                    : [$"The fit had not converged after {MostRounds} rounds of the estimator. Add recordings, or raise their SNR."];
                return fit with
                {
                    Inputs = [.. sources.Select(source => source.Name)],
                    Warnings = [.. observed.Warnings, .. unsettled, .. FitWarnings.Of(fit)],
                };
            }
        }
    }

    private (Likelihood, double[]) Maximise(IReadOnlyList<Pattern> patterns, IsingPrior prior)
    {
        var (likelihood, best) = Alternate(patterns, prior);
        IsingPrior fitted = common.Decode(best);
        return AmplitudePattern.ShowSoftEdges(likelihood.Patterns.Select(pattern => pattern.Redrawn(fitted, random)))
            ? Alternate(
                [.. patterns.Select(pattern => pattern is AmplitudePattern measured ? measured with { SoftEdges = true } : pattern)], prior)
            : (likelihood, best);
    }

    /// <summary>A pseudo-likelihood conditions on the neighbours' states, so on a grid drawing them and fitting take turns.</summary>
    private (Likelihood, double[]) Alternate(IReadOnlyList<Pattern> patterns, IsingPrior prior)
    {
        bool doubtful = patterns[0].Graph.Topology == ArrayTopology.Mesh
            && patterns.Any(p => p is AmplitudePattern || p.Observed < p.Visible.Length);
        for (int draw = doubtful ? 0 : MeshDraws; ; draw++)
        {
            var likelihood = new Likelihood(patterns, common, cancellation);
            double[] best = likelihood.Maximise(prior);
            if (draw == MeshDraws)
            {
                return (likelihood, best);
            }

            prior = common.Decode(best);
            patterns = [.. patterns.Select(pattern => pattern.Redrawn(prior, random))];
        }
    }

    private PriorFit Describe(Likelihood likelihood, Uncertainty uncertainty, IsingPrior shared, double? spacing)
    {
        var (chosen, heldOut) = Forms(likelihood).Select(form => (Form: form, HeldOut: CrossValidation.Of(form, shared)))
            .MaxBy(tried => tried.HeldOut ?? 0);
        IsingPrior prior = options.PerElement ? chosen.Parameters.Decode(chosen.Maximise(shared)) : shared;
        bool amplitudes = likelihood.Patterns.Any(pattern => pattern is AmplitudePattern);
        var kinds = Enumerable.Range(0, common.Kinds).Reverse();
        bool onGrid = likelihood.Patterns[0].Graph.Topology == ArrayTopology.Mesh;
        IsingPrior stated = prior with { Spacing = spacing, Topology = onGrid ? ArrayTopology.Mesh : ArrayTopology.Chain };
        return new(stated, [.. kinds.Select(kind => Describe(kind, likelihood.Patterns, uncertainty, prior))])
        {
            IsExact = !onGrid,
            SoftEdges = likelihood.Patterns.Any(pattern => pattern is AmplitudePattern { SoftEdges: true }),
            Scenes = likelihood.Patterns.DistinctBy(pattern => pattern.Scene).Count(),
            BlockedVariance = amplitudes ? uncertainty.OfVariance(Parameterisation.BlockedVariance) : null,
            VisibleVariance = amplitudes ? uncertainty.OfVariance(Parameterisation.VisibleVariance) : null,
            HeldOut = heldOut,
            HeldOutIndependent = CrossValidation.Of(likelihood with { Parameters = common with { Independent = true } }, shared),
            Spread = options.PerElement ? chosen.Parameters.Spread : null,
        };
    }

    private IEnumerable<Likelihood> Forms(Likelihood likelihood) => options.PerElement
        ? Spreads.Select(
            spread => likelihood with { Parameters = common with { PerElement = likelihood.Patterns[0].Graph, Spread = spread } })
        : [likelihood];

    private CouplingFit Describe(int kind, IReadOnlyList<Pattern> all, Uncertainty uncertainty, IsingPrior prior)
    {
        Pattern[] patterns = [.. all.Where(pattern => common.KindOf(pattern) == kind)];
        string paths = !options.PerPath ? "all" : kind == 1 ? "line_of_sight" : "scattered";
        if (patterns.Length == 0)
        {
            throw new InputException(
                $"The inputs hold no {paths.Replace('_', '-')} path. "
                + "Leave out --per-path, or give the masks of scattered paths with --scattered.");
        }

        int beta = common.BetaIndex(kind);
        return new(paths, RunLengths.Measured(patterns, prior, random), RunLengths.Modelled(patterns, prior, random))
        {
            Patterns = patterns.Length,
            Beta = uncertainty.OfCoupling(beta),
            Gamma = uncertainty.OfCoupling(beta + 1),
        };
    }
}
