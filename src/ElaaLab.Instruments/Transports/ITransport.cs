namespace ElaaLab.Instruments.Transports;

/// <summary>
/// Carries bytes to and from an instrument. The caller enforces deadlines by cancellation; the timeouts here are for the
/// far side. A lost link is an <see cref="IOException"/>, and what no retry will cure is a <see cref="DeviceException"/>.
/// </summary>
internal interface ITransport : IAsyncDisposable
{
    /// <summary>Whether the protocol marks the end of a message. A raw socket and a serial port do not.</summary>
    bool MarksEnd { get; }

    Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation);

    /// <summary>The next bytes, which are valid until the next call.</summary>
    /// <param name="due">How many bytes are certain to come, or null for a line of text. Only a vendor's library needs to know.</param>
    /// <param name="timeout">How long the caller will wait.</param>
    /// <param name="cancellation">Ends the wait. Where ends are not marked, no byte is lost by it.</param>
    Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation);
}

internal readonly record struct Chunk(ReadOnlyMemory<byte> Bytes, bool EndsMessage = false);
