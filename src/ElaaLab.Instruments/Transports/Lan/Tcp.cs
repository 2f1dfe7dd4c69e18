using System.Net.Sockets;

namespace ElaaLab.Instruments.Transports.Lan;

internal static class Tcp
{
    public static async Task<NetworkStream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        // With Nagle's algorithm, a query that follows a command waits some 40 ms for a delayed acknowledgement.
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            // Looking up a name cannot be cancelled on every system.
            await socket.ConnectAsync(host, port, cancellation).AsTask().WaitAsync(cancellation);
            return new(socket, ownsSocket: true);
        }
        catch (Exception error)
        {
            socket.Dispose();
            if (error is SocketException refusal)
            {
                throw new IOException(
                    $"cannot connect to port {port} ({refusal.SocketErrorCode}). Check the address, and that its server is on", error);
            }

            throw;
        }
    }

    public static async Task<byte[]> ReadBytesAsync(this Stream stream, int count, CancellationToken cancellation)
    {
        byte[] bytes = new byte[count];
        await stream.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }
}
