namespace ElaaLab.Plugins.VirtualArray.Stages;

[Plugin("zaber", "A rail, plane or turntable of Zaber devices, in their ASCII protocol.")]
internal sealed class ZaberPlugin : ISelectorPlugin<StageOptions>
{
    public DevicePlan Plan(StageOptions options, Bench bench)
    {
        ZaberAxis.Of(options, bench.Array);
        return new() { TimePerStep = options.SettleTime };
    }

    public Task<IElementSelector> OpenAsync(StageOptions options, DeviceContext context, CancellationToken cancellation)
    {
        ZaberAxis[] axes = ZaberAxis.Of(options, context.Bench.Array);
        return Stage.OpenAsync(options, context, instrument => new ZaberStage(instrument, options, context, axes), cancellation);
    }
}
