using System.Numerics;
using ElaaLab.Estimation;
using ElaaLab.Methods.Waves;
using MathNet.Numerics.LinearAlgebra;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace ElaaLab.Studies.Tests.Methods;

/// <summary>
/// A small random problem, and the paper's dense matrices for it, built from Kronecker and Khatri-Rao products as printed.
/// </summary>
internal sealed class AppendixA
{
    public const int N = 5, K = 3, T = 4, L = 2;
    public const double Noise = 0.3;

    public AppendixA(int seed)
    {
        var random = new Random(seed);
        Complex[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Complex(random.NextDouble() - 0.3, random.NextDouble() - 0.5))];

        var model = new WaveModel(ArrayGeometry.Line(N, 0.05), FrequencyGrid.Even(3e9, 3.2e9, K), 3.1e9);
        Data = new(model, Draw(T * N * K));
        Paths = [.. Enumerable.Range(0, L).Select(_ =>
            new FittedPath(default, [], Draw(T * N), [.. Enumerable.Range(0, N).Select(_ => random.Next(2) == 0)])
                .With(new(random.NextDouble() - 0.5, 0, random.NextDouble(), 3 * random.NextDouble(), 1 + Draw(1)[0]), model))];
    }

    public static IsingPrior Prior { get; } = new() { BlockedVariance = 0.2, VisibleVariance = 0.01 };

    public Observation Data { get; }

    public FittedPath[] Paths { get; }

    /// <summary>The data ordered by snapshot, tone and element.</summary>
    public ComplexVector YBreve => Stack(T, K, (t, k, n) => Data.Sweep(t, n)[k]);

    /// <summary>The data ordered by tone, snapshot and element, which is both y-tilde and y-bar.</summary>
    public ComplexVector YTilde => Stack(K, T, (k, t, n) => Data.Sweep(t, n)[k]);

    public ComplexMatrix RBreve =>
        Identity(T).KroneckerProduct(KhatriRao(Columns(K, H(Paths.Select(p => p.Response))).Transpose(), Mixing));

    public ComplexMatrix RTilde => Identity(K).KroneckerProduct(KhatriRao(Columns(T, Alpha(Paths)).Transpose(), Mixing));

    public ComplexMatrix RBar => ComplexMatrix.Build.DenseOfColumnVectors(
        Paths.Select(path => Stack(K, T, (k, t, n) => path.AmplitudeAt(t, n) * path.ResponseAt(n)[k])));

    /// <summary>The transpose of g, Kronecker times the identity.</summary>
    private ComplexMatrix Mixing => ComplexMatrix.Build.DenseOfRows([Paths.Select(path => path.Wave.Gain)]).KroneckerProduct(Identity(N));

    public static ComplexMatrix Identity(int size) => ComplexMatrix.Build.DenseIdentity(size);

    public static ComplexVector H(IEnumerable<Complex[]> responses) => Stack(K, L, (k, l, n) => responses.ElementAt(l)[(n * K) + k]);

    public static ComplexVector Alpha(FittedPath[] paths) => Stack(T, L, (t, l, n) => paths[l].AmplitudeAt(t, n));

    public static ComplexVector Mean(FittedPath[] paths) => Stack(T, L, (_, l, n) => paths[l].Visible[n] ? 1 : 0);

    public static ComplexMatrix Sigma(FittedPath[] paths) => ComplexMatrix.Build.DenseOfDiagonalVector(
        Mean(paths).Map(b => (Prior.BlockedVariance * (1 - b)) + (Prior.VisibleVariance * b), Zeros.Include));

    public static ComplexVector Stack(int outer, int middle, Func<int, int, int, Complex> entry) =>
        ComplexVector.Build.Dense(outer * middle * N, i => entry(i / (middle * N), i / N % middle, i % N));

    /// <summary>Minus the log-likelihood of the data for a choice of b, with alpha integrated out.</summary>
    public double Surprise(FittedPath[] paths)
    {
        ComplexMatrix covariance = (RBreve * Sigma(paths) * RBreve.ConjugateTranspose()) + (Identity(N * K * T) * Noise);
        ComplexVector miss = YBreve - (RBreve * Mean(paths));
        var factor = covariance.Cholesky();
        return miss.ConjugateDotProduct(factor.Solve(miss)).Real + factor.DeterminantLn.Real;
    }

    private static ComplexMatrix Columns(int count, ComplexVector stacked) => ComplexMatrix.Build.DenseOfColumnMajor(N * L, count, stacked);

    private static ComplexMatrix KhatriRao(ComplexMatrix a, ComplexMatrix b) => ComplexMatrix.Build.DenseOfColumnVectors(
        Enumerable.Range(0, a.ColumnCount).Select(c =>
            a.Column(c).ToColumnMatrix().KroneckerProduct(b.Column(c).ToColumnMatrix()).Column(0)));
}
