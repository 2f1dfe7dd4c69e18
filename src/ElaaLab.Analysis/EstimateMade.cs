using ElaaLab.Campaigns;
using ElaaLab.Estimation;

namespace ElaaLab.Analysis;

/// <summary>An estimate from a point's sweeps so far, or the final one from its recording.</summary>
public sealed record EstimateMade(CampaignPoint Point, ChannelEstimate Estimate, bool Final) : RunEvent;
