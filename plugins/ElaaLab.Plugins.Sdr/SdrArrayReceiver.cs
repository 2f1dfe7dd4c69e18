namespace ElaaLab.Plugins.Sdr;

/// <summary>A radio whose channels are several elements, which one capture measures together.</summary>
internal sealed class SdrArrayReceiver(SdrReceiver receiver) : IArrayReceiver
{
    public DeviceInfo Info => receiver.Info;

    public IReadOnlyList<double> Frequencies => receiver.Frequencies;

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) => receiver.MeasureAsync(request, cancellation);

    public async Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        Sweep[] sweeps = await receiver.MeasureChannelsAsync(requests[0], cancellation);
        return [.. requests.Select(request => sweeps[request.Channel])];
    }

    public ValueTask DisposeAsync() => receiver.DisposeAsync();
}
