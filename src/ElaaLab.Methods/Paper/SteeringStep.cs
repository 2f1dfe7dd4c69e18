namespace ElaaLab.Methods.Paper;

/// <summary>The h-step of Algorithm 1, and the fit of each path's geometry to its result.</summary>
internal static class SteeringStep
{
    /// <summary>
    /// How firmly a path's h is held to the spherical wave: as firmly as the data of an element that sees the path alone.
    /// Without it the step is singular, since a visible element has the same amplitudes in every snapshot.
    /// </summary>
    public static double Hold(Observation data, FittedPath path) => data.Snapshots * Vectors.Power(path.Wave.Gain);

    /// <summary>For each path, the h that minimises |y - R h|^2 + hold |h - model|^2, solved element by element.</summary>
    public static Complex[][] Solve(Observation data, FittedPath[] paths)
    {
        Observation residual = data.Less(paths);
        Complex[][] matched = [.. paths.Select(path => residual.Matched(path.Amplitude))];
        Complex[][] steering = [.. paths.Select(path => path.Response.ToArray())];
        var system = new HermitianMatrix(paths.Length);
        for (int n = 0; n < data.Elements; n++)
        {
            for (int l = 0; l < paths.Length; l++)
            {
                for (int m = l; m < paths.Length; m++)
                {
                    Complex gains = Complex.Conjugate(paths[l].Wave.Gain) * paths[m].Wave.Gain;
                    system[l, m] = gains * GivenAmplitudes.Overlap(data, paths[l], paths[m], n);
                }
            }

            for (int l = 0; l < paths.Length; l++)
            {
                system.Sweep(l, Hold(data, paths[l]));
            }

            for (int l = 0; l < paths.Length; l++)
            {
                for (int m = 0; m < paths.Length; m++)
                {
                    Complex share = -system[l, m] * Complex.Conjugate(paths[m].Wave.Gain);
                    Vectors.AddScaled(steering[l].AsSpan(n * data.Tones, data.Tones), share, matched[m].AsSpan(n * data.Tones));
                }
            }
        }

        return steering;
    }

    /// <summary>
    /// Moves a path to the spherical wave nearest to <paramref name="steering"/>, whose common factor goes into the gain.
    /// The hold keeps the two so close that one Gauss-Newton step gets there.
    /// </summary>
    public static FittedPath FitGeometry(WaveModel model, FittedPath path, Complex[] steering)
    {
        var target = new Observation(model, steering);
        FittedPath unit = path.WithGain(1) with { Amplitude = target.Unblocked() };
        Wave nearest = unit.Wave.MovedBy(GivenAmplitudes.Linearise(target, [unit]).Step(Descent.LeastDamping));
        return path.With(nearest with { Gain = nearest.Gain * path.Wave.Gain }, model);
    }
}
