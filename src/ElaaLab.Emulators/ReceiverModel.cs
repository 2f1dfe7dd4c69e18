namespace ElaaLab.Emulators;

/// <summary>The receivers that can be emulated.</summary>
public enum ReceiverModel
{
    /// <summary>A Keysight PNA.</summary>
    Pna,

    /// <summary>A Keysight ENA.</summary>
    Ena,

    /// <summary>An R&amp;S ZNB.</summary>
    Znb,

    /// <summary>A Copper Mountain analyser.</summary>
    Cmt,

    /// <summary>An Anritsu VectorStar.</summary>
    Anritsu,

    /// <summary>A LibreVNA behind its GUI.</summary>
    Librevna,

    /// <summary>A NanoVNA.</summary>
    Nanovna,

    /// <summary>An R&amp;S FSW, for the sounder.</summary>
    Fsw,

    /// <summary>A Keysight X-series analyser, for the sounder.</summary>
    Xseries,

    /// <summary>A Keysight FieldFox.</summary>
    Fieldfox,

    /// <summary>A LiteVNA.</summary>
    Litevna,

    /// <summary>A NanoVNA V2 Plus4.</summary>
    NanovnaV2,
}
