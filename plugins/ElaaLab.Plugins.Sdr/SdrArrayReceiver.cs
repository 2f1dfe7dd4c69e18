using ElaaLab.Plugins.Sdr.Soapy;

namespace ElaaLab.Plugins.Sdr;

/// <summary>A radio whose channels are several elements, which one capture measures together.</summary>
internal sealed class SdrArrayReceiver(SdrReceiver receiver, IEnumerable<int> channels) : IArrayReceiver
{
    public DeviceInfo Info => receiver.Info with
    {
        Settings = new Dictionary<string, string>(receiver.Info.Settings)
        {
            ["channels"] = string.Join("; ", channels.Select(number => new Port(Direction.Receive, number).Key)),
        },
    };

    public IReadOnlyList<double> Frequencies => receiver.Frequencies;

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => receiver.MeasureAsync(request, cancellation);

    public async Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        Sweep[] sweeps = await receiver.MeasureChannelsAsync(requests[0], cancellation);
        return [.. requests.Select(request => sweeps[request.Channel])];
    }

    public ValueTask DisposeAsync() => receiver.DisposeAsync();
}
