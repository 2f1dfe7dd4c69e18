namespace ElaaLab.Plugins.VirtualArray.Stages;

[Plugin("serial-stage", "A rail, plane or turntable that is driven by command templates, such as a Newport ESP, PI GCS or Velmex VXM.")]
internal sealed class SerialStagePlugin : ISelectorPlugin<SerialStageOptions>
{
    private const string NoChecks = "The stage has no 'checks', so a limit switch or a stop button shows only if the position is wrong.";

    public DevicePlan Plan(SerialStageOptions options, Bench bench)
    {
        SerialAxis.Of(options, bench.Array);
        string?[] warnings = [options.IsZeroedByHand ? HandZeroing.Warning : null, options.Checks is [] ? NoChecks : null];
        return new() { TimePerStep = options.SettleTime, Warnings = [.. warnings.OfType<string>()] };
    }

    public async Task<IElementSelector> OpenAsync(SerialStageOptions options, DeviceContext context, CancellationToken cancellation)
    {
        SerialAxis[] axes = SerialAxis.Of(options, context.Bench.Array);
        if (options.IsZeroedByHand)
        {
            await HandZeroing.ConfirmAsync(options, options.StartsAtZero, context, cancellation);
        }

        return await Stage.OpenAsync(options, context, instrument => new SerialStage(instrument, options, context, axes), cancellation);
    }
}
