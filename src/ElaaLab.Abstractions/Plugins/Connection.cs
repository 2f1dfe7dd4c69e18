namespace ElaaLab.Plugins;

/// <summary>What is connected during one step of a calibration.</summary>
/// <param name="Kind">The standard.</param>
public sealed record Connection(ConnectionKind Kind)
{
    /// <summary>The loss of the attenuator in a back-to-back connection, in dB.</summary>
    public double Attenuation { get; init; }

    /// <summary>Where the source stands for a calibration over the air.</summary>
    public Point3 Source { get; init; }
}

/// <summary>The standards that a calibration connects.</summary>
public enum ConnectionKind
{
    /// <summary>The transmit cable joined to the selected element's cable through an attenuator.</summary>
    BackToBack,

    /// <summary>A single source at a known position, in clear view of the array.</summary>
    OverTheAir,

    /// <summary>A short on each port.</summary>
    ShortCircuit,

    /// <summary>An open on each port.</summary>
    OpenCircuit,

    /// <summary>A matched load on each port.</summary>
    Load,

    /// <summary>The two ports joined.</summary>
    Thru,

    /// <summary>The two ports joined by a matched line, about a quarter of a wave longer than the thru.</summary>
    Line,
}
