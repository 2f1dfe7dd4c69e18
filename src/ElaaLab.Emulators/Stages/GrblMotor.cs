namespace ElaaLab.Emulators.Stages;

/// <summary>
/// One axis of a GRBL board: what the board counts, and where the carriage is. The carriage's own coordinate is the work
/// coordinate of a homed board, and its ends are those of the travel.
/// </summary>
internal sealed class GrblMotor(Carriage carriage, GrblSetup setup)
{
    /// <summary>How far past an end of the travel the carriage jams, and how wide a turntable's cam is.</summary>
    private const double Overrun = 0.5, CamWidth = 3;

    private double countOffset = -carriage.Position;

    public Carriage Carriage => carriage;

    public double Travel => carriage.Max - carriage.Min;

    public double Machine => carriage.Position + countOffset;

    /// <summary>The machine coordinate of the work zero.</summary>
    public double WorkOffset => setup.Homes ? MachineAtHome - Home : 0;

    /// <summary>Where homing leaves the carriage.</summary>
    public double Home => setup.HomesDownwards ? carriage.Min + setup.PullOff : carriage.Max - setup.PullOff;

    public bool IsOnSwitch => setup.Homes && (carriage.Turn is { } turn
        ? Math.Abs(Math.IEEERemainder(PastSwitch - (CamWidth / 2), turn)) <= CamWidth / 2
        : PastSwitch >= 0 || PastSwitch < -Travel - 0.01);

    private double PastSwitch => setup.HomesDownwards ? carriage.Min - carriage.Position : carriage.Position - carriage.Max;

    private double MachineAtHome => setup.OriginAtHome ? 0 : setup.HomesDownwards ? setup.PullOff - Travel : -setup.PullOff;

    public bool WithinSoftLimits(double machine) =>
        setup is { OriginAtHome: true, HomesDownwards: true } ? machine >= 0 && machine <= Travel : machine <= 0 && machine >= -Travel;

    public void Forget() => countOffset = -carriage.Position;

    public void StartHoming(TimeSpan duration)
    {
        carriage.MoveTo(Home, duration);
        countOffset = WorkOffset;
    }

    /// <summary>A carriage that jams loses the remaining steps, and the board counts them all the same.</summary>
    public void MoveTo(double machine, TimeSpan duration)
    {
        double wanted = machine - countOffset;
        double reached = carriage.Turn is null ? Math.Clamp(wanted, carriage.Min - Overrun, carriage.Max + Overrun) : wanted;
        carriage.MoveTo(reached, duration);
        countOffset += wanted - reached;
    }
}
