using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Methods;
using ElaaLab.Priors;

namespace ElaaLab.Analysis;

/// <summary>The method and the options that an <c>estimate</c> asks for, without its reference.</summary>
internal sealed record PointEstimator(IEstimator Method, EstimatorOptions Options)
{
    /// <summary>Null if the estimate is off.</summary>
    /// <exception cref="InputException">The method, the prior, the box or the number of paths will not do.</exception>
    public static PointEstimator? Of(EstimateSection asked, CampaignPlan plan)
    {
        IEstimator? method = asked.Enabled ? Estimators.Create(asked.Method) : null;
        var options = new EstimatorOptions
        {
            Paths = asked.Paths is null or (>= 1 and <= JointEstimator.MaxPaths)
                ? asked.Paths
                : throw new InputException($"'paths' must be between 1 and {JointEstimator.MaxPaths}."),
            Prior = asked.Prior is { } prior ? PriorFile.Load(prior, plan.Bench.Folder).For(plan.Bench.Array) : null,
            Box = asked.Box switch
            {
                null => null,
                [var corner, var opposite] => new(corner, opposite),
                _ => throw new InputException("'box' must be two opposite corners, such as [[0 m, -2 m, 0 m], [6 m, 2 m, 3 m]]."),
            },
            Track = asked.Track,

            // One core is left to the scan.
            Threads = Math.Max(1, Environment.ProcessorCount - 1),
        };
        return method is not (null or JointEstimator) && (asked.Reference is not null || asked.Box is not null || asked.Track)
            ? throw new InputException("Only the joint method takes a 'reference', a 'box' or 'track'.")
            : method is null ? null : new(method, options);
    }

    /// <summary>Estimates from a scan that is under way.</summary>
    public ChannelEstimate SoFar(ChannelData channel, CancellationToken cancellation) => Method.Estimate(channel, Options, cancellation);
}
