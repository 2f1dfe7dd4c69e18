namespace ElaaLab.Estimation;

/// <summary>An upright object, such as a person or a pillar, that casts a shadow on the array.</summary>
public sealed record BlockerEstimate
{
    /// <summary>Its axis, at the height of the array's centre.</summary>
    public required Point3 Position { get; init; }

    /// <summary>The 3 by 3 covariance of <see cref="Position"/>, row by row. The height has no variance.</summary>
    public required IReadOnlyList<double> PositionCovariance { get; init; }

    /// <summary>The root of the position covariance's trace.</summary>
    public double PositionSigma => Math.Sqrt(PositionCovariance[0] + PositionCovariance[4] + PositionCovariance[8]);

    /// <summary>Its width across the rays, in metres.</summary>
    public required double Width { get; init; }

    /// <summary>The standard error of <see cref="Width"/>.</summary>
    public required double WidthSigma { get; init; }

    /// <summary>The paths that it hides from some elements, as indices into <see cref="ChannelEstimate.Paths"/>.</summary>
    public required IReadOnlyList<int> Paths { get; init; }
}
