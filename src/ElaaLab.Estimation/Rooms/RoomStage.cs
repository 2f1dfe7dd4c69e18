namespace ElaaLab.Estimation.Rooms;

/// <summary>
/// The stage after the paths: decides whether a channel is worth a fit of the room, and whether that fit describes it. Where it does
/// not, the paths stand as they were found.
/// </summary>
internal sealed class RoomStage(ChannelData channel, ModelSearch paths, EstimatorOptions options)
{
    /// <summary>
    /// Walls and blockers take at least so many independent samples of the field, from elements at most so many wavelengths apart.
    /// </summary>
    private const double FewestSamples = 24, WidestSpacing = 1.05;

    /// <summary>A room must explain this share of the energy, and its line of sight may stray by this share of its power.</summary>
    private const double LeastExplained = 0.2, MostStray = 0.02;

    /// <summary>A room may leave so many times the noise, and the diffuse power, that the paths leave.</summary>
    private const double AboveNoise = 1.2, AboveDiffuse = 2;

    /// <summary>So many paths may have masks in any room. If over half have, they stand in for what the model lacks.</summary>
    private const int FewMasks = 3;

    /// <summary>Ports whose phases spread by more radians than this wrap round, and can turn any wavefront into any other.</summary>
    private const double WidestPorts = 0.8;

    private RoomEstimate? room;

    /// <summary>Whether the line of sight is placed and is nearly the wave of the model, without much help from masks and ports.</summary>
    public static bool Describes(RoomEstimate room) =>
        room.Energy.Explained > LeastExplained && room.IsUserPlaced
        && LocalNoise.StrayShare(room.Fit, room.LineOfSight) < MostStray
        && room.Fit.Paths.Count(room.Fit.Problem.IsMasked) <= Math.Max(FewMasks, room.Fit.Paths.Length / 2)
        && !(room.Fit.Room.Ports?.PhaseVariance > WidestPorts * WidestPorts);

    /// <summary>
    /// The room, as soon as the search for paths shows diffuse multipath, which spares the rest of that search. Errors of the model can
    /// look the same, so the room must have images too, where the band can tell them, and they must agree with its user.
    /// </summary>
    public RoomEstimate? BeforePaths() =>
        paths.UntilDiffuse is ({ Paths.Length: > 0 } fit, var diffuse) && (diffuse is null || EnergyBudget.IsNotable(diffuse.Power, fit))
            ? Fitted(fit, room => room.Energy.IsDiffuse && !room.IsUserDoubted && (diffuse is null || room.HasImages))
            : null;

    /// <summary>The room, if the paths show anything that it would explain, and it does.</summary>
    public RoomEstimate? AfterPaths(Fit fit, ChannelEstimate found) =>
        fit.Paths.Length > 0 && (options.Track || SuggestRoom(fit, found)) ? Fitted(fit, room => IsAsGood(room, fit, found)) : null;

    /// <summary>Several paths that each fit a screen of their own, with no walls to tie them, are the paper's model.</summary>
    private static bool SuggestRoom(Fit fit, ChannelEstimate found)
    {
        int screens = fit.Paths.Count(path => path.Shadow.Screen is not null);
        bool hasOneShadow = screens == 1 || (screens == 0 && (fit.Problem.Diffuse is not null || fit.Indices.Any(fit.HasRipple)));
        return hasOneShadow || found.Paths is [{ LineOfSight: false }, ..] || found.Paths.Any(path => path.Kind == PathKind.Mirror)
            || (found.Diffuse is { } diffuse && EnergyBudget.IsNotable(diffuse.Power / fit.Data.Means.InChannelUnits(1), fit));
    }

    /// <summary>What the room leaves beyond the paths is its own error, however much it looks like diffuse multipath.</summary>
    private static bool IsAsGood(RoomEstimate room, Fit fit, ChannelEstimate found)
    {
        double left = fit.Data.Means.InChannelUnits(room.Energy.Noise + (room.Energy.Excess * fit.Data.MeanLooks));
        double allowed = (AboveNoise * found.NoiseVariance) + (AboveDiffuse * (found.Diffuse?.Power ?? 0) * fit.Data.MeanLooks);
        return left < allowed && (room.HasWalls || room.Fit.Paths.Length <= fit.Paths.Length || found.Diffuse is not null);
    }

    private static RoomFit Start(Fit fit)
    {
        var problem = new RoomProblem(fit.Problem with { Diffuse = null });
        FittedPath strongest = fit.Paths[fit.Indices.MaxBy(fit.Strength)];
        var mask = new Shadow(fit.Problem.Scattered, strongest.Shadow.Visible, strongest.Shadow.Probability);
        return RoomRefiner.RefinePaths(new(problem, new([new(strongest.Source, strongest.Gain, mask)], [], null)));
    }

    /// <summary>
    /// Whether the number of paths is left open, the array can tell the parts of a room apart, and the delays do not repeat within the
    /// range of the strongest path.
    /// </summary>
    private bool Suits(Fit fit) => options.Paths is null && !fit.Problem.IsFlatCurve
        && fit.Data.Measured.Length / fit.Problem.Oversampling >= FewestSamples
        && fit.Problem.Neighbours.Spacing <= WidestSpacing * fit.Data.Band.Wavelength
        && fit.Data.Band.Count > 1 && paths.Search.Profiles.Grid.Window * fit.Paths[fit.Indices.MaxBy(fit.Strength)].Source.Curvature > 1;

    private RoomEstimate? Fitted(Fit fit, Predicate<RoomEstimate> isBetter)
    {
        if (!options.Track && !Suits(fit))
        {
            return null;
        }

        // The mean of a scene that moves has blurred shadows, which no blocker casts.
        bool isMoving = SceneChange.Share(channel, fit.Problem) is not null;
        var search = new RoomSearch(paths.Search, channel.AbsoluteDelays, withBlockers: !isMoving, options.Progress);
        if (options.Track && isMoving)
        {
            if (options.Paths is not null)
            {
                throw new InputException("Tracking a scene that moves finds the number of paths itself. Leave that number out.");
            }

            (RoomFit still, RoomFit[] snapshots) = Tracker.Run(channel, search, Start(fit));
            return new(channel, still, search, snapshots);
        }

        room ??= Suits(fit) ? new RoomEstimate(channel, search.Run(Start(fit)), search, []) : null;
        return room is { HasParts: true } && Describes(room) && isBetter(room) ? room : null;
    }
}
