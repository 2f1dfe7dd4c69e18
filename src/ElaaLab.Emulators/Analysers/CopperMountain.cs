using ElaaLab.Emulators.Scpi;

namespace ElaaLab.Emulators.Analysers;

/// <summary>A Copper Mountain analyser: an ENA with spaces in its identity, and no binary over a raw socket.</summary>
internal sealed class CopperMountain(Lab lab) : Ena(lab, "CMT, M5065, EMULATED, 21.1.4/2")
{
    protected override byte[] Numbers(ReadOnlySpan<double> values) =>
        Width > 0 && OverSocket ? throw ScpiError.Conflict() : base.Numbers(values);
}
