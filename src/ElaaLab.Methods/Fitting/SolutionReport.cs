using MathNet.Numerics.LinearAlgebra;

namespace ElaaLab.Methods.Fitting;

/// <summary>Turns a method's fit into an estimate. The error bars are those of the method's own model, right or wrong.</summary>
internal sealed class SolutionReport
{
    /// <summary>A curvature within this many deviations of a plane wave's gives no range. The joint method has the same rule.</summary>
    private const double RangeSignificance = 3;

    private readonly ChannelData channel;
    private readonly Observation data, residual;
    private readonly Solution solution;
    private readonly FittedPath[] paths;
    private readonly double noise;
    private readonly Matrix<double>? covariance;

    public SolutionReport(ChannelData channel, Observation data, Solution solution)
    {
        (this.channel, this.data, this.solution) = (channel, data, solution);
        paths = [.. solution.Paths.Select(p => p with { Wave = data.Model.Frame.InFront(p.Wave) })
            .OrderByDescending(p => p.Wave.Gain.Magnitude)];
        residual = data.Less(paths);
        noise = solution.Noise ?? residual.Energy / data.Count;
        var disturbance = new Disturbance(Math.Max(noise, 1e-20 * data.Energy / data.Count), solution.Leakage);
        covariance = paths.Length == 0 ? null : Information.Covariance(Information.Of(data.Model, paths, data.SweepsAt, disturbance));
    }

    public ChannelEstimate ToEstimate(string method)
    {
        PathEstimate[] described = [.. paths.Select(Describe)];
        return new()
        {
            Method = method,
            Paths = described,
            NoiseVariance = noise,
            Explained = data.Energy > 0 ? 1 - (residual.Energy / data.Energy) : 0,
            Warnings = [.. solution.Warnings, .. described.Index().Where(path => path.Item.Range is null)
                .Select(path => $"Path {path.Index + 1} is too far away for its range to be measured, so only its direction is given.")],
            Reconstruct = Reconstruct,
        };
    }

    private PathEstimate Describe(FittedPath path, int index)
    {
        PolarCoordinates frame = data.Model.Frame;
        Point3 direction = frame.Direction(path.Wave);
        bool located = path.Wave.Curvature > RangeSignificance * Deviation(index, Wave.CurvatureIndex);
        return new()
        {
            LineOfSight = index == LineOfSight(),
            Angle = Math.Atan2(direction.Y, direction.X),
            Elevation = frame.SeesElevation ? Math.Asin(Math.Clamp(direction.Z, -1, 1)) : null,
            Range = located ? 1 / path.Wave.Curvature : null,
            Length = data.Tones > 1 ? path.Wave.Length : null,
            Position = located ? frame.Position(path.Wave) : null,
            PositionCovariance = located ? Information.PositionCovariance(covariance!, frame, path.Wave, index).ToRowMajorArray() : null,
            Gain = path.Wave.Gain,
            Visibility = [.. path.Visible.Select(visible => visible ? 1.0 : 0)],
            Amplitude = [.. Enumerable.Range(0, data.Elements).Select(n => MeasuredAmplitude(path, n))],
        };
    }

    private double Deviation(int path, int unknown) =>
        Math.Sqrt(covariance![(path * Wave.Unknowns) + unknown, (path * Wave.Unknowns) + unknown]);

    /// <summary>The strongest path that no other clearly precedes.</summary>
    private int LineOfSight()
    {
        double Edge(int path, double deviations) => paths[path].Wave.Length + (deviations * Deviation(path, Wave.LengthIndex));

        double latest = Enumerable.Range(0, paths.Length).Min(path => Edge(path, 3));
        return Enumerable.Range(0, paths.Length).FirstOrDefault(path => Edge(path, -3) <= latest);
    }

    private Complex MeasuredAmplitude(FittedPath path, int element)
    {
        Complex sum = 0, scale = path.Wave.Gain * Vectors.Energy(path.ResponseAt(element));
        for (int t = 0; t < data.Snapshots; t++)
        {
            sum += data.IsMeasured(t, element)
                ? path.AmplitudeAt(t, element) + (Vectors.Inner(path.ResponseAt(element), residual.Sweep(t, element)) / scale)
                : 0;
        }

        return sum / data.SweepsAt(element);
    }

    private ChannelData Reconstruct()
    {
        var fitted = new ChannelData(channel.Geometry, channel.Frequencies, snapshots: 1);
        var model = new WaveModel(channel.Geometry, channel.Frequencies, channel.Frequencies.Average());
        fitted.Samples.Clear();
        foreach (FittedPath path in paths.Select(path => path.With(path.Wave, model)))
        {
            for (int sweep = 0; sweep < path.Amplitude.Length; sweep++)
            {
                int n = sweep % data.Elements;
                Vectors.AddScaled(fitted.Sweep(0, n), path.Wave.Gain * path.Amplitude[sweep] / data.Snapshots, path.ResponseAt(n));
            }
        }

        return fitted;
    }
}
