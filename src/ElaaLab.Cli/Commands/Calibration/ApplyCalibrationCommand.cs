using ElaaLab.Calibration;
using ElaaLab.Hdf5;

namespace ElaaLab.Cli.Commands.Calibration;

internal sealed class ApplyCalibrationCommand : Command
{
    private readonly Argument<string[]> inputs = Flag.Files("INPUT", "Recordings, or Touchstone files of single devices.");
    private readonly Option<string> calibrationFile = new("--calibration", "-c")
    {
        Description = "A file made by elaalab calibrate.",
        Required = true,
        HelpName = "FILE",
    };

    private readonly Option<string> output = Flag.Out("The corrected file, or a folder for several.");
    private readonly Option<bool> force = Flag.Force();

    public ApplyCalibrationCommand()
        : base("apply", "Correct a recording's raw sweeps, in place of any earlier calibration, or a Touchstone file.")
    {
        Add(inputs);
        Array.ForEach<Option>([calibrationFile, output, force], Add);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    private static void Describe(string path, RecordingHeader corrected)
    {
        string drift = corrected.Provenance.TryGetValue("drift", out string? moved) ? $" The drift reference, {moved}." : "";
        Console.WriteLine(Messages.Plain($"{path}: delays are {(corrected.AbsoluteDelays ? "" : "not ")}absolute.{drift}"));
        Messages.Warn(corrected.WarningDetails.Where(warning => warning.Code is WarningCodes.Calibration or WarningCodes.DriftCorrection));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var calibration = RfCalibration.Load(parsed.GetRequiredValue(calibrationFile));
        IReadOnlyList<string> files = Wildcards.Expand(parsed.GetRequiredValue(inputs));
        string place = parsed.GetRequiredValue(output), extension = calibration.Parameters.Count == 1 ? ".s1p" : ".s2p";
        bool folder = files.Count > 1 || Directory.Exists(place) || !Path.HasExtension(place);
        HashSet<string> taken = new([.. files.Append(calibration.Name).Select(Path.GetFullPath)], StringComparer.OrdinalIgnoreCase);
        return EachFile.Run(files, path =>
        {
            bool isRecording = Hdf5File.IsHdf5(path);
            string target = folder ? Path.Join(place, Path.GetFileName(isRecording ? path : Path.ChangeExtension(path, extension))) : place;
            if (!taken.Add(Path.GetFullPath(target)))
            {
                throw new InputException($"{target} is an input, or the result of another one. Choose another --out.");
            }

            if (isRecording)
            {
                Describe(target, Calibrator.Apply(path, calibration, target, parsed.GetValue(force), cancellation));
                return;
            }

            if (!target.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"{target}: this calibration makes a {extension} file of {path}. Give --out that extension.");
            }

            OutputFile.RefuseToReplaceInput(target, [path]);
            Calibrator.Apply(MakeCalibrationCommand.ReadTouchstone(path), calibration).Save(target, parsed.GetValue(force));
            Console.WriteLine(Messages.Plain(target));
            ShowCalibrationCommand.Warn(calibration);
        }, cancellation);
    }
}
