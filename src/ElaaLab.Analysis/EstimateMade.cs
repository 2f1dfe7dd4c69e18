using ElaaLab.Campaigns;
using ElaaLab.Estimation;
using ElaaLab.Reports;

namespace ElaaLab.Analysis;

/// <summary>An estimate from a point's sweeps so far, or the final one from its recording.</summary>
public sealed record EstimateMade(CampaignPoint Point, ChannelEstimate Estimate, bool Final) : RunEvent
{
    /// <summary>The channel's statistics. Only a final estimate has them.</summary>
    public ChannelStatistics? Statistics { get; init; }
}
