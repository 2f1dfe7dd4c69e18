using System.Diagnostics;
using ElaaLab.Estimation.Joint;
using ElaaLab.Estimation.Rooms;

namespace ElaaLab.Estimation;

/// <summary>
/// Finds the paths in a channel, where each comes from and which elements it cannot reach. It learns the noise level and
/// the number of paths, and takes any array and any frequency grid. One instance may serve many threads at once.
/// </summary>
public sealed class JointEstimator : IEstimator
{
    /// <summary>The most paths that it can be asked for. Left to find their number, it goes on to four times as many.</summary>
    public const int MaxPaths = 32;

    /// <inheritdoc/>
    public string Name => "joint";

    /// <inheritdoc/>
    public ChannelEstimate Estimate(ChannelData channel, EstimatorOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(channel);
        options ??= new();
        Check(options);
        cancellation.ThrowIfCancellationRequested();
        long start = Stopwatch.GetTimestamp();
        return Solve(channel, options, cancellation) with { Elapsed = Stopwatch.GetElapsedTime(start) };
    }

    /// <summary>
    /// Has the runtime compile the estimator, which takes about half a second once in a process. Without this, that time
    /// counts towards the first estimate's <see cref="ChannelEstimate.Elapsed"/>.
    /// </summary>
    public static void Prepare() => new JointEstimator().Estimate(WarmUp.Channel());

    private static void Check(EstimatorOptions options)
    {
        if (options.Paths is < 1 or > MaxPaths)
        {
            throw new InputException(
                $"The number of paths must be between 1 and {MaxPaths}, not {options.Paths}. Leave it out to have it found.");
        }

        if (options.Threads < 1)
        {
            throw new InputException($"The number of threads must be at least 1, not {options.Threads}. Leave it out to use all cores.");
        }

        if (options.Box is { } box && !(box.Corner - box.OppositeCorner).IsFinite)
        {
            throw new InputException("The corners of the box must be finite numbers of metres.");
        }

        if (options.Prior is { } prior && !(prior is { BlockedVariance: > 0 and <= 1e3, VisibleVariance: >= 0 and <= 1e3 }))
        {
            throw new InputException(
                "The prior's blocked variance must be above 0 and its visible variance at least 0, and neither may exceed 1000.");
        }
    }

    private static string? WhyHopeless(MeanSweeps sweeps, ArrayGeometry geometry)
    {
        if (sweeps.Scale == 0)
        {
            return "There is nothing to estimate from: every sample is missing or zero.";
        }

        if (sweeps.Elements.Length < 3)
        {
            return "A direction needs at least three measured elements, so no path was looked for.";
        }

        const string Advice = "so no path was looked for. Check that positions are in metres and frequencies in hertz.";
        Point3 first = geometry.Positions[sweeps.Elements[0]];
        double radians = sweeps.Elements.Max(n => first.DistanceTo(geometry.Positions[n])) * Physics.Wavenumber(sweeps.Frequencies[^1]);
        return radians switch
        {
            < 1e-3 => $"The measured elements span a tiny share of a wavelength, {Advice}",
            > 1e7 => $"The array is over a million wavelengths across, {Advice}",
            _ => null,
        };
    }

    private static ModelSearch Search(MeanSweeps sweeps, ArrayGeometry geometry, EstimatorOptions options, CancellationToken cancellation)
    {
        var workers = new Workers(options.Threads ?? Environment.ProcessorCount, cancellation);
        var problem = new Problem(new Observation(sweeps, geometry, options.Box), geometry.Neighbours, options.Prior, workers);
        return new(problem, options.Paths, options.Progress);
    }

    /// <summary>
    /// The paths of the clear reference, and the index of its line of sight. It is null if the options have no reference.
    /// </summary>
    private static (Fit Fit, int? LineOfSight)? Clear(EstimatorOptions options, CancellationToken cancellation)
    {
        if (options.Reference is not { } reference)
        {
            return null;
        }

        var sweeps = new MeanSweeps(reference);
        if (WhyHopeless(sweeps, reference.Geometry) is not null)
        {
            throw new InputException("The reference holds no signal: nearly every sample is missing or zero.");
        }

        Outcome clear = Search(sweeps, reference.Geometry, options with { Progress = null, Paths = null }, cancellation).Run();
        return (clear.Fit, clear.Fit.Paths.Length > 0 ? new Arrivals(new(clear.Fit), clear.Profiles.Grid).LineOfSight : null);
    }

    /// <summary>An estimate of a scene that does not change, with the same shadows in every snapshot.</summary>
    private static ChannelEstimate Repeated(ChannelEstimate estimate, int snapshots)
    {
        var snapshot = new SnapshotEstimate([.. estimate.Paths.Select(path => path.Visibility)], estimate.Blockers);
        return estimate with { Snapshots = [.. Enumerable.Repeat(snapshot, snapshots)] };
    }

    private ChannelEstimate Solve(ChannelData channel, EstimatorOptions options, CancellationToken cancellation)
    {
        options = options with { Prior = options.Prior?.For(channel.Geometry) };
        ReferenceComparison.Check(channel, options.Reference);
        var sweeps = new MeanSweeps(channel);
        if (WhyHopeless(sweeps, channel.Geometry) is { } reason)
        {
            double noise = sweeps.InChannelUnits(sweeps.RepeatNoise ?? 1);
            return new() { Method = Name, Paths = [], NoiseVariance = noise, Explained = 0, Warnings = [reason] };
        }

        ModelSearch paths = Search(sweeps, channel.Geometry, options, cancellation);
        if (DeadElements.In(paths.Data, paths.UntilDiffuse?.Profile) is [_, ..] dead)
        {
            paths = Search(new(channel, dead), channel.Geometry, options, cancellation);
        }

        ChannelEstimate estimate = Describe(channel, paths, options, Clear(options, cancellation));
        return options.Track && estimate.Snapshots.Count == 0 ? Repeated(estimate, channel.Snapshots) : estimate;
    }

    /// <summary>The room if it describes the channel, and otherwise the paths alone.</summary>
    private ChannelEstimate Describe(
        ChannelData channel, ModelSearch paths, EstimatorOptions options, (Fit Fit, int? LineOfSight)? reference)
    {
        ReferenceComparison? Compared(Func<Fit> fit) => reference is var (clear, direct) ? new(fit(), clear, direct) : null;
        var stage = new RoomStage(channel, paths, options);
        if (stage.BeforePaths() is { } early)
        {
            return early.ToEstimate(Name, Compared(early.Fit.AsPaths));
        }

        Outcome outcome = paths.Run();
        ChannelEstimate found = new EstimateBuilder(channel, outcome, Compared(() => outcome.Fit)).ToEstimate(Name);
        if (stage.AfterPaths(outcome.Fit, found) is { } room)
        {
            return room.ToEstimate(Name, Compared(room.Fit.AsPaths));
        }

        return reference is ({ } fit, { } user) && found.Paths.Count > 0
            ? ReferenceBlockers.AddTo(found, outcome.Fit.Problem, fit, user)
            : found;
    }
}
