namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>What is reported of a room's blockers, and of which elements each path reaches.</summary>
/// <param name="posterior">The posterior, with the blockers free.</param>
/// <param name="order">The paths' indices as they are reported.</param>
internal sealed class Shadows(RoomPosterior posterior, int[] order)
{
    /// <summary>No body is quite a strip or a cylinder. Its sides are uncertain by this share of a wavelength.</summary>
    private const double ShapeError = 0.05;

    /// <summary>A side that the data does not show is uncertain by so many metres: about half the width of a person.</summary>
    private const double UnseenSide = 0.2;

    /// <summary>A blocker is placed if its standard error is below this share of its distance.</summary>
    private const double Placed = 0.2;

    /// <summary>Two places are the same within so many standard errors.</summary>
    private const double SamePlace = 3;

    private RoomFit Fit => posterior.Fit;

    /// <summary>
    /// A path's visibility and measured amplitude, averaged over some fits. The amplitude is NaN where nothing was measured.
    /// </summary>
    public static PathProfile Profile(RoomFit[] fits, int path)
    {
        MeasuredAmplitude[] measured = Array.ConvertAll(fits, fit => MeasuredAmplitude.Of(fit, path));
        RealVector present = fits[0].Data.Present, share = present / (present * fits.Length);
        return new(
            fits.Select(fit => Visibility(fit, path)).Aggregate((a, b) => a + b) * (1.0 / fits.Length),
            measured.Select(amplitude => amplitude.Value).Aggregate((a, b) => a + b) * share,
            measured.Select(amplitude => share / amplitude.Weight).Aggregate((a, b) => a + b));
    }

    /// <summary>The blockers that stand at the same place in every snapshot.</summary>
    public static BlockerEstimate[] Standing(SnapshotEstimate[] snapshots) =>
        [.. snapshots[0].Blockers.Where(first => snapshots.All(snapshot =>
        snapshot.Blockers.Any(other =>
            other.Position.DistanceTo(first.Position) < SamePlace * (other.PositionSigma + first.PositionSigma))))];

    public double[] Visibility(int path) => Visibility(Fit, path).ToArray(Fit.Data.Elements);

    public BlockerEstimate[] Blockers() =>
        [.. Fit.Room.Blockers.Select(Describe)
            .Where(blocker => blocker.PositionSigma < Placed * blocker.Position.DistanceTo(Fit.Data.Frame.Centre))];

    /// <summary>Each element's probability of seeing a path: that its straight ray misses all blockers, and no mask hides it.</summary>
    private static RealVector Visibility(RoomFit fit, int path) => fit.Fields[path].Blocked.Lit * fit.Paths[path].Mask.Probability;

    private BlockerEstimate Describe(Blocker fitted, int index)
    {
        int first = posterior.Unknowns.OfBlocker(index);
        Blocker blocker = fitted.Moved(posterior.Step.Mean.AsSpan(first));
        double shape = Math.Pow(ShapeError * Fit.Data.Band.Wavelength, 2);
        double Covariance(int i, int j) => posterior.Step.Covariance[first + i][first + j] + (i == j ? shape : 0);
        double[] covariance = [Covariance(0, 0), Covariance(0, 1), 0, Covariance(1, 0), Covariance(1, 1), 0, 0, 0, 0];

        Point3 ray = Fit.Paths[Fit.Room.Strongest].Position(Fit.Data.Frame) - new Point3(fitted.X, fitted.Y, 0);
        Point3 across = new Point3(-ray.Y, ray.X, 0).Unit();
        double unseen = IsSeen(index, across) && IsSeen(index, across * -1) ? 0 : UnseenSide;
        return new()
        {
            Position = Fit.Data.Frame.Centre + new Point3(blocker.X, blocker.Y, 0),
            PositionCovariance = Covariances.WithSpread(covariance, across * (unseen / 2)),
            Width = blocker.Width,
            WidthSigma = Math.Sqrt(Covariance(2, 2) + shape + (unseen * unseen)),
            Paths = [.. Enumerable.Range(0, order.Length).Where(i => Hides(index, order[i]))],
        };
    }

    private bool Hides(int blocker, int path) => (1 - Fit.Fields[path].Behind(blocker).Lit).Dot(Fit.Data.Present) > 0;

    /// <summary>
    /// Whether the data shows where one side of a blocker is. If no path has that edge of its shadow on the array, the Fisher information
    /// still counts faint fringes, which noise can imitate. So the side is moved outwards, and that must raise the cost.
    /// </summary>
    private bool IsSeen(int index, Point3 outwards)
    {
        Blocker[] blockers = [.. Fit.Room.Blockers];
        blockers[index] = blockers[index].Moved([outwards.X * UnseenSide / 4, outwards.Y * UnseenSide / 4, UnseenSide / 2]);
        return Fit.With(Fit.Room with { Blockers = blockers }).Cost > Fit.Cost + Fit.Problem.Threshold;
    }
}
