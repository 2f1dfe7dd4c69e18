namespace ElaaLab.Plugins.VirtualArray.Stages;

/// <summary>What a GRBL's settings, and the place where it started or homed, say about one axis. Positions are work coordinates.</summary>
/// <param name="Axis">The axis.</param>
/// <param name="Settings">The numbered settings.</param>
/// <param name="OriginAtHome">Whether homing sets the machine's zero; null if the controller does not say.</param>
/// <param name="Start">The report after homing, or at the start of a stage that does not home.</param>
/// <param name="Homed">Whether it was told to home.</param>
internal sealed record GrblTravel(GrblAxis Axis, Dictionary<int, double> Settings, bool? OriginAtHome, GrblStatus Start, bool Homed)
{
    private const int SoftLimits = 20, HardLimits = 21, HomingDirection = 23, PullOff = 27, MaxTravel = 130;

    /// <summary>How far from home its switch may still be pressed, beyond the pull-off: metres on a rail, radians on a turntable.</summary>
    private const double SwitchLength = 2e-3, CamAngle = 5 * Math.PI / 180;

    /// <summary>More than a report is rounded by, in GRBL's millimetres.</summary>
    private const double Rounding = 0.005;

    /// <summary>Homing leaves a stock build a pull-off from the end of its travel, and an axis that it skips at zero.</summary>
    public bool WasSkipped => Homed && OriginAtHome == false && Setting(PullOff) > 0 && MachineStart == 0;

    /// <summary>What the campaign adds to its readings. Without homing, they count from where the operator put the stage.</summary>
    public double Zero => Homed ? 0 : Start[Axis];

    /// <summary>Whether homing should have left the switch released.</summary>
    public bool PulledOff => Homed && !WasSkipped && Setting(PullOff) > 0;

    /// <summary>What limits the trust in this axis, if anything.</summary>
    public string? Warning =>
        WasSkipped ? $"GRBL did not home its axis {Axis.Letter}, which counts from where it started. Check 'home_command'."
        : !Homed || Axis.Path.IsRotary ? null
        : Length is null ? $"GRBL does not tell the travel of {Axis.Letter} (${MaxTravel + Axis.Index}), so only 'min' and 'max' limit it."
        : Downwards is null ? $"GRBL does not tell at which end {Axis.Letter} homes ($23), so only 'min' and 'max' keep it off its switch."
        : FirstPastHome(Rounding) is { } element
            ? $"Element {element} is within the pull-off ($27) of GRBL's axis {Axis.Letter}, where its home switch may trip. "
                + "Change 'first' to keep the scan clear of it."
        : null;

    private double MachineStart => Math.Round(Start[Axis] + Start.OffsetOf(Axis), 3);

    private double? Length => Setting(MaxTravel + Axis.Index) is > 0 and var length ? length : null;

    private bool? Downwards => Setting(HomingDirection) is { } mask ? ((int)mask & (1 << Axis.Index)) != 0 : null;

    /// <summary>
    /// Requires every target to lie within the travel. Soft limits always bound it. Without them the travel's length means something
    /// only on a rail that has homed. A stock build's travel ends where the home switch trips, which with hard limits is an alarm.
    /// </summary>
    public void Check()
    {
        bool homed = Homed && !WasSkipped, limited = Setting(SoftLimits) == 1;
        if (Length is { } length && (homed ? limited || !Axis.Path.IsRotary : limited && OriginAtHome is not null))
        {
            double lowest = homed ? LowestAfterHoming(length) : OriginAtHome == true && Downwards == true ? 0 : -length;
            double min = lowest - Start.OffsetOf(Axis) - Zero;
            Axis.Path.Within(
                min * Axis.Unit, (min + length) * Axis.Unit, $"the travel that GRBL's ${MaxTravel + Axis.Index} and work offset give");
        }

        if (Setting(HardLimits) % 2 == 1 && FirstPastHome((Setting(PullOff) ?? 0) - Rounding) is { } element)
        {
            throw new InputException(
                $"Element {element} would trip the home switch of the stage's axis '{Axis.Path.Key}', which is an alarm with GRBL's "
                + $"hard limits ($21). Change 'first' to keep the scan clear of home, at {Axis.Path.Describe(Start[Axis] * Axis.Unit)}.");
        }
    }

    /// <summary>A switch may be pressed at home, which a turntable passes at each turn, and where an operator set the zero.</summary>
    public bool ExpectsSwitchAt(GrblStatus status)
    {
        double distance = (status[Axis] - Start[Axis]) * Axis.Unit, pullOff = (Setting(PullOff) ?? 1) * Axis.Unit;
        return (Homed || Start.Pins.Contains(Axis.Letter, StringComparison.Ordinal)) && (Axis.Path.IsRotary
            ? Math.Abs(Math.IEEERemainder(distance, Math.Tau)) <= pullOff + CamAngle
            : Math.Abs(distance) <= pullOff + SwitchLength);
    }

    /// <summary>
    /// The lowest machine coordinate. A stock build travels from -length to 0, at whichever end it homes. Any other, such as one
    /// that sets its zero there, travels from the place of homing away from the switch.
    /// </summary>
    private double LowestAfterHoming(double length)
    {
        bool downwards = Downwards ?? Axis.Targets.Average() > Start[Axis];
        double pullOff = Setting(PullOff) ?? 0, stockHome = downwards ? pullOff - length : -pullOff;
        return Math.Abs(MachineStart - stockHome) < pullOff / 2 ? -length : downwards ? MachineStart : MachineStart - length;
    }

    /// <summary>The number of the first element that lies more than this far from a rail's place of homing, towards the switch.</summary>
    private int? FirstPastHome(double distance) => PulledOff && !Axis.Path.IsRotary && Downwards is { } down
        && Array.FindIndex(Axis.Targets, target => (down ? Start[Axis] - target : target - Start[Axis]) > distance) is >= 0 and var index
        ? index + 1
        : null;

    private double? Setting(int number) => Settings.TryGetValue(number, out double value) ? value : null;
}
