using static System.FormattableString;

namespace ElaaLab.Emulators.Stages;

internal enum GrblFirmware
{
    Grbl,
    GrblHal,
    FluidNc,
}

/// <summary>How a board is built, set and wired. The defaults are those of GRBL 1.1h, but that homing is enabled.</summary>
internal sealed record GrblSetup
{
    public const double MaxRate = 6000, StepsPerMillimetre = 800, StockTravel = 200;

    public GrblFirmware Firmware { get; init; }

    /// <summary>Whether opening the port restarts it, as it does an Arduino.</summary>
    public bool RestartsOnOpen { get; init; } = true;

    /// <summary><c>$13</c>.</summary>
    public bool ReportsInches { get; init; }

    /// <summary><c>$20</c>.</summary>
    public bool SoftLimits { get; init; }

    /// <summary><c>$21</c>.</summary>
    public bool HardLimits { get; init; }

    /// <summary><c>$22</c>. A stage that does not home has no switches.</summary>
    public bool Homes { get; init; } = true;

    /// <summary><c>$23</c>, for every axis.</summary>
    public bool HomesDownwards { get; init; }

    /// <summary><c>$27</c>: how far homing backs away from the switch.</summary>
    public double PullOff { get; init; } = 1;

    /// <summary>The build option HOMING_FORCE_SET_ORIGIN.</summary>
    public bool OriginAtHome { get; init; }

    /// <summary>The build option HOMING_SINGLE_AXIS_COMMANDS.</summary>
    public bool HomesSingleAxes { get; init; }

    /// <summary>The axes that <c>$H</c> homes, in order.</summary>
    public string HomingCycle { get; init; } = "ZXY";

    /// <summary>The axes that have a switch.</summary>
    public string Switches { get; init; } = "XYZABC";

    /// <summary>The numbers of the settings that <c>$$</c> leaves out, as FluidNC does with many.</summary>
    public int[] Unlisted { get; init; } = [];

    public string Banner => Firmware switch
    {
        GrblFirmware.GrblHal => "GrblHAL 1.1f ['$' or '$HELP' for help]",
        GrblFirmware.FluidNc => "Grbl 3.9 [FluidNC v3.9.9 (wifi) '$' for help]",
        _ => "Grbl 1.1h ['$' for help]",
    };

    /// <summary>What follows the banner while the board waits to be homed.</summary>
    public string Locked => Firmware switch
    {
        GrblFirmware.GrblHal => "ALARM:11\r\n[MSG:Homing cycle required]",
        GrblFirmware.FluidNc => "[MSG:INFO: ALARM: Unhomed]\r\nALARM:14",
        _ => "[MSG:'$H'|'$X' to unlock]",
    };

    public string BuildInfo => $"[VER:1.1h.20190830:]\r\n[OPT:V{(OriginAtHome ? "Z" : "")}{(HomesSingleAxes ? "H" : "")},15,128]\r\n";

    /// <summary>The answer to <c>$$</c>, given each axis's travel.</summary>
    public string Settings(IEnumerable<double> travels)
    {
        (int Number, double Value)[] settings =
        [
            (1, 255), (13, ReportsInches ? 1 : 0), (20, SoftLimits ? 1 : 0), (21, HardLimits ? 1 : 0), (22, Homes ? 1 : 0),
            (23, HomesDownwards ? 63 : 0), (27, PullOff),
            .. travels.SelectMany((travel, n) => new[] { (100 + n, StepsPerMillimetre), (110 + n, MaxRate), (130 + n, travel) }),
        ];
        return string.Concat(
            settings.Where(one => !Unlisted.Contains(one.Number)).Order().Select(one => Invariant($"${one.Number}={one.Value:0.###}\r\n")));
    }
}
