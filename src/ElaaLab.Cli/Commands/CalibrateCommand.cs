using ElaaLab.Cli.Commands.Calibration;

namespace ElaaLab.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create() => new("calibrate", "Make a calibration of the RF chain, guided or from files, or apply one.")
    {
        new BackToBackCommand(),
        new OverTheAirCommand(),
        new SoltCommand(twoPort: false),
        new SoltCommand(twoPort: true),
        new ApplyCalibrationCommand(),
        new ShowCalibrationCommand(),
    };
}
