using System.Diagnostics;
using ElaaLab.Estimation.Joint;

namespace ElaaLab.Estimation;

/// <summary>
/// Finds the paths in a channel, where each comes from and which elements it cannot reach. It learns the noise level and
/// the number of paths, and takes any array and any frequency grid. One instance may serve many threads at once.
/// </summary>
public sealed class JointEstimator : IEstimator
{
    /// <summary>The most paths that it looks for, or can be asked for.</summary>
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

    private ChannelEstimate Solve(ChannelData channel, EstimatorOptions options, CancellationToken cancellation)
    {
        IsingPrior? prior = options.Prior?.For(channel.Geometry);
        var sweeps = new MeanSweeps(channel);
        if (WhyHopeless(sweeps, channel.Geometry) is { } reason)
        {
            double noise = sweeps.InChannelUnits(sweeps.RepeatNoise ?? 1);
            return new() { Method = Name, Paths = [], NoiseVariance = noise, Explained = 0, Warnings = [reason] };
        }

        var workers = new Workers(options.Threads ?? Environment.ProcessorCount, cancellation);
        var problem = new Problem(new Observation(sweeps, channel.Geometry), channel.Geometry.Neighbours, prior, workers);
        Outcome outcome = new ModelSearch(problem, options.Paths, options.Progress).Run();
        return new EstimateBuilder(channel, outcome).ToEstimate(Name);
    }
}
