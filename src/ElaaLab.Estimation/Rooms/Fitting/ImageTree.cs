namespace ElaaLab.Estimation.Rooms.Fitting;

/// <summary>
/// Finds the walls by undoing the image method. The images are taken from the nearest on. Each is either the image of an earlier one in
/// a known wall, or shows a new wall: the plane halfway between it and the user. The walls may stand at any angle.
/// </summary>
internal sealed class ImageTree
{
    /// <summary>
    /// Two places are the same within so many standard errors, and so many metres more, as real walls are not quite true.
    /// </summary>
    private const double Clearly = 4, Tolerance = 0.05;

    /// <summary>An image in the floor or the ceiling is at most this far from the user, and one in both at most this far.</summary>
    private const double HighestSingle = 6, HighestDouble = 9;

    /// <summary>A wall is reported if its normal is known to this many radians.</summary>
    private const double WellOriented = 0.02;

    private readonly RoomProblem problem;
    private readonly List<Image> images = [];
    private readonly Image user;

    public ImageTree(PathKinds kinds, RoomPosterior posterior)
    {
        problem = posterior.Fit.Problem;
        Image Seen(int l) => new(l, posterior.Path(l).ApparentPosition, posterior.PositionCovariance(l), []);
        images.Add(user = Seen(kinds.LineOfSight));
        foreach (int l in posterior.Fit.Room.Indices.OrderBy(l => posterior.Path(l).Range)
            .Where(l => kinds.Kinds[l] is PathKind.Mirror or PathKind.Unknown && posterior.HasRange(l) && posterior.HasRange(user.Path)))
        {
            Image seen = Seen(l);
            bool isMirror = kinds.Kinds[l] == PathKind.Mirror;
            if ((InKnownWall(seen) ?? InFloorOrCeiling(seen, isMirror) ?? (isMirror ? InNewWall(seen) : null)) is { } image)
            {
                images.Add(image);
            }
        }
    }

    public List<Wall> Walls { get; } = [];

    private ArrayFrame Frame => problem.Data.Frame;

    /// <summary>The walls at which a path bounces, in order from the user. It is empty if they are unknown.</summary>
    public Wall[] WallsOf(int path) => images.Find(image => image.Path == path)?.Walls ?? [];

    /// <summary>The <see cref="RoomPath.Roll"/> of a path's source.</summary>
    public double RollOf(int path) => problem.IsLevelLine && images.Find(image => image.Path == path) is { Position: var p }
        ? Math.Atan2(p.Dot(Frame.Axes[1]), p.Dot(Frame.Axes[2]))
        : 0;

    /// <summary>Where a path to the array's centre meets its walls, in order from the user.</summary>
    public Point3[] BouncesOf(int path)
    {
        // The tree may have the walls of a corner in either order. Going back from the array, the ray meets the nearer one first.
        List<Wall> walls = [.. WallsOf(path)];
        List<Point3> bounces = [];
        for (Point3 from = default, to = images.Find(image => image.Path == path)?.Position ?? default; walls.Count > 0;)
        {
            IEnumerable<Wall> crossed = walls.Where(wall => wall.Height(to) < 0 && wall.Height(from) > 0);
            if (crossed.MinBy(wall => wall.Crossing(from, to).DistanceTo(from)) is not { } next)
            {
                return [];
            }

            walls.Remove(next);
            (from, to) = (next.Crossing(from, to), next.Mirrored(to));
            bounces.Insert(0, from);
        }

        return [.. bounces];
    }

    /// <summary>Where the array would place a source at a true position.</summary>
    private Point3 Apparent(Point3 position) => Frame.Rank == 3 ? position : Frame.Complete(position.Unit()) * position.Length;

    /// <summary>The image as that of an earlier one in a known wall, if one of those lies within the errors of it.</summary>
    private Image? InKnownWall(Image seen)
    {
        var matches = from parent in images
                      from wall in Walls
                      where (parent != user || wall.Parent != user.Path) && wall.Height(parent.Position) > 0
                      let miss = Apparent(wall.Mirrored(parent.Position)).DistanceTo(seen.Position) / Allowance(seen, parent, wall)
                      where miss < 1
                      orderby miss
                      let walls = parent.Walls.Length > 0 || parent == user ? [.. parent.Walls, wall] : Array.Empty<Wall>()
                      select seen with { Position = wall.Mirrored(parent.Position), Walls = walls };
        return matches.FirstOrDefault();
    }

