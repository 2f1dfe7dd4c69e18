using ElaaLab.Cli.Commands.Calibration;

namespace ElaaLab.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create() => new("calibrate", "Make a calibration of the RF chain, guided or from files, or apply one.")
    {
        new BackToBackCommand(),
        new OverTheAirCommand(),
        new PortsCommand(),
        new SolCommand(),
        new SoltCommand(),
        new SolrCommand(),
        new OnePathCommand(),
        new TrlCommand(),
        new ApplyCalibrationCommand(),
        new ShowCalibrationCommand(),
    };
}
