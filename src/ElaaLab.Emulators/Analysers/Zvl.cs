namespace ElaaLab.Emulators.Analysers;

/// <summary>An R&amp;S ZVL: fewer functions than a ZNB, and a spectrum analyser's mode in which it measures no S-parameter.</summary>
internal sealed class Zvl : Znb
{
    public Zvl(Lab lab)
        : base(lab, "Rohde&Schwarz,ZVL-6,EMULATED,3.32")
    {
        Remove("AVERage:MODE", "GENeration", "VNETworks", "CONVersion", "POWer#");
        Choice("INSTrument[:SELect]", Scope.Channel, Distortions.Silence, "NWA", "SANalyzer");
    }
}
