using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace ElaaLab.Priors.Fitting;

/// <summary>Finds a smooth function's maximum with L-BFGS, which is started afresh wherever it stalls on a slope.</summary>
internal static class Maximiser
{
    private const int MostIterations = 200, MostStarts = 6;

    /// <summary>The slopes, per unit, at which a search ends, and below which it is not started again.</summary>
    private const double Flat = 1e-4, FlatEnough = 1e-2;

    /// <param name="function">Gives the value and the gradient.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="units">For each entry, a step that changes the value by about 1 near the maximum.</param>
    public static double[] Climb(Func<double[], (double Value, double[] Gradient)> function, double[] start, double[] units)
    {
        var best = (Point: start, Found: function(start));
        for (int attempt = 0; attempt < MostStarts; attempt++)
        {
            var (origin, (baseline, slopes)) = best;
            double steepness = Math.Sqrt(slopes.Zip(units, (slope, unit) => slope * slope * unit * unit).Sum());
            if (steepness < (attempt == 0 ? Flat : FlatEnough))
            {
                break;
            }

            // The library's first step is inversely proportional to the slope, so the cost is scaled to a slope of 1.
            (double, Vector<double>) Cost(Vector<double> steps)
            {
                double[] point = [.. origin.Select((value, i) => value + (steps[i] * units[i]))];
                var found = function(point);
                best = found.Value > best.Found.Value ? (point, found) : best;
                Vector<double> gradient = CreateVector.Dense(point.Length, i => -found.Gradient[i] * units[i] / steepness);
                return ((baseline - found.Value) / steepness, gradient);
            }

            try
            {
                new LimitedMemoryBfgsMinimizer(
                    Flat / steepness, parameterTolerance: 1e-4, functionProgressTolerance: 1e-12, memory: 12, MostIterations)
                    .FindMinimum(ObjectiveFunction.Gradient(Cost), CreateVector.Dense<double>(origin.Length));
            }
            catch (OptimizationException)
            {
                // The line search gives up once rounding hides any further gain. The best point so far stands.
            }
        }

        return best.Point;
    }
}
