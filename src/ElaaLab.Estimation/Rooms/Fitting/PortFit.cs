using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>Decides whether the ports have errors, and learns their spread and the noise beside them.</summary>
internal static class PortFit
{
    /// <summary>With fewer paths than this, an error of a port cannot be told from one of a path.</summary>
    public const int FewestPaths = 3;

    /// <summary>The errors must be this many standard errors more than noise gives.</summary>
    private const double Significant = 3.5;

    /// <summary>A spread is at least a milliradian, so that its prior stays finite.</summary>
    private const double LeastVariance = 1e-6;

    /// <summary>
    /// A start for the errors of the ports, or null if the fit shows none. All paths share such an error, and it changes from one element
    /// to the next, while shadows and fringes are smooth. So the test correlates the strongest path's changes between neighbours with
    /// those of the other paths.
    /// </summary>
    public static PortErrors? Detect(RoomFit fit)
    {
        if (fit.Room.Ports is not null || fit.Paths.Length < FewestPaths)
        {
            return null;
        }

        (Observation data, Workers workers) = (fit.Data, fit.Problem.Workers);
        SweepMatrix others = fit.Problem.Less(fit.Model, fit.Fields[fit.Room.Strongest].Rays);
        SweepMatrix strongest = SweepAlgebra.Sum(data, fit.Model, -1, others);
        ComplexVector own = SweepAlgebra.InnerProduct(data, strongest, fit.Weighted);
        ComplexVector rest = SweepAlgebra.InnerProduct(data, others, fit.Weighted);
        RealVector byNoise = SweepAlgebra.InnerProduct(data, strongest, fit.Noise.Weighted(others, workers)).Real();
        double[] products = [.. fit.Problem.Paths.Scattered.Edges.Select(edge =>
            (Complex.Conjugate(own[edge.First] - own[edge.Second]) * (rest[edge.First] - rest[edge.Second])).Real
            - byNoise[edge.First] - byNoise[edge.Second])];
        double mean = products.Sum() / products.Length, scatter = Math.Sqrt(products.Sum(product => Math.Pow(product - mean, 2)));
        if (!(products.Sum() > Significant * scatter))
        {
            return null;
        }

        // The noise has absorbed the errors so far, so at first they get all the variance.
        RealVector energy = Energy(fit).Max(1e-300);
        double variance = ((own + rest).Power() / energy).Sum() / energy.Sum() / 2;
        return new(ComplexVector.Zeros(data.Elements), variance, variance);
    }

    /// <summary>
    /// The fit with its noise, and the ports' spread, learnt anew. The ports absorb some of the noise. So as in stochastic
    /// expectation-maximisation, both are learnt from a draw of the ports' posterior, with a fixed seed.
    /// </summary>
    public static RoomFit WithVariancesLearnt(RoomFit fit)
    {
        if (fit.Room.Ports is not { } ports)
        {
            return fit.WithNoiseLearnt();
        }

        var random = new Random(1);
        RealVector information = Energy(fit) * 2;
        (RealVector Draw, double Variance) Learn(RealVector values, double variance)
        {
            RealVector posterior = 1 / (information + (1 / variance));
            RealVector signs = RealVector.Of([.. fit.Data.Offsets.Select(_ => (2.0 * random.Next(2)) - 1)]);
            double meanSquare = ((values * values) + posterior).Dot(fit.Data.Present) / fit.Data.Measured.Length;
            return (posterior.Sqrt() * signs, Math.Max(LeastVariance, meanSquare));
        }

        var (amplitude, phase) = (Learn(ports.Log.Real(), ports.AmplitudeVariance), Learn(ports.Log.Imaginary(), ports.PhaseVariance));
        SweepMatrix drawn = SweepAlgebra.Sum(fit.Data, fit.Residual, ComplexVector.Of(amplitude.Draw, phase.Draw), fit.Model);
        Room room = fit.Room with { Ports = new(ports.Log, amplitude.Variance, phase.Variance) };
        return new(fit.Problem, room, new NoiseModel(fit.Data, drawn));
    }

    /// <summary>m^H C^-1 m at each element.</summary>
    private static RealVector Energy(RoomFit fit) =>
        SweepAlgebra.InnerProduct(fit.Data, fit.Model, fit.Noise.Weighted(fit.Model, fit.Problem.Workers)).Real();
}
