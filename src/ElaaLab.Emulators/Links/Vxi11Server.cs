using System.Net;
using System.Net.Sockets;

namespace ElaaLab.Emulators.Links;

/// <summary>
/// VXI-11 for one device. Its links share one output queue, so a reply that was given up waits there until a device clear.
/// </summary>
internal sealed class Vxi11Server : IEndpoint
{
    private const uint CoreProgram = 0x0607AF, PortmapperProgram = 100_000, EndFlag = 8, TermCharFlag = 128;
    private const uint NotAccessible = 3, BadLink = 4, ParameterError = 5, NotSupported = 8, TimedOut = 15;

    private readonly ScpiDevice device;
    private readonly TcpServer core;
    private readonly TcpServer? portmapper;
    private readonly List<byte> input = [];
    private CancellationTokenSource cleared = new();
    private Task<Reply?> output = Task.FromResult<Reply?>(null);
    private int links;

    /// <param name="device">The instrument.</param>
    /// <param name="portmapperAt">
    /// A loopback address on whose port 111 to serve a portmapper. Without one, the resource names the port.
    /// </param>
    public Vxi11Server(ScpiDevice device, IPAddress? portmapperAt = null)
    {
        this.device = device;
        try
        {
            Task MapPortsAsync(Wire wire, CancellationToken stop) => Rpc.ServeAsync(wire, PortmapperProgram, MapPort, stop);
            portmapper = portmapperAt is null ? null : new("TCPIP::{0}::inst0::INSTR", MapPortsAsync, new(portmapperAt, 111));
        }
        catch (SocketException refusal)
        {
            throw new DeviceException(
                $"Port 111 of {portmapperAt} cannot be served ({refusal.SocketErrorCode}). It needs root, and no rpcbind running.",
                refusal);
        }

        core = new("TCPIP::{0},{1}::inst0::INSTR", ServeAsync, new(portmapperAt ?? IPAddress.Loopback, 0));
    }

    private enum Procedure : uint
    {
        Ping = 0,
        CreateLink = 10,
        Write = 11,
        Read = 12,
        ReadStatusByte = 13,
        Clear = 15,
        Remote = 16,
        Local = 17,
        DestroyLink = 23,
    }

    public string Resource => (portmapper ?? core).Resource;

    /// <summary>The largest write that it says it takes.</summary>
    public uint MaxReceive { get; init; } = 16 * 1024;

    /// <summary>The largest read that it really takes.</summary>
    public uint MaxRead { get; init; } = uint.MaxValue;

    public async ValueTask DisposeAsync()
    {
        await (portmapper?.DisposeAsync() ?? ValueTask.CompletedTask);
        await core.DisposeAsync();
        await cleared.CancelAsync();
        cleared.Dispose();
    }

    private Task<byte[]> MapPort(uint procedure, Xdr call) =>
        Task.FromResult(procedure == 3 ? Xdr.Pack([call.Word() == CoreProgram ? (uint)core.Port : 0]) : []);

    private Task ServeAsync(Wire wire, CancellationToken stop)
    {
        HashSet<uint> open = [];
        return Rpc.ServeAsync(wire, CoreProgram, (procedure, call) => AnswerAsync((Procedure)procedure, call, open, stop), stop);
    }

    private async Task<byte[]> AnswerAsync(Procedure procedure, Xdr call, HashSet<uint> open, CancellationToken stop)
    {
        if (procedure is Procedure.Ping or Procedure.CreateLink)
        {
            return procedure == Procedure.Ping ? [] : CreateLink(call, open);
        }

        uint link = call.Word();
        bool known = procedure == Procedure.DestroyLink ? open.Remove(link) : open.Contains(link);
        return !known ? Xdr.Pack([BadLink, 0, 0]) : procedure switch
        {
            Procedure.Write => Write(call),
            Procedure.Read => await ReadAsync(call, stop),
            Procedure.ReadStatusByte => Xdr.Pack([0, 0]),
            Procedure.Clear => Clear(),
            Procedure.Remote or Procedure.Local or Procedure.DestroyLink => Xdr.Pack([0]),
            _ => Xdr.Pack([NotSupported]),
        };
    }

    private byte[] CreateLink(Xdr call, HashSet<uint> open)
    {
        call.Words(3);
        uint link = (uint)Interlocked.Increment(ref links);
        bool known = Encoding.Latin1.GetString(call.Bytes()).Equals("inst0", StringComparison.OrdinalIgnoreCase) && open.Add(link);
        return Xdr.Pack([known ? 0 : NotAccessible, link, 0, MaxReceive]);
    }

    private byte[] Write(Xdr call)
    {
        uint flags = call.Words(3)[2];
        byte[] data = call.Bytes();
        lock (input)
        {
            if (data.Length > MaxReceive || input.Count > Wire.MaxMessage)
            {
                return Xdr.Pack([ParameterError, 0]);
            }

            input.AddRange(data);
            if ((flags & EndFlag) != 0)
            {
                output = ExecuteAsync(output, Encoding.Latin1.GetString([.. input]), cleared.Token);
                input.Clear();
            }
        }

        return Xdr.Pack([0, (uint)data.Length]);
    }

    private async Task<Reply?> ExecuteAsync(Task<Reply?> earlier, string message, CancellationToken cancellation)
    {
        try
        {
            return await device.RespondAsync(message, interrupts: await earlier is not null, cancellation);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<byte[]> ReadAsync(Xdr call, CancellationToken stop)
    {
        uint[] words = call.Words(5);
        uint size = words[0];
        int endsAt = (words[3] & TermCharFlag) != 0 ? (int)words[4] : -1;
        Task patience = Task.Delay((int)Math.Min(words[1], int.MaxValue), stop);
        Task<Reply?> awaited = output;
        if (size > MaxRead)
        {
            return Xdr.Pack([ParameterError, 0], []);
        }

        if (await Task.WhenAny(awaited, patience) != awaited || await awaited is not { } reply)
        {
            await patience;
            return Xdr.Pack([TimedOut, 0], []);
        }

        int count = (int)Math.Min(size, reply.Bytes.Length), end = endsAt < 0 ? -1 : Array.IndexOf(reply.Bytes, (byte)endsAt, 0, count);
        count = end < 0 ? count : end + 1;
        lock (input)
        {
            output = output != awaited ? output : Task.FromResult(count < reply.Bytes.Length ? new Reply(reply.Bytes[count..]) : null);
        }

        uint reason = (count == size ? 1u : 0) | (end >= 0 ? 2u : 0) | (count == reply.Bytes.Length ? 4u : 0);
        return reply.DropsLink ? throw new IOException("The link is dropped on purpose.") : Xdr.Pack([0, reason], reply.Bytes[..count]);
    }

    private byte[] Clear()
    {
        lock (input)
        {
            cleared.Cancel();
            (cleared, output) = (new(), Task.FromResult<Reply?>(null));
            input.Clear();
        }

        return Xdr.Pack([0]);
    }
}
