namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>Widens error bars by the other minima that the search came upon: each adds its own answer's distance, by its odds.</summary>
internal sealed class RoomRivals(RoomFit best, IEnumerable<RoomFit> others)
{
    /// <summary>The odds fall by e for so many nats, not for each one, because the other minima were not searched to the end.</summary>
    private const double Tempering = 8;

    /// <summary>A rival is named if it is within so many nats, and over so many standard errors away.</summary>
    private const double Close = 4, Apart = 3;

    private readonly (Room Room, double Excess)[] rivals = [.. others.Select(fit => (fit.Room, Math.Max(0, fit.Cost - best.Cost)))];

    /// <summary>A path's covariance with its rivals. Only the strongest path is sure to have a counterpart in each.</summary>
    public double[] Widened(int path, double[] covariance) =>
        path == best.Room.Strongest ? Widened(covariance, room => User(room) - User(best.Room)) : covariance;

    public BlockerEstimate Widened(BlockerEstimate blocker)
    {
        Point3 own = blocker.Position - best.Data.Frame.Centre;
        Point3 Gap(Room room) =>
            room.Blockers.MinBy(other => other.DistanceTo(own)) is { } nearest ? new Point3(nearest.X, nearest.Y, 0) - own : default;
        return blocker with { PositionCovariance = Widened([.. blocker.PositionCovariance], Gap) };
    }

    /// <summary>Another place for a path that fits almost as well, from the array's centre, or null.</summary>
    public Point3? Likely(int path, double sigma) => rivals.Where(rival => path == best.Room.Strongest && rival.Excess < Close)
        .OrderBy(rival => rival.Excess).Select(rival => (Point3?)User(rival.Room))
        .FirstOrDefault(user => user!.Value.DistanceTo(User(best.Room)) > Apart * sigma);

    private static Point3 User(Room room) => room.Paths[room.Strongest].ApparentPosition;

    private double[] Widened(double[] covariance, Func<Room, Point3> gap)
    {
        double total = 1 + rivals.Sum(rival => Math.Exp(-rival.Excess / Tempering));
        return rivals.Aggregate(covariance, (sum, rival) =>
            Covariances.WithSpread(sum, gap(rival.Room) * Math.Sqrt(Math.Exp(-rival.Excess / Tempering) / total)));
    }
}
