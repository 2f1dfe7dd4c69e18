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

    private readonly Option<string> flipped =
        Flag.Of<string>("--flipped", "With a one-path calibration: the same device turned round, for all four S-parameters.", "FILE");
    private readonly Option<string> output = Flag.Out("The corrected file, or a folder for several.");
    private readonly Option<bool> force = Flag.Force();

    public ApplyCalibrationCommand()
        : base("apply", "Correct a recording's raw sweeps, in place of any earlier calibration, or a Touchstone file.")
    {
        Add(inputs);
        Array.ForEach<Option>([calibrationFile, flipped, output, force], Add);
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
        string? turned = parsed.GetValue(flipped);
        if (turned is not null && (files is not [var only] || Hdf5File.IsHdf5(only) || Path.GetFullPath(only) == Path.GetFullPath(turned)))
        {
            throw new InputException("--flipped goes with one other Touchstone file, of the same device the right way round.");
        }

        string[] read = [.. files, calibration.Name, .. turned is null ? [] : new[] { turned }];
        HashSet<string> taken = new(read.Select(Path.GetFullPath), StringComparer.OrdinalIgnoreCase);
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

            OutputFile.RefuseToReplaceInput(target, [path, turned ?? path]);
            StandardData device = MakeCalibrationCommand.ReadTouchstone(path);
            StandardData? back = turned is null ? null : MakeCalibrationCommand.ReadTouchstone(turned);
            var corrected = back is null ? Calibrator.Apply(device, calibration) : Calibrator.Apply(device, back, calibration);
            corrected.Save(target, parsed.GetValue(force));
            Console.WriteLine(Messages.Plain(target));
            if (turned is null && calibration.Parameters.Count == 2)
            {
                Messages.Warn("S12 and S22 were not measured, and are written as zero. Add --flipped for the full correction.");
            }

            ShowCalibrationCommand.Warn(calibration);
        }, cancellation);
    }
}
