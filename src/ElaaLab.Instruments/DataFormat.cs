namespace ElaaLab.Instruments;

/// <summary>How an instrument was told to send arrays of numbers. Set it on the instrument; its default is not to be trusted.</summary>
public enum DataFormat
{
    /// <summary>Text, bare or inside a block.</summary>
    Ascii,

    /// <summary>Single precision, as after <c>FORM:BORD SWAP</c>.</summary>
    Real32LittleEndian,

    /// <summary>Double precision, as after <c>FORM:BORD SWAP</c>.</summary>
    Real64LittleEndian,

    /// <summary>Single precision, as after <c>FORM:BORD NORM</c>.</summary>
    Real32BigEndian,

    /// <summary>Double precision, as after <c>FORM:BORD NORM</c>.</summary>
    Real64BigEndian,
}
