using System.Numerics;

namespace ElaaLab.Estimation;

/// <summary>One path, in metres and radians, seen from the array's centre. What the data cannot determine is null.</summary>
public sealed record PathEstimate
{
    /// <summary>Whether the path comes straight from the user.</summary>
    public required bool LineOfSight { get; init; }

    /// <summary>How the path gets from the user to the array. The <see cref="Position"/> of a mirror path is the user's image.</summary>
    public PathKind Kind { get; init; }

    /// <summary>Where a mirror path to the array's centre meets the walls, in order from the user. Empty if that is unknown.</summary>
    public IReadOnlyList<Point3> Bounces { get; init; } = [];

    /// <summary>The angle from +x towards +y (theta).</summary>
    public required double Angle { get; init; }

    /// <summary>The angle from the x-y plane towards +z. A line array cannot tell it.</summary>
    public double? Elevation { get; init; }

    /// <summary>The unit vector that <see cref="Angle"/> and <see cref="Elevation"/> describe.</summary>
    public Point3 Direction => Point3.FromPolar(1, Angle, Elevation ?? 0);

    /// <summary>The distance to the user or scatterer (d).</summary>
    public double? Range { get; init; }

    /// <summary>The range plus the way from the user to the scatterer, and any cable delay left in the data.</summary>
    public double? Length { get; init; }

    /// <summary>Where the user or scatterer is, in the coordinates of the element positions.</summary>
    public Point3? Position { get; init; }

    /// <summary>The 3 by 3 covariance of <see cref="Position"/>, row by row.</summary>
    public IReadOnlyList<double>? PositionCovariance { get; init; }

    /// <summary>The root of the position covariance's trace.</summary>
    public double? PositionSigma => PositionCovariance is { } c ? Math.Sqrt(c[0] + c[4] + c[8]) : null;

    /// <summary>The path's value at the array's centre and the mean frequency (g).</summary>
    public required Complex Gain { get; init; }

    /// <summary>Each element's probability of seeing the path (b).</summary>
    public required IReadOnlyList<double> Visibility { get; init; }

    /// <summary>
    /// The path's amplitude as measured at each element (alpha), with the other paths removed: 1 for an undisturbed
    /// spherical wave, NaN where nothing was measured. Empty if the method does not measure it.
    /// </summary>
    public IReadOnlyList<Complex> Amplitude { get; init; } = [];

    /// <summary>
    /// The smooth envelope that antenna patterns give the path at each element, which <see cref="Amplitude"/> leaves out. Empty if there is
    /// none.
    /// </summary>
    public IReadOnlyList<double> Envelope { get; init; } = [];

    /// <summary>The variance of each <see cref="Amplitude"/> about the true one: noise and the other paths' uncertainty.</summary>
    public IReadOnlyList<double> AmplitudeVariance { get; init; } = [];

    /// <summary>
    /// How many independent draws of leakage <see cref="Amplitude"/> averages: 1 if it is static, the snapshots if it is fresh in each.
    /// </summary>
    public double LeakageLooks { get; init; } = 1;
}
