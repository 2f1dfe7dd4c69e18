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

    /// <summary>No step turns a wave by more than this many radians.</summary>
    private const double LongestStep = 30;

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

    /// <summary>The way that a path's direction moves with one of its angles. Held in the array's plane, it has only the first.</summary>
    public static Point3 Turn(Observation data, FittedPath path, int angle) =>
        !path.IsHeldInPlane ? data.Frame.Turn(path.Source.Direction, angle)
        : angle == 0 ? data.Frame.Axes[2].Cross(path.Source.Direction)
        : default;

    /// <summary>A path's source after a step in its parameters.</summary>
    public static Source Moved(Observation data, FittedPath path, ReadOnlySpan<double> step)
    {
        Point3 direction = path.Source.Direction;
        for (int angle = 0; angle < data.Frame.Angles; angle++)
        {
            direction += Turn(data, path, angle) * step[FirstAngle + angle];
        }

        return new(
            path.IsHeldInPlane ? data.Frame.InPlane(direction) : data.Frame.Complete(direction),
            Math.Clamp(path.Source.Curvature + step[Curvature], -data.MostCurvature, data.MostCurvature),
            path.Source.Length + step[Length]);
    }

    /// <summary>A gain after a step in one path's parameters.</summary>
    public static Complex Moved(Complex gain, ReadOnlySpan<double> step) => gain * Complex.FromPolarCoordinates(
        Math.Min(Math.Clamp(1 + step[LogGain], 1 / MostGainStep, MostGainStep), LargestGain / gain.Magnitude), step[Phase]);

    /// <summary>
    /// Holds back steps in parameters that the data hardly determines, to about the distance over which the equations hold.
    /// </summary>
    public void AddTrustRegion()
    {
        for (int p = 0; p < Size; p++)
        {
            Matrix[(p * Size) + p] += TrustWeight * Math.Pow(RadiansPerUnit(p), 2);
        }
    }

    /// <summary>Whether a step stays where the equations could hold. Rounding in a singular system can give one of any size.</summary>
    public bool IsWithinReach(double[] step) => Enumerable.Range(0, Size).All(p => Math.Abs(step[p]) * RadiansPerUnit(p) <= LongestStep);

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

    /// <summary>Roughly the phase by which a unit of a parameter turns the wave, at the edge of the band or over the array.</summary>
    private double RadiansPerUnit(int parameter) => (parameter % each) switch
    {
        LogGain or Phase => 1,
        Length => fit.Data.Band.Width / 4,
        Curvature => Math.Max(fit.Data.Aperture, fit.Data.Band.Carrier * fit.Data.Aperture * fit.Data.Aperture / 100),
        _ => Math.Max(1, fit.Data.Band.Carrier * fit.Data.Aperture / 20),
    };
}
