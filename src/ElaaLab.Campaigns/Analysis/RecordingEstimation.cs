using ElaaLab.Estimation;
using ElaaLab.Recordings;

namespace ElaaLab.Campaigns;

internal static class RecordingEstimation
{
    /// <summary>
    /// Estimates from a recording's channel alone. Doubts about the data are doubts about the result, so its warnings come along.
    /// </summary>
    public static ChannelEstimate Estimate(
        this IEstimator estimator, RecordingContent recording, EstimatorOptions options, CancellationToken cancellation)
    {
        ChannelEstimate estimate = estimator.Estimate(recording.ReadChannel(), options, cancellation);
        return estimate with { Warnings = [.. estimate.Warnings, .. recording.Header.Warnings] };
    }
}
