using ElaaLab.Calibration;
using ElaaLab.Campaigns;
using ElaaLab.Plugins;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed record CampaignBench(DeviceSession Session, IOperator Person, IReadOnlyList<string> Setups) : IStandardsBench
{
    public RecordingHeader Header => Session.Header;

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => Session.MeasureAsync(request, cancellation);
}
