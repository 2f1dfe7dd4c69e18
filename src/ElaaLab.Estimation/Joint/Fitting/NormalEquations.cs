using System.Numerics;

namespace ElaaLab.Estimation.Joint.Fitting;

/// <summary>
/// The Gauss-Newton equations for all paths' gains and geometries, with the variances and shadows held. Twice the matrix
/// is the Fisher information, and so the source of the error bars.
/// </summary>
internal sealed class NormalEquations
{
    /// <summary>The order of one path's parameters. One or two angles come last.</summary>
    public const int LogGain = 0, Phase = 1, Length = 2, Curvature = 3, FirstAngle = 4;

    /// <summary>Two coinciding paths could cancel at any size, until rounding decided the cost. The data's is 1.</summary>
    private const double LargestGain = 100;

    /// <summary>One step changes a gain by at most this factor.</summary>
    private const double MostGainStep = 5;

    /// <summary>The misfit, in nats, that a step of one unit of the trust region adds. It matters only where the data says less.</summary>
    private const double TrustWeight = 0.1;

    private readonly Fit fit;
    private readonly int each;

    public NormalEquations(Fit fit)
    {
        this.fit = fit;
        each = ParametersOfPath(fit.Data);
        Size = each * fit.Paths.Length;
        double cost = ElementSystem.Cost(fit.Paths.Length, withSlopes: true) + (4.0 * Size * Size);
        double[][] shares = fit.Problem.Workers.Map(fit.Data.BlockCount, cost, new GaussNewtonSums(fit).Over);
        for (int share = 1; share < shares.Length; share++)
        {
            for (int i = 0; i < shares[0].Length; i++)
            {
                shares[0][i] += shares[share][i];
            }
        }

        Matrix = shares[0][..(Size * Size)];
        Gradient = shares[0][(Size * Size)..];
    }

    public int Size { get; }

    /// <summary>Re(J^H C^-1 J), row by row, in the lower triangle.</summary>
    public double[] Matrix { get; }

    /// <summary>Re(J^H C^-1 r): half the gradient of the log-likelihood.</summary>
    public double[] Gradient { get; }

    public static int ParametersOfPath(Observation data) => FirstAngle + data.Frame.Angles;

    /// <summary>A source after a step in one path's parameters.</summary>
    public static Source Moved(Observation data, Source source, ReadOnlySpan<double> step)
    {
        Point3 direction = source.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            direction += data.Frame.Turn(source.Direction, angle) * step[FirstAngle + angle];
        }

        return new(data.Frame.Complete(direction), source.Curvature + step[Curvature], source.Length + step[Length]);
    }

    /// <summary>A gain after a step in one path's parameters.</summary>
    public static Complex Moved(Complex gain, ReadOnlySpan<double> step) => gain * Complex.FromPolarCoordinates(
        Math.Min(Math.Clamp(1 + step[LogGain], 1 / MostGainStep, MostGainStep), LargestGain / gain.Magnitude), step[Phase]);

    /// <summary>
    /// Holds back steps in parameters that the data hardly determines, to about the distance over which the equations hold.
    /// </summary>
    public void AddTrustRegion()
    {
        Observation data = fit.Data;
        for (int p = 0; p < Size; p++)
        {
            // Each unit turns the phase by about a radian at the edge of the band, or in the mean over the array.
            double perUnit = (p % each) switch
            {
                LogGain or Phase => 1,
                Length => data.Band.Width / 4,
                Curvature => Math.Max(data.Aperture, data.Band.Carrier * data.Aperture * data.Aperture / 100),
                _ => Math.Max(1, data.Band.Carrier * data.Aperture / 20),
            };
            Matrix[(p * Size) + p] += TrustWeight * perUnit * perUnit;
        }
    }

    /// <summary>
    /// Leaves in place each path whose step would change the misfit by less than so much, which saves a pass over the data.
    /// </summary>
    public void DropNegligible(double[] step, double least)
    {
        for (int first = 0; first < Size; first += each)
        {
            double change = 0;
            for (int p = first; p < first + each; p++)
            {
                double withEarlier = Cholesky.Dot(Matrix.AsSpan((p * Size) + first, p - first), step.AsSpan(first));
                change += step[p] * ((2 * withEarlier) + (Matrix[(p * Size) + p] * step[p]));
            }

            if (change < least)
            {
                step.AsSpan(first, each).Clear();
            }
        }
    }
}
