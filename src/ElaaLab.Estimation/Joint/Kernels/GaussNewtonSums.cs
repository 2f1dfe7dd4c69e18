using System.Numerics;
using static ElaaLab.Estimation.Joint.Fitting.NormalEquations;
using Lanes = System.Numerics.Vector<double>;

namespace ElaaLab.Estimation.Joint.Kernels;

/// <summary>Sums Re(J^H C^-1 J) and Re(J^H C^-1 r) over the elements, for the Jacobian J of all paths and the residual r.</summary>
internal sealed class GaussNewtonSums(Fit fit)
{
    private readonly int each = ParametersOfPath(fit.Data), size = ParametersOfPath(fit.Data) * fit.Paths.Length;

    /// <summary>The matrix and then the gradient, summed over a range of blocks.</summary>
    public double[] Over(int first, int end)
    {
        var system = new ElementSystem(fit, withSlopes: true);
        var derivatives = new Derivative[size];
        var expected = new ComplexLanes[fit.Paths.Length];
        using var scratch = new Scratch<Lanes>((size + 1) * size);
        Span<Lanes> sums = scratch.Span;
        sums.Clear();
        for (int block = first; block < end; block++)
        {
            system.Load(block);
            for (int l = 0; l < expected.Length; l++)
            {
                expected[l] = system.Score[l].ScaleAdd(system.Variances[l], system.Means[l]);
                Differentiate(fit.Paths[l], block, derivatives.AsSpan(l * each, each));
                AddGradient(system, l, expected[l], derivatives, sums[(size * size)..]);
                for (int m = 0; m <= l; m++)
                {
                    AddPair(system, l, m, expected, derivatives, sums);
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

    private void Differentiate(FittedPath path, int block, Span<Derivative> derivatives)
    {
        (Observation data, Wave wave) = (fit.Data, path.Wave);
        Lanes farther = wave.Excess.Blocks[block], spreading = wave.Spreading.Blocks[block];
        double curvature = wave.Source.Curvature, carrier = data.Band.Carrier;
        derivatives[LogGain] = new(new(Lanes.One, Lanes.Zero), Lanes.Zero);
        derivatives[Phase] = new(new(Lanes.Zero, Lanes.One), Lanes.Zero);
        derivatives[Length] = new(default, Lanes.One);

        Lanes excess = (data.SquaredOffsets.Blocks[block] - (farther * farther)) * spreading * 0.5;
        derivatives[Curvature] = new(new(-((excess * curvature) + farther) * spreading, excess * -carrier), excess);
        for (int angle = 0; FirstAngle + angle < each; angle++)
        {
            excess = -Wavefront.Along(data, block, Turn(data, path, angle)) * spreading;
            derivatives[FirstAngle + angle] = new(new(excess * -curvature * spreading, excess * -carrier), excess);
        }
    }

    private void AddGradient(ElementSystem system, int l, ComplexLanes expected, Derivative[] derivatives, Span<Lanes> gradient)
    {
        ComplexLanes byAmplitude = system.Means[l].InnerProduct(system.Score[l]);
        Lanes byDelay = expected.Dot(system.Score[fit.Paths.Length + l]);
        for (int p = l * each; p < (l + 1) * each; p++)
        {
            gradient[p] += derivatives[p].LogAmplitude.Dot(byAmplitude) + (derivatives[p].Delay * byDelay);
        }
    }

    /// <summary>
    /// A change of amplitude moves only the mean, while a change of delay moves all that the element receives of the path.
    /// </summary>
    private void AddPair(ElementSystem system, int l, int m, ComplexLanes[] expected, Derivative[] derivatives, Span<Lanes> matrix)
    {
        int slopes = fit.Paths.Length;
        ComplexLanes amplitudes = system.Means[l].InnerProduct(system[l, m] * system.Means[m]);
        ComplexLanes amplitudeAndDelay = system.Means[l].InnerProduct(system[l, slopes + m] * expected[m]);
        ComplexLanes delayAndAmplitude = expected[l].InnerProduct(system[slopes + l, m] * system.Means[m]);
        Lanes delays = expected[l].Dot(system[slopes + l, slopes + m] * expected[m]);
        for (int p = l * each; p < (l + 1) * each; p++)
        {
            Derivative left = derivatives[p];
            ComplexLanes onAmplitude = delayAndAmplitude.ScaleAdd(left.Delay, left.LogAmplitude.InnerProduct(amplitudes)).Conjugate;
            Lanes onDelay = left.LogAmplitude.Dot(amplitudeAndDelay) + (left.Delay * delays);
            Span<Lanes> row = matrix.Slice((p * size) + (m * each), Math.Min(each, p + 1 - (m * each)));
            Span<Derivative> right = derivatives.AsSpan(m * each, row.Length);
            for (int q = 0; q < row.Length; q++)
            {
                row[q] += Vector.MultiplyAddEstimate(onDelay, right[q].Delay, onAmplitude.Dot(right[q].LogAmplitude));
            }
        }
    }

    /// <summary>How one parameter changes a path at a block of elements.</summary>
    private readonly record struct Derivative(ComplexLanes LogAmplitude, Lanes Delay);
}
