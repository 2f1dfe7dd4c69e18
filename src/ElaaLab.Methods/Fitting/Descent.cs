namespace ElaaLab.Methods.Fitting;

/// <summary>Paths, and the sum of squares that they leave.</summary>
internal sealed record Fit(FittedPath[] Paths, double Cost);

/// <summary>Damped Gauss-Newton steps on all waves at once.</summary>
internal static class Descent
{
    public const double LeastDamping = 1e-9;

    private const int MostSteps = 40;

    /// <summary>A step that promises less than this share of one sample's residual power is not taken.</summary>
    private const double Negligible = 1e-3;

    public static Fit Minimise(
        Observation data, FittedPath[] paths, Func<Observation, FittedPath[], NormalEquations> linearise, CancellationToken cancellation)
    {
        NormalEquations here = linearise(data, paths);
        double damping = 1e-4;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] step = here.Step(damping);
            if (!(step.Zip(here.Gradient, (s, slope) => s * slope).Sum() > Negligible * here.Cost / data.Count))
            {
                break;
            }

            FittedPath[] moved = [.. paths.Select((path, l) => path.With(path.Wave.MovedBy(step.AsSpan(l * Wave.Unknowns)), data.Model))];
            NormalEquations there = linearise(data, moved);
            if (there.Cost < here.Cost)
            {
                (paths, here) = (moved, there);
                damping = Math.Max(damping / 10, LeastDamping);
            }
            else
            {
                damping *= 30;
            }
        }

        return new(paths, here.Cost);
    }
}