    /// <summary>How far an image may be from that of a parent in a wall. An error in the wall's normal grows with the distance.</summary>
    private double Allowance(Image seen, Image parent, Wall wall)
    {
        Image first = images.Find(image => image.Path == wall.Image)!;
        double lever = 1 + (2 * parent.Position.DistanceTo(user.Position) / first.Position.DistanceTo(user.Position));
        return (Clearly * (seen.Sigma + parent.Sigma + (lever * first.Sigma))) + Tolerance;
    }

    /// <summary>
    /// A level line sees an image straight above or below another at the same place along the line, but farther from it. The first
    /// two of the user's own are the floor and the ceiling.
    /// </summary>
    private Image? InFloorOrCeiling(Image seen, bool isMirror)
    {
        (Point3 along, Point3 up, Point3 ahead) = (Frame.Axes[0], Frame.Axes[1], Frame.Axes[2]);
        int known = Walls.Count(wall => !wall.IsOriented);
        foreach (Image parent in images.Where(image => problem.IsLevelLine && image.Position.Dot(up) is > -Tolerance and < Tolerance))
        {
            double height = Math.Sqrt(Math.Pow(seen.Position.Dot(ahead), 2) - Math.Pow(parent.Position.Dot(ahead), 2));
            bool isAbove = Math.Abs((seen.Position - parent.Position).Dot(along))
                < (Clearly * double.Hypot(seen.SigmaAlong(along), parent.SigmaAlong(along))) + Tolerance;
            if (isAbove && height < (parent == user ? (known < 2 ? HighestSingle : 0) : HighestDouble))
            {
                Image image = seen with { Position = parent.Position + (up * (known == 0 ? height : -height)) };
                return parent == user && isMirror ? WithWall(image, user, isOriented: false) : image;
            }
        }

        return null;
    }

    /// <summary>
    /// The array does not receive every wall's first image. A wall at a right angle to a known one then shows in the image of their
    /// corner. And an image that seems to bounce behind a known wall has bounced there, so it shows no new wall.
    /// </summary>
    private Image InNewWall(Image seen)
    {
        bool IsWellOriented(Image parent) => seen.Sigma < WellOriented * seen.Position.DistanceTo(parent.Position);
        Image? corner = images.Find(parent => parent.Walls is [{ IsOriented: true } known] && IsWellOriented(parent)
            && Math.Abs(Bisector(seen, parent, true).Normal.Dot(known.Normal)) < WellOriented
            && Bisector(seen, parent, true).Height(default) > 0);
        Point3 bounce = Bisector(seen, user, true).Crossing(default, seen.Position);
        bool isHidden = Walls.Exists(wall => wall.IsOriented && wall.Height(bounce) < 0);
        return corner is not null ? WithWall(seen, corner, isOriented: true)
            : isHidden || !IsWellOriented(user) ? seen
            : WithWall(seen, user, isOriented: true);
    }

    private static Wall Bisector(Image image, Image parent, bool isOriented) =>
        new((image.Position + parent.Position) * 0.5, (parent.Position - image.Position).Unit(), image.Path, parent.Path, isOriented);

    private Image WithWall(Image image, Image parent, bool isOriented)
    {
        // Only a level line can take its sources to be in the plane of the walls' normals.
        Walls.Add(Bisector(image, parent, isOriented && (Frame.Rank > 1 || problem.IsLevelLine)));
        return image with { Walls = [.. parent.Walls, Walls[^1]] };
    }

    private sealed record Image(int Path, Point3 Position, double[] Covariance, Wall[] Walls)
    {
        public double Sigma => Covariances.Sigma(Covariance);

        public double SigmaAlong(Point3 axis) => Covariances.SigmaAlong(Covariance, axis);
    }
}
