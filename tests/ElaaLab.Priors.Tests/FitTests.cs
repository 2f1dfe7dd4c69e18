using ElaaLab.Estimation;

namespace ElaaLab.Priors.Tests;

public class FitTests
{
    private static readonly ArrayGeometry Line = ArrayGeometry.Line(128, 0.005);

    [Theory]
    [InlineData(false, -1.5, -0.05)]
    [InlineData(false, -0.7, -0.3)]
    [InlineData(true, -1.2, 0.1)]
    public void Four_hundred_masks_give_beta_and_gamma(bool ring, double beta, double gamma)
    {
        PriorFit fit = Draws.Masks(ring ? ArrayGeometry.Circle(128, 0.1) : Line, 400, beta, gamma).Fit();

        Assert.Equal(beta, fit.Prior.Couplings.Beta, 0.06);
        Assert.Equal(gamma, fit.Prior.Couplings.Gamma, 0.02);
        Assert.True(fit.IsExact);
        Assert.True(fit.HeldOut > fit.HeldOutIndependent + 0.05);
        Assert.Null(fit.BlockedVariance);
        Assert.Empty(fit.Warnings);

        CouplingFit all = Assert.Single(fit.Couplings);
        Assert.Equal(all.Measured.BlockedShare, all.Modelled.BlockedShare, 0.01);
        Assert.Equal(1, all.Measured.ShadowLength!.Value / ShadowProcess.Of(beta, gamma).ShadowLength, 0.1);
    }

    [Theory]
    [InlineData(1, 64, 30, -1.2)]
    [InlineData(1, 400, 2, -0.8)]
    [InlineData(12, 12, 2, -0.25)]
    [InlineData(5, 5, 12, -0.25)]
    public void The_intervals_cover_the_truth_about_as_often_as_they_say(int rows, int columns, int masks, double beta)
    {
        var array = ArrayGeometry.Grid(rows, columns, 1, 1);
        var parameters = new Parameterisation(PerPath: false);
        var covered = Enumerable.Range(0, 100).Select(seed =>
        {
            var likelihood = new Likelihood(Draws.Masks(array, masks, beta, -0.08, seed).Patterns, parameters);
            var uncertainty = new Uncertainty(likelihood, likelihood.Maximise(IsingPrior.Default));
            return (
                Beta: uncertainty.OfCoupling(parameters.BetaIndex(0)).Contains(beta),
                Gamma: uncertainty.OfCoupling(parameters.BetaIndex(0) + 1).Contains(-0.08));
        }).ToArray();

        Assert.InRange(covered.Count(c => c.Beta), 89, 100);
        Assert.InRange(covered.Count(c => c.Gamma), 89, 100);
    }

    [Fact]
    public void Noisy_amplitudes_give_the_couplings_and_both_variances()
    {
        PriorFit fit = Draws.Masks(Line, 150, -1.0, -0.1).Measured(0.08, 0.02, noiseVariance: 0.15).Fit();

        Assert.Equal(-1.0, fit.Prior.Couplings.Beta, 0.06);
        Assert.Equal(-0.1, fit.Prior.Couplings.Gamma, 0.02);
        Assert.True(fit.BlockedVariance!.Value.Contains(0.08) && fit.BlockedVariance.Value.High < 0.1, fit.BlockedVariance.ToString());
        Assert.True(fit.VisibleVariance!.Value.Contains(0.02) && fit.VisibleVariance.Value.Low > 0.014, fit.VisibleVariance.ToString());
    }

    [Theory]
    [InlineData(-0.2, -0.5, 0.3)]
    [InlineData(-2.5, -0.01, 1e-5)]
    [InlineData(0.5, 0.3, 0.01)]
    public void The_search_finds_the_same_maximum_from_far_apart(double beta, double gamma, double noise)
    {
        var likelihood = new Likelihood(Draws.Masks(Line, 40, beta, gamma).Measured(0.05, 0.02, noise).Patterns, new(PerPath: false));

        double[] one = likelihood.Maximise(IsingPrior.Default);
        double[] other = likelihood.Maximise(new() { Couplings = new(0, 0.2), BlockedVariance = 0.2, VisibleVariance = 0.1 });

        Assert.Equal(likelihood.Penalised(one).Value, likelihood.Penalised(other).Value, 1e-3);
    }

    [Fact]
    public void Amplitudes_without_any_noise_give_what_their_masks_do()
    {
        Draws masks = Draws.Masks(Line, 10, -1.8, -0.03);

        IsingPrior fitted = masks.Measured(0.01, 0, noiseVariance: 0).Fit().Prior, labelled = masks.Fit().Prior;

        Assert.Equal(labelled.Couplings.Beta, fitted.Couplings.Beta, 1e-2);
        Assert.Equal(labelled.Couplings.Gamma, fitted.Couplings.Gamma, 1e-3);
    }

