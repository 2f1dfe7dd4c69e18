namespace ElaaLab.Instruments.Transports.Lan;

/// <summary>A raw TCP socket.</summary>
internal sealed class SocketTransport(Stream stream) : ITransport
{
    private readonly byte[] buffer = new byte[64 * 1024];

    public bool MarksEnd => false;

    public async Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation) =>
        await stream.WriteAsync(message, cancellation);

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation) =>
        new(buffer.AsMemory(0, await stream.ReadAtLeastAsync(buffer, 1, throwOnEndOfStream: true, cancellation)));

    public ValueTask DisposeAsync() => stream.DisposeAsync();
}
