using System.Diagnostics;

namespace ElaaLab.Methods.Fitting;

/// <summary>What the methods beside <c>joint</c> share: they need the number of paths, and they report their fit in one way.</summary>
internal abstract class RivalEstimator(string name) : IEstimator
{
    public string Name => name;

    /// <summary>The number of paths, if the method was given it when it was made.</summary>
    protected virtual int? KnownCount => null;

    public ChannelEstimate Estimate(ChannelData channel, EstimatorOptions? options = null, CancellationToken cancellation = default)
    {
        long start = Stopwatch.GetTimestamp();
        options = (options ?? new()) with { Prior = options?.Prior?.For(channel.Geometry) };
        if (options.Reference is not null || options.Box is not null)
        {
            throw new InputException($"The {name} method takes neither a reference nor a box. Use the joint method.");
        }

        if (options.Track)
        {
            throw new InputException($"The {name} method cannot track shadows through the snapshots. Use the joint method.");
        }

        if (channel.Geometry.Aperture == 0)
        {
            throw new InputException($"The {name} method needs elements at two places or more.");
        }

        Observation data = Observation.Of(channel);
        if (data.Count == 0)
        {
            throw new InputException($"The {name} method needs whole sweeps, and there is none. Use the joint method.");
        }

        List<string> warnings =
            data.BrokenSweeps == 0 ? [] : [$"The {name} method left out {data.BrokenSweeps} of the sweeps, because they have gaps."];
        int count = KnownCount ?? options.Paths ?? BorrowCount(channel, options, warnings, cancellation);
        int most = Math.Min(JointEstimator.MaxPaths, data.Count / 3);
        if (count < 0 || count > most)
        {
            throw new InputException(
                $"The {name} method can fit at most {most} paths to this channel, not {count}. Choose fewer with --paths.");
        }

        Solution solution = count == 0 || data.Energy == 0 ? new([]) : Solve(data, count, options, cancellation);
        ChannelEstimate estimate = new SolutionReport(channel, data, solution).ToEstimate(name);
        return estimate with { Warnings = [.. warnings, .. estimate.Warnings], Elapsed = Stopwatch.GetElapsedTime(start) };
    }

    protected abstract Solution Solve(Observation data, int count, EstimatorOptions options, CancellationToken cancellation);

    /// <summary>A test on the method's own residual would count each shadow as a further path, which would be unfair to it.</summary>
    private int BorrowCount(ChannelData channel, EstimatorOptions options, List<string> warnings, CancellationToken cancellation)
    {
        int count = new JointEstimator().Estimate(channel, options with { Progress = null }, cancellation).Paths.Count;
        count = Math.Min(count, JointEstimator.MaxPaths);
        warnings.Add($"The {name} method cannot count paths, so it was given the {count} that joint finds. Set the number with --paths.");
        return count;
    }
}
