namespace ElaaLab.Plugins.Vna;

/// <summary>Makes each trace of an analyser's sweep the sweep of one element.</summary>
internal sealed class MultiportReceiver(IReceiver analyser) : IArrayReceiver
{
    public DeviceInfo Info => analyser.Info with
    {
        Settings = new Dictionary<string, string>(analyser.Info.Settings) { ["channels"] = string.Join("; ", analyser.Parameters) },
    };

    public IReadOnlyList<double> Frequencies => analyser.Frequencies;

    /// <summary>A recording has one name for the trace of all its elements, so the name spans the channels: S21..S41.</summary>
    public IReadOnlyList<string> Parameters => [$"{analyser.Parameters[0]}..{analyser.Parameters[^1]}"];

    public async Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation) =>
        (await MeasureAsync([request], cancellation))[0];

    /// <summary>An analyser does not say which receiver was overloaded, so an overload marks every element.</summary>
    public async Task<IReadOnlyList<Sweep>> MeasureAsync(IReadOnlyList<SweepRequest> requests, CancellationToken cancellation)
    {
        Sweep all = await analyser.MeasureAsync(requests[0], cancellation);
        return [.. requests.Select(request => all with { Traces = [all.Traces[request.Channel]] })];
    }

    public ValueTask DisposeAsync() => analyser.DisposeAsync();
}
