using System.Net;
using System.Net.Sockets;

namespace ElaaLab.Emulators.Links;

/// <summary>Serves each connection to a loopback port.</summary>
internal sealed class TcpServer : IEndpoint
{
    private readonly TcpListener listener;
    private readonly CancellationTokenSource stop = new();
    private readonly Task accepting;

    /// <param name="resource">The resource string, with {0} for the host and {1} for the port.</param>
    /// <param name="serve">Talks to one client.</param>
    /// <param name="place">A loopback address and a port; by default 127.0.0.1 and any free port.</param>
    public TcpServer(string resource, Func<Wire, CancellationToken, Task> serve, IPEndPoint? place = null)
    {
        place ??= new(IPAddress.Loopback, 0);
        listener = IPAddress.IsLoopback(place.Address)
            ? new(place)
            : throw new ArgumentException("Emulators listen on loopback only.", nameof(place));
        listener.Start();
        Resource = string.Format(null, resource, place.Address, Port);
        accepting = AcceptAsync(serve);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public string Resource { get; }

    public static TcpServer Socket(IStreamDevice device) => new("TCPIP::{0}::{1}::SOCKET", async (wire, cancellation) =>
    {
        await device.GreetAsync(wire, cancellation);
        await device.ServeAsync(wire, cancellation);
    });

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await accepting;
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(Func<Wire, CancellationToken, Task> serve)
    {
        List<Task> clients = [];
        try
        {
            while (true)
            {
                Socket socket = await listener.AcceptSocketAsync(stop.Token);
                clients.RemoveAll(client => client.IsCompletedSuccessfully);
                clients.Add(Task.Run(() => ServeAsync(socket, serve)));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(clients);
        }
    }

    private async Task ServeAsync(Socket socket, Func<Wire, CancellationToken, Task> serve)
    {
        try
        {
            socket.NoDelay = true;
            await serve(new TcpWire(socket), stop.Token);
        }
        catch (Exception error) when (error is IOException or SocketException or OperationCanceledException or ObjectDisposedException)
        {
            // The client has gone, or the server is stopping.
        }
        finally
        {
            socket.Dispose();
        }
    }

    private sealed class TcpWire(Socket socket) : Wire
    {
        private readonly byte[] buffer = new byte[4096];

        public override async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            try
            {
                await socket.SendAsync(bytes, cancellation);
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // An instrument does not care whether anybody listens. The next read finds out.
            }
        }

        public override void Drop() => socket.Dispose();

        protected override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation) =>
            await socket.ReceiveAsync(buffer, cancellation) is > 0 and var count
                ? buffer.AsMemory(0, count)
                : throw new EndOfStreamException();
    }
}
