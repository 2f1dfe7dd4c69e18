using System.CommandLine;
using ElaaLab.Calibration;
using ElaaLab.Campaigns;
using ElaaLab.Cli.Terminal;
using ElaaLab.Files;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

/// <summary>What the methods of calibration share: opening a campaign's devices, and writing the result.</summary>
internal abstract class MakeCalibrationCommand : Command
{
    private const int DefaultSweeps = 4;

    private readonly Option<string> output = CommonOptions.Out("The calibration to write, NAME.cal.h5.");
    private readonly Option<int?> sweeps = CommonOptions.Count(
        "--sweeps", $"Guided: the sweeps to average for each connection. By default {DefaultSweeps}.", 10_000);

    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Guided: go on after an interruption, with the connections not yet measured.",
    };

    private readonly Option<string[]> plugins = CommonOptions.Plugins();
    private readonly Option<bool> yes = CommonOptions.Yes(), json = CommonOptions.Json(), force = CommonOptions.Force();

    protected MakeCalibrationCommand(string name, string description)
        : base(name, description)
    {
        Array.ForEach<Option>([output, sweeps, resume, plugins, yes, json, force], Add);
        SetAction(RunAsync);
    }

    /// <summary>Reads a standard or a device, and prints what was odd about its file.</summary>
    public static Measurement ReadTouchstone(string path)
    {
        Measurement read = StandardFiles.Touchstone(path);
        Messages.Warn(read.Warnings);
        return read;
    }

    protected static bool IsCampaign(string path) => Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML";

    /// <summary>Notes the receiver and the files that a calibration was made from.</summary>
    protected static RfCalibration From(
        RfCalibration calibration, IEnumerable<string> sources, RecordingHeader? bench = null) => calibration with
        {
            Receiver = bench?.Devices.GetValueOrDefault("receiver"),
            Provenance = new Dictionary<string, string> { ["sources"] = string.Join('\n', sources.Select(Path.GetFileName)) },
        };

    protected abstract Task<RfCalibration> MakeAsync(ParseResult parsed, CancellationToken cancellation);

    /// <summary>Opens a campaign's devices, and lets <paramref name="measure"/> guide the operator.</summary>
    protected async Task<RfCalibration> GuideAsync(
        ParseResult parsed, string path, Func<GuidedProcedure, RecordingHeader, Task<RfCalibration>> measure,
        CancellationToken cancellation)
    {
        string steps = StepsFolder(parsed);
        if (StepStore.HasSteps(steps) && !parsed.GetValue(resume))
        {
            StepStore.Clear(parsed.GetValue(force)
                ? steps
                : throw new InputException(
                    $"{steps} holds an unfinished calibration. Add --resume to go on with it, or --force to start again."));
        }

        var campaign = Campaign.Load(path, CommonOptions.LoadPlugins(parsed, plugins), calibrated: false);
        var person = new ConsoleOperator(parsed.GetValue(yes));
        await using var session = new DeviceSession(campaign, person, warning => Messages.Warn(warning), resumed: StepStore.HasSteps(steps));
        await session.OpenAsync(cancellation);
        Messages.Warn(session.Header.Warnings);

        // A step holds for the devices and the grid that it was measured with, whatever else in the campaign has changed.
        string version1 = string.Join(
            '\n',
            Fingerprints.Of(campaign.Text, campaign).Where(key => key.Key.ToUpperInvariant() is "SWEEP" or "ARRAY" or "RECEIVER" or "SELECTOR")
                .Select(key => key.Value).Order());
        var store = new StepStore(steps, CampaignChanges.Setup(campaign), version1);
        var procedure = new GuidedProcedure(new CampaignBench(session, person), parsed.GetValue(sweeps) ?? DefaultSweeps, store, cancellation);
        try
        {
            return await measure(procedure, session.Header);
        }
        catch when (StepStore.HasSteps(steps))
        {
            await Console.Error.WriteLineAsync($"The connections measured so far are kept in {steps}. Add --resume to go on with them.");
            throw;
        }
    }

    private string StepsFolder(ParseResult parsed) => parsed.GetRequiredValue(output) + ".steps";

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(output);
        OutputFile.RefuseToOverwrite(path, parsed.GetValue(force));
        if (File.Exists(path) && !CalibrationFile.IsCalibration(path))
        {
            throw new InputException(
                $"{path} is not a calibration, and may be the only copy of a measurement. Choose another name, or delete it.");
        }

        RfCalibration calibration = await MakeAsync(parsed, cancellation);
        calibration = calibration with
        {
            Name = path,
            Provenance = new Dictionary<string, string>(calibration.Provenance)
            {
                ["name"] = Path.GetFileName(path),
                ["time"] = $"{DateTimeOffset.UtcNow:u}",
                ["software"] = Software.NameAndVersion,
            },
        };
        CalibrationFile.Write(path, calibration, cancellation);
        StepStore.Clear(StepsFolder(parsed));
        ShowCalibrationCommand.Print(calibration, parsed.GetValue(json));
    }
}
