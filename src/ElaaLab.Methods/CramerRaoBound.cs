using ElaaLab.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace ElaaLab.Methods;

/// <summary>
/// One path's Cramer-Rao bound, for someone who is told which elements are blocked, with leakage as Gaussian interference.
/// </summary>
public sealed class CramerRaoBound
{
    private CramerRaoBound(double position, double gain) => (PositionVariance, GainVariance) = (position, gain);

    /// <summary>The least mean squared error of the position, in square metres.</summary>
    public double PositionVariance { get; }

    /// <summary>The least mean squared error of the gain's magnitude.</summary>
    public double GainVariance { get; }

    /// <summary>
    /// Each true path's bound. There is none without noise, with a screen, a wall or diffuse multipath, or for a path that no element sees.
    /// </summary>
    public static IReadOnlyList<CramerRaoBound?> Of(SimulatedChannel simulated)
    {
        var (scene, channel, truth) = (simulated.Scene, simulated.Channel, simulated.Truth);
        if (scene.NoiseVariance == 0 || scene.Screens.Count + scene.Walls.Count > 0 || scene.Diffuse is not null)
        {
            return new CramerRaoBound?[truth.Count];
        }

        var model = new WaveModel(channel.Geometry, channel.Frequencies, channel.Frequencies.Average());
        FittedPath[] paths = [.. truth.Select(path => new FittedPath(default, [], [], [.. path.Visible])
            .With(model.Frame.WaveFrom(path.Position) with { Length = path.Length, Gain = path.Gain }, model))];
        var disturbance = new Disturbance(scene.NoiseVariance, scene.BlockedVariance, Fresh: scene.Leakage == LeakageKind.Fresh);
        Matrix<double> information = Information.Of(model, paths, _ => channel.Snapshots, disturbance);
        Matrix<double> covariance =
            Information.Covariance(channel.AbsoluteDelays ? WithTiedLengths(information, model.Frame, paths) : information);
        return [.. paths.Select((path, l) => path.Visible.Contains(true)
            ? new CramerRaoBound(
                Information.PositionCovariance(covariance, model.Frame, path.Wave, l).Trace(), MagnitudeVariance(covariance, path.Wave, l))
            : null)];
    }

    private static double MagnitudeVariance(Matrix<double> covariance, Wave wave, int path)
    {
        int first = (path * Wave.Unknowns) + Wave.GainIndex;
        var along = CreateVector.Dense([wave.Gain.Real, wave.Gain.Imaginary]).Normalize(2);
        return along * covariance.SubMatrix(first, 2, first, 2) * along;
    }

    /// <summary>With absolute delays a length is no unknown: it is the range plus the way from the user, whose path is the first.</summary>
    private static Matrix<double> WithTiedLengths(Matrix<double> information, PolarCoordinates frame, FittedPath[] paths)
    {
        Matrix<double> chain = Matrix<double>.Build.DenseIdentity(information.RowCount);
        Wave user = paths[0].Wave;
        foreach (var (l, wave) in paths.Select(path => path.Wave).Index())
        {
            int length = (l * Wave.Unknowns) + Wave.LengthIndex;
            Point3 away = (frame.Position(wave) - frame.Position(user)).Unit();
            chain[length, length] = 0;
            for (int i = 0; i < Wave.PlaceUnknowns; i++)
            {
                chain[length, (l * Wave.Unknowns) + i] += (frame.Direction(wave) + away).Dot(frame.PositionSlopes(wave)[i]);
                chain[length, i] -= away.Dot(frame.PositionSlopes(user)[i]);
            }
        }

        return chain.TransposeThisAndMultiply(information) * chain;
    }
}
