using System.Numerics;

namespace ElaaLab.Estimation.Rooms.Reporting;

/// <summary>Turns a room's fit into an estimate, in the channel's own units and from the centre of the whole array.</summary>
internal sealed class RoomEstimate
{
    /// <summary>
    /// Where the band resolves no path, the search often ends at a neighbouring fringe. In simulated rooms with four tones, that put a
    /// blocker off by about this share of its distance.
    /// </summary>
    private const double BlendedDistance = 0.05;

    private readonly ChannelData channel;
    private readonly RoomFit[] snapshots;
    private readonly PathKinds kinds;
    private readonly BendTest bend;
    private readonly ImageTree tree;
    private readonly int[] order;

    /// <param name="channel">The channel.</param>
    /// <param name="fit">The room.</param>
    /// <param name="search">The search that found it.</param>
    /// <param name="snapshots">Each snapshot's fit if blockers were tracked, else none.</param>
    public RoomEstimate(ChannelData channel, RoomFit fit, RoomSearch search, RoomFit[] snapshots)
    {
        (this.channel, Fit, this.snapshots) = (channel, fit, snapshots);
        (Energy, Rivals) = (new(fit, snapshots, search.Profiles), new(fit, search.Rivals));
        kinds = new PathKinds(RoomPosterior.Of(fit, Parts.Room | Parts.Bend), channel.AbsoluteDelays);
        bend = new BendTest(kinds.Posterior);
        tree = new ImageTree(kinds, bend.Posterior);
        order = [.. fit.Room.Indices.OrderByDescending(l => GainOf(l).Magnitude)];
    }

    public RoomFit Fit { get; }

    public RoomRivals Rivals { get; }

    public int LineOfSight => kinds.LineOfSight;

    public RoomEnergy Energy { get; }

    /// <summary>
    /// Whether the line of sight has a range, is the strongest path from the box, and is not in doubt by the delays' period.
    /// </summary>
    public bool IsUserPlaced =>
        bend.Posterior.HasRange(LineOfSight) && Data.Allows(Fit.Paths[Fit.Room.Strongest].Source) && kinds.IsOrdered;

    public bool IsUserDoubted => kinds.Doubt.Metres is not null;

    public bool HasImages => kinds.Kinds.Contains(PathKind.Mirror);

    public bool HasWalls => tree.Walls.Count > 0;

    /// <summary>Whether it has anything that paths alone lack.</summary>
    public bool HasParts => HasImages || Fit.Room.Blockers.Length > 0 || Fit.Room.Ports is not null;

    private Observation Data => Fit.Data;

    private Point3 ToCentre => channel.Geometry.Centre - Data.Frame.Centre;

    /// <summary>The fits that have the shadows.</summary>
    private RoomFit[] Moments => snapshots.Length > 0 ? snapshots : [Fit];

    /// <param name="method">The estimator's name.</param>
    /// <param name="comparison">The shadows as a clear reference shows them, if there is one.</param>
    public ChannelEstimate ToEstimate(string method, ReferenceComparison? comparison)
    {
        SnapshotEstimate[] tracked = [.. snapshots.Select(fit => new Shadows(RoomPosterior.Of(fit, Parts.Blockers), order))
            .Select(shadows => new SnapshotEstimate(Array.ConvertAll(order, shadows.Visibility), Blockers(shadows)))];
        double userSigma = Covariances.Sigma(bend.PositionCovariance(LineOfSight));
        return new()
        {
            Method = method,
            Paths = Array.ConvertAll(order, l => Describe(l, comparison?.Profiles[l] ?? Shadows.Profile(Moments, l))),
            NoiseVariance = Data.Means.InChannelUnits(Energy.Noise),
            Explained = Energy.Explained,
            Diffuse = Energy.Diffuse(),
            Walls = [.. tree.Walls.Select(Describe)],
            Blockers = snapshots.Length > 0 ? Shadows.Standing(tracked) : Blockers(new(bend.Posterior, order)),
            Snapshots = tracked,
            PortGains = PortGains(),
            Bend = bend.Bend(),
            Warnings = [.. new RoomWarnings(channel, this, kinds, order).All(snapshots, comparison, userSigma)],
            Reconstruct = new RoomReconstruction(channel, Moments).Make,
        };
    }

    /// <summary>The ports after the ties, which take back the bow that their errors had left in every path's curvature.</summary>
    private Complex[] PortGains()
    {
        if (bend.Posterior.Ports is not { } ports)
        {
            return [];
        }

        Complex mean = ports.Log.Dot(Data.Present) / Data.Measured.Length;
        return [.. ports.Log.ToArray(Data.Elements)
            .Select((log, n) => Data.Present[n] > 0 ? Complex.Exp(log - mean) : new(double.NaN, double.NaN))];
    }

    private WallEstimate Describe(Wall wall)
    {
        (Point3 user, Point3 image) = (bend.Posterior.Path(LineOfSight).ApparentPosition, bend.Posterior.Path(wall.Image).ApparentPosition);
        return new()
        {
            Point = Data.Frame.Centre + ((user + (wall.IsOriented ? wall.Mirrored(user) : image)) * 0.5),
            Normal = wall.IsOriented ? wall.Normal : null,
            Sigma = double.Hypot(Covariances.Sigma(Covariance(wall.Image)), Covariances.Sigma(Covariance(wall.Parent))) / 2,
            Paths = [.. Enumerable.Range(0, order.Length).Where(i => tree.WallsOf(order[i]).Contains(wall))],
        };
    }

