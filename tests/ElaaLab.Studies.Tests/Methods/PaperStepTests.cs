using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Methods.Fitting;
using ElaaLab.Methods.Paper;
using ElaaLab.Methods.Waves;
using static ElaaLab.Studies.Tests.Methods.AppendixA;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace ElaaLab.Studies.Tests.Methods;

public class PaperStepTests
{
    public static TheoryData<int> Seeds => [1, 2, 3];

    [Theory, MemberData(nameof(Seeds))]
    public void The_gain_step_is_the_dense_least_squares_solution(int seed)
    {
        var paper = new AppendixA(seed);

        AssertClose(
            paper.RBar.QR().Solve(paper.YTilde), GivenAmplitudes.SolveGains(paper.Data, paper.Paths).Select(path => path.Wave.Gain));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_steering_step_is_the_dense_least_squares_solution_held_near_the_model(int seed)
    {
        var paper = new AppendixA(seed);
        var hold = ComplexMatrix.Build.DenseOfDiagonalVector(Stack(K, L, (_, l, _) => SteeringStep.Hold(paper.Data, paper.Paths[l])));
        ComplexMatrix r = paper.RTilde;

        ComplexVector dense = (r.ConjugateTransposeThisAndMultiply(r) + hold)
            .Solve(r.ConjugateTransposeThisAndMultiply(paper.YTilde) + (hold * H(paper.Paths.Select(path => path.Response))));

        AssertClose(dense, H(SteeringStep.Solve(paper.Data, paper.Paths)));
    }

    [Fact]
    public void The_steering_step_as_printed_is_singular_where_every_path_is_visible()
    {
        var paper = new AppendixA(1);
        Array.ForEach(paper.Paths, path => Array.Fill(path.Amplitude, 1));

        Assert.Equal((N * K * L, N * K), (paper.RTilde.ColumnCount, paper.RTilde.Rank()));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_amplitude_step_is_the_dense_LMMSE_estimate(int seed)
    {
        var paper = new AppendixA(seed);
        ComplexMatrix r = paper.RBreve, sigma = Sigma(paper.Paths);
        ComplexMatrix gain =
            sigma * r.ConjugateTranspose() * ((r * sigma * r.ConjugateTranspose()) + (Identity(N * K * T) * Noise)).Inverse();
        ComplexVector dense = Mean(paper.Paths) + (gain * (paper.YBreve - (r * Mean(paper.Paths))));
        double left =
            Math.Pow((paper.YBreve - (r * dense)).L2Norm(), 2) + (r * (sigma - (gain * r * sigma)) * r.ConjugateTranspose()).Trace().Real;

        var (paths, noise) = new AmplitudeStep(paper.Data, paper.Paths, Prior, Noise).Solve(paper.Paths);

        AssertClose(dense, Alpha(paths));
        Assert.Equal(left / (N * K * T), noise, 1e-9);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_visibility_step_finds_the_best_of_all_patterns_under_the_dense_likelihood(int seed)
    {
        var paper = new AppendixA(seed);
        var couplings = new IsingCouplings(-0.4, -3);
        double Cost(bool[] b) => paper.Surprise([paper.Paths[0] with { Visible = b }, paper.Paths[1]])
            + Enumerable.Range(0, N - 1).Sum(n => b[n] == b[n + 1] ? couplings.Beta : -couplings.Beta)
            + b.Sum(seen => seen ? couplings.Gamma : -couplings.Gamma);
        bool[][] patterns =
            [.. Enumerable.Range(0, 1 << N).Select(bits => Enumerable.Range(0, N).Select(n => ((bits >> n) & 1) == 1).ToArray())];

        double[] evidence = new AmplitudeStep(paper.Data, paper.Paths, Prior, Noise).EvidenceOfVisibility(paper.Paths, 0);

        Assert.Equal(patterns.MinBy(Cost), couplings.On(paper.Data.Model.Geometry.Neighbours).MostLikely([.. evidence.Select(Math.Exp)]));
        Assert.All(Enumerable.Range(0, N), n => Assert.Equal(
            paper.Surprise([paper.Paths[0] with { Visible = patterns[1 << n] }, paper.Paths[1]])
            - paper.Surprise([paper.Paths[0] with { Visible = patterns[0] }, paper.Paths[1]]), -evidence[n], 1e-8));
    }

    [Fact]
    public void The_geometry_fit_recovers_the_wave_that_made_the_steering_vector()
    {
        var paper = new AppendixA(1);
        FittedPath path = paper.Paths[0];
        Wave moved = path.Wave.MovedBy([1e-4, 0, 1e-3, 1e-4, 0, 0]);

        Wave fitted = SteeringStep.FitGeometry(paper.Data.Model, path, paper.Data.Model.Response(moved)).Wave;

        Assert.Equal(moved.Azimuth, fitted.Azimuth, 1e-6);
        Assert.Equal(moved.Curvature, fitted.Curvature, 1e-5);
        Assert.Equal(moved.Length, fitted.Length, 1e-6);
    }

    private static void AssertClose(ComplexVector expected, IEnumerable<Complex> actual) =>
        Assert.InRange((expected - ComplexVector.Build.DenseOfEnumerable(actual)).InfinityNorm(), 0, 1e-9);
}
