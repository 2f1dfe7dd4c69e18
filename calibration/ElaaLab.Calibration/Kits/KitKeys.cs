using System.ComponentModel.DataAnnotations;
using ElaaLab.Files.Yaml;

namespace ElaaLab.Calibration.Kits;

/// <summary>The top-level keys of a kit file.</summary>
internal sealed class KitKeys
{
    private const double HighestFrequency = 1e13;

    public string? Name { get; init; }

    public YamlValue? Impedance { get; init; }

    [Unit("Hz"), Range(0, HighestFrequency)]
    public double Cutoff { get; init; }

    [Unit("Hz"), Range(1, HighestFrequency)]
    public double MaxFrequency { get; init; } = HighestFrequency;

    public YamlValue? Short { get; init; }

    public YamlValue? Open { get; init; }

    public YamlValue? Load { get; init; }

    public YamlValue? Thru { get; init; }

    public YamlValue? Line { get; init; }

    /// <summary>The reference impedance.</summary>
    public double Ohms => SheetUnits.Impedance(Impedance, "impedance") ?? StandardData.UsualImpedance;
}