    private PathEstimate Describe(int index, PathProfile profile)
    {
        RoomPath path = bend.Posterior.Path(index);
        bool located = bend.Posterior.HasRange(index);
        Source source = new Source(path.Source.Direction.Unit(), located ? path.Source.Curvature : 0, path.Source.Length)
            .SeenFrom(ToCentre);
        Point3 direction = source.Direction;
        return new()
        {
            LineOfSight = index == LineOfSight,
            Kind = kinds.Kinds[index],
            Bounces = tree.WallsOf(index).All(wall => wall.IsOriented) ? [.. tree.BouncesOf(index).Select(p => p + Data.Frame.Centre)] : [],
            Angle = Math.Atan2(direction.Y, direction.X),
            Elevation = Data.Frame.TellsElevation ? Math.Atan2(direction.Z, double.Hypot(direction.X, direction.Y)) : null,
            Range = located ? 1 / source.Curvature : null,
            Length = Data.Band.Count > 1 ? source.Length + kinds.Shifts[index] : null,
            Position = located ? Data.Frame.Centre + path.ApparentPosition : null,
            PositionCovariance = located ? Covariance(index) : null,
            Gain = GainOf(index),
            Visibility = profile.Visibility.ToArray(Data.Elements),
            Amplitude = profile.Amplitude.ToArray(Data.Elements),
            AmplitudeVariance = profile.Variance.ToArray(Data.Elements),
            Envelope = path.Taper.Length > 0 ? (Fit.Fields[index].Envelope * (1 / EnvelopeAtCentre(index))).ToArray(Data.Elements) : [],
        };
    }

    private double[] Covariance(int path) =>
        kinds.Doubt.Widened(Rivals.Widened(path, bend.PositionCovariance(path)), kinds.Kinds[path], Fit.Paths[path].Source.Direction);

    /// <summary>The blockers of a fit. One beyond the user that hides nothing rests on the faint fringes of a weak path alone.</summary>
    private BlockerEstimate[] Blockers(Shadows shadows) =>
    [
        .. shadows.Blockers()
            .Where(blocker => blocker.Paths.Count > 0 || blocker.Position.DistanceTo(Data.Frame.Centre) < Fit.Paths[LineOfSight].Range)
            .Select(WithUserError).Select(Rivals.Widened).Select(InRoom),
    ];

    /// <summary>A blocker on a path's way to a wall is fitted as its image behind that wall, and is mirrored back.</summary>
    private BlockerEstimate InRoom(BlockerEstimate blocker) =>
        blocker.Paths.Take(1).SelectMany(path => tree.WallsOf(order[path]).Reverse()).Aggregate(blocker, (seen, wall) =>
            wall.IsOriented && seen.Position - Data.Frame.Centre is var place && wall.Height(place) < -seen.Width
            && wall.Normal with { Z = 0 } is var level
                ? seen with
                {
                    Position = Data.Frame.Centre + (wall.Mirrored(place) with { Z = 0 }),
                    PositionCovariance = Covariances.WithSpread(
                        Covariances.Mirrored(seen.PositionCovariance, level), level * (2 * Describe(wall).Sigma)),
                }
                : seen);

    /// <summary>The shadows were cast from a fixed user, so a blocker takes its share of that error too.</summary>
    private BlockerEstimate WithUserError(BlockerEstimate blocker)
    {
        double share = Math.Min(1, blocker.Position.DistanceTo(Data.Frame.Centre) / Fit.Paths[LineOfSight].Range);
        Point3 ray = (Fit.Paths[LineOfSight].ApparentPosition with { Z = 0 }).Unit();
        double ofSearch = Energy.HasDecay || !Fit.Problem.BlendsFloor ? 0 : BlendedDistance * share * Fit.Paths[LineOfSight].Range;
        Point3 spread = ray * double.Hypot(share * Covariances.SigmaAlong(Covariance(LineOfSight), ray), ofSearch);
        return blocker with { PositionCovariance = Covariances.WithSpread(blocker.PositionCovariance, spread) };
    }

    private double EnvelopeAtCentre(int path) => Fit.Fields[path].Envelope[Data.Measured.MinBy(n => Data.Offsets[n].DistanceTo(ToCentre))];

    /// <summary>
    /// A path's value at the centre. A whole period of delay turns every tone by the same phase, which it must give back.
    /// </summary>
    private Complex GainOf(int index)
    {
        RoomPath path = bend.Posterior.Path(index);
        double way = path.Source.Excess(ToCentre) - (Wavefront.Of(Data, path.Source).Excess.Dot(Data.Present) / Data.Measured.Length);
        double phase = (Data.Band.Offsets[0] * kinds.Shifts[index]) - (Data.Band.Carrier * way);
        double size = Data.Means.Scale * EnvelopeAtCentre(index);
        return path.Gain * Complex.FromPolarCoordinates(size / path.Source.DistanceRatio(ToCentre), phase);
    }
}