    [Fact]
    public void A_variance_hidden_by_noise_gets_an_upper_limit()
    {
        FittedValue visible = Draws.Masks(Line, 30, -1.0, -0.1).Measured(0.05, 0, noiseVariance: 0.05).Fit().VisibleVariance!.Value;

        Assert.Equal(0, visible.Low);
        Assert.InRange(visible.High, 1e-4, 5e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_grid_is_fitted_by_pseudo_likelihood(bool noisy)
    {
        Draws masks = Draws.Masks(ArrayGeometry.Grid(12, 12, 0.005, 0.005), 60, -0.3, -0.08);

        PriorFit fit = (noisy ? masks.Measured(0.05, 0.01, 0.1) : masks).Fit();

        Assert.False(fit.IsExact);
        Assert.Equal(-0.3, fit.Prior.Couplings.Beta, 0.03);
        Assert.Equal(-0.08, fit.Prior.Couplings.Gamma, 0.04);
    }

    [Fact]
    public void The_line_of_sight_and_scattered_paths_can_be_fitted_separately()
    {
        var scattered = Draws.Masks(Line, 200, -0.8, -0.05, seed: 2).Patterns.Select(pattern => pattern with { LineOfSight = false });

        IsingPrior prior = new Draws([.. Draws.Masks(Line, 200, -1.4, -0.1).Patterns, .. scattered]).Fit(new() { PerPath = true }).Prior;

        Assert.Equal(-1.4, prior.LineOfSight!.Beta, 0.1);
        Assert.Equal(-0.8, prior.Couplings.Beta, 0.1);
    }

    [Fact]
    public void Values_per_element_find_the_end_that_is_blocked_more_and_stay_flat_if_none_is()
    {
        var array = ArrayGeometry.Line(32, 0.005);
        bool[][] even = Draws.States(array, 120, -0.8, -0.2, seed: 1);
        var uneven = even.Zip(Draws.States(array, 120, -0.8, 0.2, seed: 2), (a, b) => a[..16].Concat(b[16..]).ToArray());

        PriorFit fit = Draws.Of(array, uneven).Fit(new() { PerElement = true });
        IReadOnlyList<double> flat = Draws.Of(array, even).Fit(new() { PerElement = true }).Prior.Couplings.ElementGamma!;

        Assert.Equal(-0.2, fit.Prior.Couplings.ElementGamma!.Take(14).Average(), 0.1);
        Assert.Equal(0.2, fit.Prior.Couplings.ElementGamma!.Skip(18).Average(), 0.1);
        Assert.True(fit.HeldOut > Draws.Of(array, uneven).Fit().HeldOut);
        Assert.InRange(flat.Max() - flat.Min(), 0, 0.1);
    }

    [Theory]
    [InlineData(true, 1, "no blockage")]
    [InlineData(true, 4, "no blockage")]
    [InlineData(false, 1, "every element blocked")]
    public void Data_with_only_one_state_gets_a_finite_answer_and_a_warning(bool visible, int rows, string warning)
    {
        PriorFit fit = Draws.Of(
            ArrayGeometry.Grid(rows, 64 / rows, 1, 1), Enumerable.Repeat(Enumerable.Repeat(visible, 64).ToArray(), 20)).Fit();

        Assert.InRange(fit.Prior.Couplings.Beta, -6, 0);
        Assert.InRange(fit.Prior.Couplings.Gamma * (visible ? -1 : 1), 0, 3);
        Assert.Contains(fit.Warnings, text => text.Contains(warning, StringComparison.Ordinal));
        Assert.Equal(fit.Prior.Couplings.Beta, PriorFile.Parse(fit.ToJson(), "a.json").Couplings.Beta);
    }

    [Fact]
    public void One_mask_is_fitted_without_a_held_out_likelihood()
    {
        PriorFit fit = Draws.Masks(Line, 1, -1, 0).Fit();

        Assert.Null(fit.HeldOut);
        Assert.Contains(fit.Warnings, text => text.Contains("only one scene", StringComparison.Ordinal));
    }

    [Fact]
    public void Inputs_with_different_spacings_are_refused()
    {
        Draws masks = Draws.Masks(Line, 2, -1, 0);

        var error = Assert.Throws<InputException>(() => new FitProcedure(new()).Fit([masks, masks with { Spacing = 0.01 }]));

        Assert.Contains("10 mm", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_shadow_across_a_rings_seam_is_one_run_and_a_grids_rows_are_apart()
    {
        bool[] mask = [false, false, true, true, true, false, false, true, false];
        IReadOnlyList<int> Shadows(ArrayGeometry array) =>
            RunLengths.Measured(Draws.Of(array, [mask]).Patterns, IsingPrior.Default, new()).Shadows;

        Assert.Equal([2, 2, 1], Shadows(ArrayGeometry.Line(9, 1)));
        Assert.Equal([2, 3], Shadows(ArrayGeometry.Circle(9, 1)));
        Assert.Equal([2, 1, 1, 1], Shadows(ArrayGeometry.Grid(3, 3, 1, 1)));
    }
}
