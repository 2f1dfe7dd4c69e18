using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ElaaLab.Instruments;

namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>The lines of <c>plugin: grbl</c>. Readings are work coordinates, as a G-code sender shows them.</summary>
internal sealed record GrblOptions : StageOptions
{
    [Description("The speed of moves along rails."), Unit("m/s"), Range(1e-6, 10.0)]
    public double Speed { get; init; } = 0.01;

    [Description("The speed of a turntable."), Unit("rad/s"), Range(1e-6, 100.0)]
    public double TurnSpeed { get; init; } = double.DegreesToRadians(10);

    [Description("How long to wait for the banner after opening the port, before asking for it with a soft reset.")]
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(2.5);

    [Description("With 'home: false': the stage is at its zero when a new run starts, so that --yes may confirm it.")]
    public bool StartsAtZero { get; init; }
}

[Plugin("grbl", "A rail, plane or turntable with a GRBL 1.1 controller.")]
internal sealed class GrblPlugin : ISelectorPlugin<GrblOptions>
{
    public DevicePlan Plan(GrblOptions options, Bench bench)
    {
        GrblAxis[] axes = GrblAxis.Of(options, bench.Array);
        double seconds = axes.Sum(axis => axis.Targets.Zip(axis.Targets.Skip(1), (from, to) => Math.Abs(to - from)).Sum() / axis.Feed * 60);
        return new()
        {
            TimePerStep = options.SettleTime + TimeSpan.FromSeconds(seconds / bench.Array.Count),
            Warnings = options.Home
                ? []
                : ["Without homing, the stage must be put at its zero by hand at each start, and a fault of the stage stops the run."],
        };
    }

    public async Task<IElementSelector> OpenAsync(GrblOptions options, DeviceContext context, CancellationToken cancellation)
    {
        GrblAxis[] axes = GrblAxis.Of(options, context.Bench.Array);
        if (!options.Home)
        {
            // The carriage is wherever the last run left it, and only a person can say that it is back.
            if (context.Reconnections > 0 || (context.Resumed && context.Operator.Unattended))
            {
                throw new DeviceException(
                    $"{options.Resource}: the stage's position is lost, and it does not home. "
                    + "Run with --resume and without --yes, and put it at its zero when asked.");
            }

            if (context.Operator.Unattended && !options.StartsAtZero)
            {
                throw new DeviceException(
                    $"{options.Resource}: the stage does not home, and nobody is there to put it at its zero. "
                    + "Leave out --yes, or set 'starts_at_zero: true' if it is sure to be there.");
            }

            await context.Operator.PromptAsync("The stage does not home. Put each of its axes at its zero", cancellation);
        }

        return await Instrument.OpenAsync(options, async instrument =>
        {
            var stage = new GrblStage(new(instrument), options, axes);
            await stage.StartAsync(context.Warn, cancellation);
            return (IElementSelector)stage;
        }, cancellation);
    }
}
