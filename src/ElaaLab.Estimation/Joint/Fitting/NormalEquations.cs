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

    private readonly Fit fit;
    private readonly int each;

    public NormalEquations(Fit fit)
    {
        this.fit = fit;
        each = ParametersOfPath(fit.Data);
        Size = each * fit.Paths.Length;
        double cost = ElementSystem.Cost(fit.Paths.Length, withSlopes: true) + (4.0 * Size * Size);
        double[][] shares = fit.Problem.Workers.Map(fit.Data.BlockCount, cost, Accumulate);
        for (int share = 1; share < shares.Length; share++)
        {
            for (int i = 0; i < shares[0].Length; i++)
            {
                shares[0][i] += shares[share][i];
            }
        }

        Matrix = shares[0][..(Size * Size)];
        Descent = shares[0][(Size * Size)..];
    }

    public int Size { get; }

    /// <summary>Row by row, in the lower triangle.</summary>
    public double[] Matrix { get; }

    /// <summary>Half the misfit's downhill gradient.</summary>
    public double[] Descent { get; }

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
    public static Complex Moved(Complex gain, ReadOnlySpan<double> step) =>
        gain * Complex.FromPolarCoordinates(Math.Min(Math.Clamp(1 + step[LogGain], 0.2, 5), LargestGain / gain.Magnitude), step[Phase]);

    /// <summary>
    /// Holds back steps in parameters that the data hardly determines, to about the distance over which the equations hold.
    /// </summary>
    public void Restrain()
    {
        Observation data = fit.Data;
        for (int p = 0; p < Size; p++)
        {
            double perUnit = (p % each) switch
            {
                LogGain or Phase => 1,
                Length => data.Band.Width / 4,
                Curvature => Math.Max(data.Aperture, data.Band.Carrier * data.Aperture * data.Aperture / 100),
                _ => Math.Max(1, data.Band.Carrier * data.Aperture / 20),
            };
            Matrix[(p * Size) + p] += 0.1 * perUnit * perUnit;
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

    private double[] Accumulate(int first, int end)
    {
        var system = new ElementSystem(fit, withSlopes: true);
        var effects = new Effect[Size];
        var expected = new ComplexLanes[fit.Paths.Length];
        using var scratch = new Scratch<Lanes>((Size + 1) * Size);
        Span<Lanes> sums = scratch.Span;
        sums.Clear();
        for (int block = first; block < end; block++)
        {
            system.Load(block);
            for (int l = 0; l < expected.Length; l++)
            {
                expected[l] = system.Pull[l].ScaleAdd(system.Variances[l], system.Means[l]);
                Differentiate(fit.Paths[l].Wave, block, effects.AsSpan(l * each, each));
                AddDescent(system, l, expected[l], effects, sums[(Size * Size)..]);
                for (int m = 0; m <= l; m++)
                {
                    AddPair(system, l, m, expected, effects, sums);
                }
            }
        }

        var totals = new double[sums.Length];
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = Vector.Sum(sums[i]);
        }

        return totals;
    }

    private void Differentiate(Wave wave, int block, Span<Effect> effects)
    {
        Observation data = fit.Data;
        ref readonly Wave.Arrival arrival = ref wave[block];
        double curvature = wave.Source.Curvature, carrier = data.Band.Carrier;
        effects[LogGain] = new(new(Lanes.One, Lanes.Zero), Lanes.Zero);
        effects[Phase] = new(new(Lanes.Zero, Lanes.One), Lanes.Zero);
        effects[Length] = new(default, Lanes.One);

        Lanes excess = (data.SquaredOffset(block) - (arrival.Excess * arrival.Excess)) * arrival.Nearness * 0.5;
        effects[Curvature] = new(new(-((excess * curvature) + arrival.Excess) * arrival.Nearness, excess * -carrier), excess);
        for (int angle = 0; FirstAngle + angle < each; angle++)
        {
            excess = -data.Along(block, data.Frame.Turn(wave.Source.Direction, angle)) * arrival.Nearness;
            effects[FirstAngle + angle] = new(new(excess * -curvature * arrival.Nearness, excess * -carrier), excess);
        }
    }

    private void AddDescent(ElementSystem system, int l, ComplexLanes expected, Effect[] effects, Span<Lanes> descent)
    {
        ComplexLanes byAmplitude = system.Means[l].Against(system.Pull[l]);
        Lanes byDelay = expected.Dot(system.Pull[fit.Paths.Length + l]);
        for (int p = l * each; p < (l + 1) * each; p++)
        {
            descent[p] += effects[p].LogAmplitude.Dot(byAmplitude) + (effects[p].Delay * byDelay);
        }
    }

    /// <summary>
    /// A change of amplitude moves only the mean, while a change of delay moves all that the element receives of the path.
    /// </summary>
    private void AddPair(ElementSystem system, int l, int m, ComplexLanes[] expected, Effect[] effects, Span<Lanes> matrix)
    {
        int slopes = fit.Paths.Length;
        ComplexLanes amplitudes = system.Means[l].Against(system[l, m] * system.Means[m]);
        ComplexLanes amplitudeAndDelay = system.Means[l].Against(system[l, slopes + m] * expected[m]);
        ComplexLanes delayAndAmplitude = expected[l].Against(system[slopes + l, m] * system.Means[m]);
        Lanes delays = expected[l].Dot(system[slopes + l, slopes + m] * expected[m]);
        for (int p = l * each; p < (l + 1) * each; p++)
        {
            Effect left = effects[p];
            ComplexLanes onAmplitude = delayAndAmplitude.ScaleAdd(left.Delay, left.LogAmplitude.Against(amplitudes)).Conjugate;
            Lanes onDelay = left.LogAmplitude.Dot(amplitudeAndDelay) + (left.Delay * delays);
            Span<Lanes> row = matrix.Slice((p * Size) + (m * each), Math.Min(each, p + 1 - (m * each)));
            Span<Effect> right = effects.AsSpan(m * each, row.Length);
            for (int q = 0; q < row.Length; q++)
            {
                row[q] += Vector.MultiplyAddEstimate(onDelay, right[q].Delay, onAmplitude.Dot(right[q].LogAmplitude));
            }
        }
    }

    /// <summary>How one parameter changes a path at a block of elements.</summary>
    private readonly record struct Effect(ComplexLanes LogAmplitude, Lanes Delay);
}
