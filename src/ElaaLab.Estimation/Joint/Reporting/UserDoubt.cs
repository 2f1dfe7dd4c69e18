using static System.FormattableString;

namespace ElaaLab.Estimation.Joint.Reporting;

/// <summary>
/// Notices a line of sight that is none, such as a wave from the edge of a person who hides the user. Its range is then wrong, so the
/// images all miss their lengths in one direction. And a second path at its very delay is the wave from the other edge, or a part of it
/// that was split off.
/// </summary>
internal sealed class UserDoubt(Band band)
{
    /// <summary>A band that resolves this many metres or fewer can tell that two delays are the same, to this share of that.</summary>
    private const double Resolves = 0.6, SameDelay = 0.2;

    /// <summary>A second path counts from this share of the first one's amplitude on.</summary>
    private const double Strong = 0.08;

    /// <summary>One image counts for at most so many standard errors, since its wall may be curved.</summary>
    private const double MostSigmas = 5;

    private readonly List<(double Sigmas, double Metres)> images = [];
    private double? split;

    /// <summary>How far the user may be off, or null if nothing says so.</summary>
    public double? Metres => images.Count > 1 && Math.Abs(images.Sum(image => image.Sigmas)) > ImageTest.Clearly * Math.Sqrt(images.Count)
        ? images.Select(image => image.Metres).Order().ElementAt(images.Count / 2)
        : split;

    public IEnumerable<string> Warnings => Metres is not { } metres ? [] :
    [
        Invariant($"The other paths put the line of sight in doubt, by {metres:G2} m. ")
        + "The user may be hidden, so that this is a wave from a blocker's edge or a wall, or the walls may be curved. "
        + "The error bars are widened, but the kinds and the walls may be wrong.",
    ];

    /// <summary>Counts a path that has a range, if it is an image or is shorter than any can be.</summary>
    public void Add(ImageTest test)
    {
        double sigmas = ImageTest.Clearly * test.Excess / test.Margin;
        if (test.Kind == PathKind.Mirror || sigmas < -ImageTest.Clearly)
        {
            images.Add((Math.Clamp(sigmas, -MostSigmas, MostSigmas), Math.Abs((1 / test.Path.Curvature) - test.ImageRange)));
        }
    }

    /// <summary>Counts a path beside a disturbed line of sight, given the ratio of their amplitudes.</summary>
    public void AddNeighbour(Source path, Source user, double ratio)
    {
        if (ratio > Strong && band.Resolution < Resolves && band.Apart(path.Length, user.Length) < SameDelay * band.Resolution)
        {
            // The wave of a hidden user comes from an edge that may be a fraction as far. A weak part moves it less.
            split = Math.Max(split ?? 0, Math.Min(1, 2 * ratio) / user.Curvature);
        }
    }

    /// <summary>Counts a line of sight whose source touches a blocker, and so may be its edge.</summary>
    public void AddEdge(Source user) => split = 1 / user.Curvature;

    /// <summary>A path's covariance with the doubt. It is one about the cable, which moves every image as far along its ray.</summary>
    public double[] Widened(double[] covariance, PathKind kind, Point3 direction) =>
        Covariances.WithSpread(covariance, direction.Unit() * (kind is PathKind.Direct or PathKind.Mirror ? Metres ?? 0 : 0));
}
