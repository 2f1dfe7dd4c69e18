using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ElaaLab.Instruments.Resources;
using ElaaLab.Plugins;

namespace ElaaLab.Instruments;

/// <summary>How to reach an instrument. A plugin's options derive from it, so that every plugin has the same keys for this.</summary>
public record InstrumentOptions : IValidatableObject
{
    /// <summary>The VISA resource string, which also chooses the transport.</summary>
    [Description("The VISA resource, such as TCPIP::vna.lab::hislip0::INSTR or ASRL/dev/ttyUSB0::INSTR.")]
    [MayChangeOnResume]
    public required string Resource { get; init; }

    /// <summary>The longest wait for an ordinary reply.</summary>
    [Description("The longest wait for a reply. The time of a sweep or a move is added to it.")]
    [MayChangeOnResume]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether to use the installed VISA library even where a built-in transport exists.</summary>
    [Description("Use the installed VISA library for a LAN or serial resource too.")]
    [MayChangeOnResume]
    public bool UseVisa { get; init; }

    /// <summary>The VISA C library to use; by default the environment's <c>ELAALAB_VISA</c>, or the first that is installed.</summary>
    [Description("The name or full path of the VISA C library to use. It implies use_visa.")]
    [MayChangeOnResume]
    public string? VisaLibrary { get; init; }

    /// <summary>The speed of a serial port, which has 8 data bits, no parity and one stop bit.</summary>
    [Description("The speed of a serial port."), Range(50, 12_000_000)]
    [MayChangeOnResume]
    public int BaudRate { get; init; } = 115_200;

    /// <summary>What to do with a serial port's DTR line, and with RTS, which follows it.</summary>
    [Description("A serial port's DTR line. Most Arduino boards restart when it comes on.")]
    [MayChangeOnResume]
    public DtrMode Dtr { get; init; }

    /// <summary>Checks the resource string and the timeout. An override adds its own results to these.</summary>
    public virtual IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (VisaResource.Parse(Resource) is null && !UseVisa && VisaLibrary is null)
        {
            yield return new(VisaResource.Complaint(Resource), [nameof(Resource)]);
        }

        if (Timeout <= TimeSpan.Zero || Timeout > TimeSpan.FromDays(1))
        {
            yield return new("'timeout' must be above zero and at most 24 h.", [nameof(Timeout)]);
        }
    }
}

/// <summary>What happens to a serial port's DTR line when the port opens.</summary>
public enum DtrMode
{
    /// <summary>It comes on, as with a terminal program.</summary>
    On,

    /// <summary>It stays off where the operating system allows, so that the board does not restart.</summary>
    Off,

    /// <summary>It goes off and on again, for boards that stay silent otherwise.</summary>
    Pulse,
}
