using ElaaLab.Calibration;

namespace ElaaLab.Cli.Commands.Calibration;

/// <summary>What the methods of calibration share: opening a campaign's devices, and writing the result.</summary>
internal abstract class MakeCalibrationCommand : Command
{
    private readonly Option<string> output = Flag.Out("The calibration to write, NAME.cal.h5.");
    private readonly Option<int?> sweeps = Flag.Count(
        "--sweeps", $"Guided: the sweeps to average for each connection. By default {new GuideOptions().Sweeps}.", 10_000);
    private readonly Option<bool> resume =
        Flag.Of<bool>("--resume", "Guided: continue after an interruption, with the remaining connections.");
    private readonly Option<string[]> plugins = Flag.Plugins();
    private readonly Option<bool> yes = Flag.Yes(), json = Flag.Json(), force = Flag.Force();

    protected MakeCalibrationCommand(string name, string description)
        : base(name, description)
    {
        Array.ForEach<Option>([output, sweeps, resume, plugins, yes, json, force], Add);
        SetAction(RunAsync);
    }

    /// <summary>Reads a standard or a device, and prints what was odd about its file.</summary>
    public static StandardData ReadTouchstone(string path) => StandardData.Load(path, warning => Messages.Warn(warning));

    protected static bool IsCampaign(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    protected abstract Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation);

    protected async Task<RfCalibration> GuideAsync(
        ParseResult parsed, string campaign, CalibrationMethod method, CancellationToken cancellation)
    {
        var steps = StoredSteps.For(parsed.GetRequiredValue(output), parsed.GetValue(resume), parsed.GetValue(force));
        var options = new GuideOptions { Steps = steps, BenchFile = campaign };
        options = options with { Sweeps = parsed.GetValue(sweeps) ?? options.Sweeps };
        await using ToolHost host = await ToolHost.StartAsync(parsed.GetValue(plugins));
        await using DeviceSession bench = await host.Runner.OpenDevicesAsync(
            Campaign.Load(campaign), new ConsoleOperator(parsed.GetValue(yes)), steps.HasSteps, warning => Messages.Warn(warning),
            cancellation);
        Messages.Warn(bench.Header.Warnings);
        try
        {
            return await method.GuideAsync(bench, options, cancellation);
        }
        catch when (steps.HasSteps)
        {
            Console.Error.WriteLine($"The connections measured so far are kept in {steps.Folder}. Add --resume to go on with them.");
            throw;
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(output);
        OutputFile.RefuseToOverwrite(path, parsed.GetValue(force));
        (await MakeAsync(parsed, cancellation)).Save(path, parsed.GetValue(force), cancellation);
        ShowCalibrationCommand.Print(path, parsed.GetValue(json));
    }
}
