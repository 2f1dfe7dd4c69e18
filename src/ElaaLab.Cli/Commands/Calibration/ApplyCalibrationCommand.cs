using System.CommandLine;
using ElaaLab.Calibration;
using ElaaLab.Cli.Terminal;
using ElaaLab.Files;
using ElaaLab.Formats;
using ElaaLab.Hdf5;
using ElaaLab.Recordings;

namespace ElaaLab.Cli.Commands;

internal sealed class ApplyCalibrationCommand : Command
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "Recordings, or Touchstone files of single devices.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> calibrationFile = new("--calibration", "-c")
    {
        Description = "A file made by elaalab calibrate.",
        Required = true,
        HelpName = "FILE",
    };

    private readonly Option<string> output = CommonOptions.Out("The corrected file, or a folder for several.");
    private readonly Option<bool> force = CommonOptions.Force();

    public ApplyCalibrationCommand()
        : base("apply", "Correct a recording's raw sweeps, in place of any earlier calibration, or a Touchstone file.")
    {
        Add(inputs);
        Array.ForEach<Option>([calibrationFile, output, force], Add);
        SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
    }

    private static void CorrectRecording(string path, RfCalibration calibration, string target, CancellationToken cancellation)
    {
        using var recording = Recording.Open(path);
        RecordingContent corrected = Calibrator.Apply(recording.Content, calibration);
        Recording.Save(target, corrected, overwrite: true, cancellation);
        string drift = corrected.Header.Provenance.TryGetValue("drift", out string? moved) ? $" The drift reference, {moved}." : "";
        Console.WriteLine(Messages.Plain($"{target}: delays are {(corrected.Header.AbsoluteDelays ? "" : "not ")}absolute.{drift}"));
        Messages.Warn(corrected.Header.WarningDetails.Where(Calibrator.IsOwnWarning));
    }

    private static void CorrectDevice(string path, RfCalibration calibration, string target)
    {
        TouchstoneCorrection.Apply(MakeCalibrationCommand.ReadTouchstone(path), calibration).Save(target, overwrite: true);
        Console.WriteLine(Messages.Plain(target));
        Messages.Warn(calibration.Warnings.Select(Calibrator.CalibrationWarning));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var calibration = RfCalibration.Load(parsed.GetRequiredValue(calibrationFile));
        IReadOnlyList<string> files = Wildcards.Expand(parsed.GetRequiredValue(inputs));
        string place = parsed.GetRequiredValue(output), extension = calibration.Method.Inputs == 1 ? ".s1p" : ".s2p";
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

            if (!isRecording && !target.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"{target}: this calibration makes a {extension} file of {path}. Give --out that extension.");
            }

            OutputFile.RefuseToOverwrite(target, parsed.GetValue(force));
            OutputFile.RefuseToReplaceInput(target, [path]);
            if (isRecording)
            {
                CorrectRecording(path, calibration, target, cancellation);
            }
            else
            {
                CorrectDevice(path, calibration, target);
            }
        }, cancellation);
    }
}
