namespace ElaaLab.Emulators.Analysers;

/// <summary>
/// A Copper Mountain analyser: an ENA with spaces in its identity, no binary over a raw socket, and data that holds all
/// processing but the format.
/// </summary>
internal sealed class CopperMountain : Ena
{
    public CopperMountain(Lab lab)
        : base(lab, "CMT, M5065, EMULATED, 21.1.4/2", dataIsFullyProcessed: true) =>
        Switch("CALCulate1:FSIMulator:SENDed:DEEMbed:PORT#:STATe", Scope.Calibration, Distortions.Divide);

    protected override byte[] Numbers(ReadOnlySpan<double> values) =>
        Width > 0 && OverSocket ? throw ScpiError.Conflict() : base.Numbers(values);
}
