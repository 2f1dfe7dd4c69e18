using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using ElaaLab;
using ElaaLab.Plugins;

namespace Echo;

/// <summary>The receiver's lines of a campaign file. The host reads and checks them.</summary>
internal sealed record EchoOptions
{
    [Description("How far the source is in front of the array."), Unit("m"), Range(0.01, 1000)]
    public required double Distance { get; init; }
}

[Plugin("echo", "A point source in free space. Replace MeasureAsync with calls to your instrument.")]
internal sealed class EchoPlugin : IReceiverPlugin<EchoOptions>
{
    public DevicePlan Plan(EchoOptions options, Bench bench) => new() { ReachesAllElements = true, TimePerStep = TimeSpan.Zero };

    public Task<IReceiver> OpenAsync(EchoOptions options, DeviceContext context, CancellationToken cancellation) =>
        Task.FromResult<IReceiver>(new EchoReceiver(new Point3(options.Distance, 0, 0), context.Bench.Sweep.Frequencies()));
}

internal sealed class EchoReceiver(Point3 source, double[] frequencies) : IReceiver
{
    public DeviceInfo Info { get; } = new("Example,Echo,1.0");

    public IReadOnlyList<double> Frequencies => frequencies;

    public Task<Sweep> MeasureAsync(SweepRequest request, CancellationToken cancellation)
    {
        double distance = source.DistanceTo(request.Element.Position);
        Complex Response(double frequency) =>
            Complex.FromPolarCoordinates(1 / distance, -Math.Tau * frequency * distance / Physics.SpeedOfLight);
        return Task.FromResult(new Sweep(Array.ConvertAll(frequencies, Response)));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
