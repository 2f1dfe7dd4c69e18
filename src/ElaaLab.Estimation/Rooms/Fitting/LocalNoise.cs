namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// The noise that a path meets, over what the <see cref="NoiseModel"/> expects. That takes the elements to be independent, but clusters
/// of diffuse multipath, close elements and errors of the model all put more of it in the path's own direction.
/// </summary>
internal static class LocalNoise
{
    /// <summary>An excess of this many standard errors is real.</summary>
    private const double Significant = 3;

    /// <summary>With fewer paths than this, their median says more of what the fit still lacks than of the room.</summary>
    private const int FewestPaths = 6;

    /// <summary>The fit with its <see cref="RoomProblem.Dispersion"/> set by the clutter that two thirds of its paths meet.</summary>
    public static RoomFit WithDispersionLearnt(RoomFit fit)
    {
        double usual = fit.Paths.Length < FewestPaths
            ? 1
            : fit.Room.Indices.Select(l => Clutter(fit, l)).Order().ElementAt(fit.Paths.Length / 3);
        double dispersion = Math.Max(fit.Problem.Paths.Oversampling, usual);
        return dispersion == fit.Problem.Dispersion ? fit : new(fit.Problem with { Dispersion = dispersion }, fit.Room, fit.Noise);
    }

    /// <summary>The factor for error bars. The variance of Student's t allows for the few modes from which it is read.</summary>
    public static double Inflation(RoomFit fit, int path) =>
        Modes(fit, path) is (var power, > 2 and var count) ? Math.Max(1, power / (count - 2)) : 1;

    /// <summary>The factor for the threshold of detection, which chance alone must not raise.</summary>
    public static double Clutter(RoomFit fit, int path) =>
        Modes(fit, path) is (var power, > 2 and var count) && power > count + (Significant * Math.Sqrt(2 * count)) ? power / count : 1;

    /// <summary>The share of a path's power by which it strays smoothly from its wave, beyond what the noise gives.</summary>
    public static double StrayShare(RoomFit fit, int path)
    {
        var measured = MeasuredAmplitude.Of(fit, path);
        (double power, int count) = Modes(fit, path);
        return (power - count) / 2 / (measured.Expected.Power() * fit.Paths[path].Mask.Visible).Dot(measured.Weight);
    }

    private static (double Power, int Count) Modes(RoomFit fit, int path)
    {
        var measured = MeasuredAmplitude.Of(fit, path);
        ComplexVector model = measured.Expected * fit.Paths[path].Mask.Visible;
        RealVector weights = (model.Power() * measured.Weight * 0.5).Sqrt();
        ComplexVector errors = model.ConjugateTimes(measured.Value - model) * (measured.Weight / weights.Max(1e-150));
        return ModelError.ResidualModes(fit.Data, weights, errors, fit.Paths[path].Taper.Length);
    }
}
