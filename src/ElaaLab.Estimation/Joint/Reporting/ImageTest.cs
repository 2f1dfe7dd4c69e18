namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Tells an image of the user from a scatterer. An image at a range R is longer than the line of sight by R - R0, whatever the cable
/// adds. A scatterer in the same direction with the same length lies on an ellipse about the user and the array, and is nearer. The
/// wavefront's curvature decides between the two.
/// </summary>
/// <param name="Path">The path in question.</param>
/// <param name="User">The line of sight.</param>
/// <param name="Shift">The whole periods by which the path is later than their lengths say.</param>
internal readonly record struct ImageTest(Source Path, Source User, double Shift)
{
    /// <summary>A hypothesis is rejected from this many standard errors on.</summary>
    public const double Clearly = 3.5;

    /// <summary>A real wall's image may be this many metres off its length.</summary>
    public const double LengthTolerance = 1e-3;

    /// <summary>
    /// A wall that is not quite flat changes the curvature. Within this share of the way from an image to a scatterer a path is still
    /// an image, and from the second share on it is a scatterer.
    /// </summary>
    private const double NearImage = 0.2, NearScatterer = 0.6;

    /// <summary>The standard error of <see cref="Excess"/>.</summary>
    public double Sigma { get; private init; }

    /// <summary>The standard error of the difference between the two lengths.</summary>
    public double LagSigma { get; private init; }

    /// <summary>The range at which the path's source would be an image.</summary>
    public double ImageRange => Path.Length + Shift - User.Length + (1 / User.Curvature);

    /// <summary>The path's curvature less that of the image.</summary>
    public double Excess => Path.Curvature - (1 / ImageRange);

    /// <summary><see cref="LengthTolerance"/> as a curvature.</summary>
    public double Tolerance => LengthTolerance / (ImageRange * ImageRange);

    /// <summary>The largest <see cref="Excess"/> that chance explains.</summary>
    public double Margin => Clearly * double.Hypot(Sigma, Tolerance);

    public PathKind Kind
    {
        get
        {
            // A scatterer's curvature falls steeply with its length, so it is taken at the greatest that the data allows.
            double toScatterer = ScattererCurvature(ImageRange + (Clearly * LagSigma)) - (1 / ImageRange);
            return !(ImageRange * User.Curvature > 1) ? PathKind.Unknown
                : Excess < toScatterer - Margin && Math.Abs(Excess) < Math.Max(Margin, NearImage * toScatterer) ? PathKind.Mirror
                : Excess > Math.Max(Margin, NearScatterer * toScatterer) ? PathKind.Scatterer
                : PathKind.Unknown;
        }
    }

    /// <summary>This test with its errors, given the standard error of any function of it.</summary>
    public ImageTest WithErrors(Func<Func<ImageTest, double>, double> sigmaOf) =>
        this with { Sigma = sigmaOf(test => test.Excess), LagSigma = sigmaOf(test => test.Path.Length - test.User.Length) };

    /// <summary>One over the range of the scatterer that is as long as an image at some range.</summary>
    private double ScattererCurvature(double image)
    {
        double user = 1 / User.Curvature, cosine = User.Direction.Unit().Dot(Path.Direction.Unit());
        return 2 * (image - (user * cosine)) / ((image * image) - (user * user));
    }
}
