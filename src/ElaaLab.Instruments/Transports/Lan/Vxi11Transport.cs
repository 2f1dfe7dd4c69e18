using System.Text;
using ElaaLab.Instruments.Resources;

namespace ElaaLab.Instruments.Transports.Lan;

/// <summary>The core channel of VXI-11.</summary>
internal sealed class Vxi11Transport(RpcClient core) : ITransport
{
    private const uint CoreProgram = 0x0607AF, CreateLink = 10, Write = 11, Read = 12, Clear = 15, DestroyLink = 23;
    private const uint EndFlag = 8, EndReason = 4;
    private const uint NotSupported = 8;

    private uint? link;
    private int chunkSize;

    public bool MarksEnd => true;

    public static async Task<ITransport> OpenAsync(Vxi11Resource resource, TimeSpan timeout, CancellationToken cancellation)
    {
        int port = resource.Port ?? await FindPortAsync(resource.Host, cancellation);
        var transport = new Vxi11Transport(new(await Tcp.ConnectAsync(resource.Host, port, cancellation), CoreProgram, version: 1));
        return await transport.PrepareAsync(() => transport.LinkAsync(resource.Device, timeout, cancellation));
    }

    public async Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation)
    {
        while (!message.IsEmpty)
        {
            int size = Math.Min(message.Length, chunkSize);
            uint[] arguments = [link!.Value, Transport.Milliseconds(timeout), 0, size == message.Length ? EndFlag : 0];
            XdrReader reply = Checked(await core.CallAsync(Write, arguments, message[..size], cancellation));
            message = message[(int)Math.Min(reply.Word(), size)..];
        }
    }

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation)
    {
        uint[] arguments = [link!.Value, (uint)chunkSize, Transport.Milliseconds(timeout), 0, 0, 0];
        XdrReader reply = Checked(await core.CallAsync(Read, arguments, null, cancellation));

        // A reply that exactly fills the request has the count bit as well, and must still end here.
        bool ends = (reply.Word() & EndReason) != 0;
        return new(reply.Bytes(), ends);
    }

    public async ValueTask DisposeAsync()
    {
        await using (core)
        {
            try
            {
                if (link is { } open && !core.IsBusy)
                {
                    using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
                    await core.CallAsync(DestroyLink, [open], null, patience.Token);
                }
            }
            catch (Exception error) when (error is IOException or OperationCanceledException)
            {
                // The server also drops a link whose connection closes.
            }
        }
    }

    private static async Task<int> FindPortAsync(string host, CancellationToken cancellation)
    {
        const uint Portmapper = 100_000, GetPort = 3, OverTcp = 6;
        await using var portmapper = new RpcClient(await Tcp.ConnectAsync(host, 111, cancellation), Portmapper, version: 2);
        uint port = (await portmapper.CallAsync(GetPort, [CoreProgram, 1, OverTcp, 0], null, cancellation)).Word();
        return port is > 0 and <= ushort.MaxValue
            ? (int)port
            : throw new IOException("the host offers no VXI-11. Try its HiSLIP or its raw socket");
    }

    private static XdrReader Checked(XdrReader reply) => reply.Word() switch
    {
        0 => reply,
        15 => throw new TimeoutException(),
        3 => throw new IOException("the host has no VXI-11 device of that name; the usual one is inst0"),
        11 => throw new IOException("another program has locked the instrument. Close that program"),
        var code => throw new IOException($"VXI-11 error {code}"),
    };

    private async Task LinkAsync(string device, TimeSpan timeout, CancellationToken cancellation)
    {
        XdrReader reply = Checked(
            await core.CallAsync(CreateLink, [(uint)Environment.ProcessId, 0, 0], Encoding.ASCII.GetBytes(device), cancellation));
        link = reply.Word();
        reply.Word(); // The abort channel's port. Closing the connection serves instead.
        chunkSize = reply.Word() is > 0 and < Transport.MaxChunk and var advertised ? (int)advertised : Transport.MaxChunk;

        uint cleared = (await core.CallAsync(Clear, [link.Value, 0, 0, Transport.Milliseconds(timeout)], null, cancellation)).Word();
        if (cleared is not (0 or NotSupported))
        {
            throw new IOException($"the device could not be cleared (VXI-11 error {cleared}). Close any other program that uses it");
        }
    }
}
