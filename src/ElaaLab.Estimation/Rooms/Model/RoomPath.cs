using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Model;

/// <summary>One path in a room.</summary>
/// <param name="Source">Where it comes from, as far as the array can tell.</param>
/// <param name="Gain">Its amplitude at the centre, with the mean of its phase over the array, which a change of range leaves alone.</param>
/// <param name="Mask">The shadow that no blocker explains: the paper's b.</param>
internal sealed record RoomPath(Source Source, Complex Gain, Shadow Mask)
{
    /// <summary>A source is taken to be at most this many metres away, which keeps its position finite.</summary>
    private const double Farthest = 1e4;

    /// <summary>On a level line array, the angle about the line by which the source is raised. Only shadows and a bend show it.</summary>
    public double Roll { get; init; }

    /// <summary>
    /// What the ties add to the curvature. Shadows are cast from there, while the wave keeps the curvature that it shows.
    /// </summary>
    public double CurvatureByTies { get; init; }

    /// <summary>The coefficients of the logarithm of its envelope, on <see cref="RoomProblem.TaperModes"/>.</summary>
    public double[] Taper { get; init; } = [];

    public double Range => ApparentPosition.Length;

    /// <summary>Where the array places the source, from its centre.</summary>
    public Point3 ApparentPosition => PositionOf(Source);

    public static Point3 PositionOf(Source source) => source.Direction.Unit() * (1 / Math.Max(source.Curvature, 1 / Farthest));

    /// <summary>Where the source is, with its <see cref="CurvatureByTies"/> and its <see cref="Roll"/>.</summary>
    public Point3 Position(ArrayFrame frame)
    {
        Point3 tied = PositionOf(Source with { Curvature = Source.Curvature + CurvatureByTies });
        return tied + (((frame.Axes[1] * Math.Sin(Roll)) + (frame.Axes[2] * (Math.Cos(Roll) - 1))) * tied.Dot(frame.Axes[2]));
    }
}
