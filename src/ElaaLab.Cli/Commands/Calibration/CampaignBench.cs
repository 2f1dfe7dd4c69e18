using ElaaLab.Calibration;
using ElaaLab.Campaigns;
using ElaaLab.Plugins;

namespace ElaaLab.Cli.Commands;

internal sealed class CampaignBench(DeviceSession session, IOperator person) : IStandardsBench
{
    public ArrayGeometry Array => session.Header.Geometry;

    public IReadOnlyList<double> Frequencies => session.Header.Frequencies;

    public IReadOnlyList<string> Parameters => session.Header.Parameters;

    public Task PromptAsync(string instruction, CancellationToken cancellation) => person.PromptAsync(instruction, cancellation);

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => session.MeasureAsync(request, cancellation);
}
