namespace ElaaLab.Plugins.Vna;

/// <summary>The families of network analysers.</summary>
internal enum VnaFamily
{
    /// <summary>Keysight PNA, and the E5080, Streamline and PXI models that run its firmware.</summary>
    Pna,

    /// <summary>Keysight ENA, E506x and E507x.</summary>
    Ena,

    /// <summary>R&amp;S ZNA, ZNB, ZVA, ZVL and their kin.</summary>
    RohdeSchwarz,

    /// <summary>Copper Mountain Technologies.</summary>
    CopperMountain,

    /// <summary>Anritsu ShockLine and VectorStar.</summary>
    Anritsu,

    /// <summary>LibreVNA, through its GUI's server.</summary>
    Librevna,

    /// <summary>NanoVNA, -H and -H4.</summary>
    Nanovna,

    /// <summary>Keysight FieldFox, in its network analyser's mode.</summary>
    Fieldfox,

    /// <summary>LiteVNA.</summary>
    Litevna,

    /// <summary>NanoVNA V2, V2 Plus and Plus4. Their registers tell them from a LiteVNA, so either name serves for both.</summary>
    NanovnaV2,
}

/// <summary>What each family can measure, so that a dry run can refuse the rest where the family is stated.</summary>
internal static class VnaFamilyLimits
{
    public static bool HasRegisters(this VnaFamily family) => family is VnaFamily.Litevna or VnaFamily.NanovnaV2;

    /// <summary>Why this family cannot measure one of these, or null if it can measure them all.</summary>
    public static string? Refusal(this VnaFamily family, IEnumerable<Measurement> measurements)
    {
        string[]? only = family switch
        {
            VnaFamily.Nanovna or VnaFamily.Litevna or VnaFamily.NanovnaV2 => ["S11", "S21"],
            VnaFamily.Librevna or VnaFamily.Fieldfox => ["S11", "S21", "S12", "S22"],
            _ => null,
        };
        return measurements.Select(measurement => measurement switch
        {
            { IsRatio: true } when family is not (VnaFamily.Pna or VnaFamily.RohdeSchwarz or VnaFamily.Anritsu) =>
                $"receiver ratios and switch terms, such as {measurement.Name}, can be read only from PNA, R&S and Anritsu analysers.",
            _ when only?.Contains(measurement.Name) == false =>
                $"this analyser measures {string.Join(", ", only)}, but not {measurement.Name}.",
            _ => null,
        }).FirstOrDefault(refusal => refusal is not null);
    }
}

