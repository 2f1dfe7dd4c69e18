using CsCheck;
using ElaaLab.Estimation;

namespace ElaaLab.Priors.Tests;

public class ConversionTests
{
    [Fact]
    public void A_converted_prior_is_what_a_fit_to_every_third_element_gives()
    {
        var coarse = ArrayGeometry.Line(200, 0.015);
        var thinned = Draws.States(ArrayGeometry.Line(600, 0.005), 300, -1.5, -0.05, seed: 1)
            .Select(mask => mask.Where((_, n) => n % 3 == 0).ToArray());

        IsingCouplings fitted = Draws.Of(coarse, thinned).Fit().Prior.Couplings;
        IsingPrior converted = (IsingPrior.Default with { Spacing = 0.005 }).For(coarse);

        Assert.Equal(fitted.Beta, converted.Couplings.Beta, 0.03);
        Assert.Equal(fitted.Gamma, converted.Couplings.Gamma, 0.015);
        Assert.Equal(0.015, converted.Spacing!.Value, 1e-12);
    }

    [Fact]
    public void Converting_keeps_the_blocked_share_and_converting_back_restores_the_prior() =>
        Gen.Select(Gen.Double[-4, -0.3], Gen.Double[-0.5, 0.5], Gen.Double[0.1, 5]).Sample((beta, gamma, ratio) =>
        {
            IsingPrior there = new IsingPrior { Couplings = new(beta, gamma), Spacing = 1 }.For(ArrayGeometry.Line(4, ratio));
            IsingCouplings back = there.For(ArrayGeometry.Line(4, 1)).Couplings;

            Assert.Equal(
                ShadowProcess.Of(beta, gamma).BlockedShare, ShadowProcess.Of(there.Couplings.Beta, there.Couplings.Gamma).BlockedShare,
                1e-9);
            Assert.Equal(beta, back.Beta, 1e-6);
            Assert.Equal(gamma, back.Gamma, 1e-6);
        }, seed: "0000000000000", iter: 200, threads: 1);

    [Theory]
    [InlineData(-50, -50, 1e3)]
    [InlineData(-50, 0, 1e-3)]
    [InlineData(-1e-12, 50, 1e-3)]
    [InlineData(-0.1, -0.5, 1e4)]
    public void Extreme_priors_and_spacings_stay_finite(double beta, double gamma, double ratio)
    {
        IsingCouplings converted = new IsingPrior { Couplings = new(beta, gamma), Spacing = 1 }
            .For(ArrayGeometry.Line(4, ratio)).Couplings;

        Assert.True(double.IsFinite(converted.Beta) && double.IsFinite(converted.Gamma), converted.ToString());
    }

    [Fact]
    public void A_prior_without_a_spacing_or_without_clustering_is_left_alone()
    {
        Assert.Equal(IsingPrior.Default.Couplings, IsingPrior.Default.For(ArrayGeometry.Line(4, 1)).Couplings);
        Assert.Equal(new(0, -1), new IsingPrior { Couplings = new(0, -1), Spacing = 0.1 }.For(ArrayGeometry.Line(4, 1)).Couplings);
    }

    [Theory]
    [InlineData(4, 1, "3 values of gamma")]
    [InlineData(3, 2, "spacing")]
    public void Values_per_element_are_refused_on_another_array(int elements, double spacing, string cause)
    {
        var prior = new IsingPrior { Couplings = new(-1, 0) { ElementGamma = [0, 1, 2] }, Spacing = 1 };

        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => prior.For(ArrayGeometry.Line(elements, spacing))).Message,
            StringComparison.Ordinal);
    }
}
