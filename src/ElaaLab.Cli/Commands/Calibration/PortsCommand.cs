using ElaaLab.Analysis;
using ElaaLab.Calibration;
using ElaaLab.Estimation;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class PortsCommand : Command
{
    private readonly Argument<string> input = new("RECORDING") { Description = "A recording of a room with many paths." };
    private readonly Option<string> output = Flag.Out("The calibration to write, NAME.cal.h5.");
    private readonly Option<int?> threads = Flag.Threads();
    private readonly Option<bool> json = Flag.Json(), force = Flag.Force();

    public PortsCommand()
        : base("ports", "Find each port's gain and phase from a room's own paths, with no standard.")
    {
        Add(input);
        Array.ForEach<Option>([output, threads, json, force], Add);
        this.SetBlockingAction(Run);
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string source = parsed.GetRequiredValue(input), path = parsed.GetRequiredValue(output);
        OutputFile.RefuseToReplaceInput(path, [source]);
        OutputFile.RefuseToOverwrite(path, parsed.GetValue(force));
        using var recording = Recording.Open(source);
        ChannelEstimate estimate =
            new JointEstimator().Estimate(recording.Content, new() { Threads = parsed.GetValue(threads) }, cancellation);
        Messages.Warn(estimate.Warnings);
        PortGainCalibration.Of(recording.Content, estimate.PortGains, source).Save(path, parsed.GetValue(force), cancellation);
        ShowCalibrationCommand.Print(path, parsed.GetValue(json));
    }
}
