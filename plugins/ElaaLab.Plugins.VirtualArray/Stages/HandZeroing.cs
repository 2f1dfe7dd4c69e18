namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>The start of a stage that neither homes nor knows its position.</summary>
internal static class HandZeroing
{
    public const string Warning = "Without homing, the stage must be put at its zero by hand at each start.";

    /// <summary>The carriage is wherever the last run left it, and only a person can say that it is back.</summary>
    public static async Task ConfirmAsync(StageOptions options, bool startsAtZero, DeviceContext context, CancellationToken cancellation)
    {
        if (context.Reconnections > 0)
        {
            return; // Opening it stops the run.
        }

        if (context.Operator.Unattended && (context.Resumed || !startsAtZero))
        {
            throw new DeviceException($"{options.Resource}: " + (context.Resumed
                ? "the stage's position is lost, and it does not home. "
                    + "Run with --resume and without --yes, and put it at its zero when asked."
                : "the stage does not home, and nobody is there to put it at its zero. "
                    + "Leave out --yes, or set 'starts_at_zero: true' if it is sure to be there."));
        }

        await context.Operator.PromptAsync("The stage does not home. Put each of its axes at its zero", cancellation);
    }
}
