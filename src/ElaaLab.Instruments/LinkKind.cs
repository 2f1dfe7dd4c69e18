namespace ElaaLab.Instruments;

/// <summary>How a link delimits what it carries.</summary>
public enum LinkKind
{
    /// <summary>The protocol marks the end of each message: VXI-11, HiSLIP, GPIB and USB.</summary>
    Messages,

    /// <summary>A raw TCP socket.</summary>
    Socket,

    /// <summary>A serial port.</summary>
    Serial,
}
