using System.Buffers.Binary;
using System.Text;
using ElaaLab.Instruments.Resources;
using static ElaaLab.Instruments.Transports.Lan.HislipType;

namespace ElaaLab.Instruments.Transports.Lan;

/// <summary>HiSLIP 1.0 (IVI-6.1): data on a synchronous connection, and control on an asynchronous one.</summary>
internal sealed class HislipTransport(Stream data) : ITransport
{
    private const uint FirstId = 0xFFFF_FF00, AnyId = 0xFFFF_FFFF;
    private const uint VersionAndVendor = 0x0100_0000 | ('E' << 8) | 'L';

    private Stream control = Stream.Null;
    private uint nextId = FirstId, nextServerId = FirstId;
    private int payloadSize;
    private bool overlapped, replyDelivered;

    public bool MarksEnd => true;

    public static async Task<ITransport> OpenAsync(HislipResource resource, CancellationToken cancellation)
    {
        var transport = new HislipTransport(await Tcp.ConnectAsync(resource.Host, resource.Port, cancellation));
        return await transport.PrepareAsync(async () =>
        {
            await transport.InitializeAsync(resource, cancellation);
            await transport.ClearAsync(cancellation);
        });
    }

    public async Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation)
    {
        while (!message.IsEmpty)
        {
            int size = Math.Min(message.Length, payloadSize);
            var piece = new HislipMessage(size == message.Length ? DataEnd : Data, (byte)(replyDelivered ? 1 : 0), nextId, message[..size]);
            await piece.SendAsync(data, cancellation);
            nextId = unchecked(nextId + 2);
            replyDelivered = false;
            message = message[size..];
        }
    }

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation)
    {
        while (true)
        {
            HislipMessage message = await HislipMessage.ReadAsync(data, cancellation);
            if (message.Type is Data or DataEnd && AnswersLastMessage(message.Parameter))
            {
                replyDelivered = message.Type == DataEnd;
                return new(message.Payload, replyDelivered);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await data.DisposeAsync();
        await control.DisposeAsync();
    }

    /// <summary>A synchronised server repeats the query's id. An overlapped one may count its own messages instead.</summary>
    private bool AnswersLastMessage(uint id)
    {
        bool counted = overlapped && id == nextServerId;
        nextServerId = unchecked(nextServerId + 2);
        return counted || id == AnyId || id == unchecked(nextId - 2);
    }

    private async Task InitializeAsync(HislipResource resource, CancellationToken cancellation)
    {
        HislipMessage session = await new HislipMessage(Initialize, 0, VersionAndVendor, Encoding.ASCII.GetBytes(resource.Device))
            .ExchangeAsync(data, InitializeResponse, cancellation);
        control = await Tcp.ConnectAsync(resource.Host, resource.Port, cancellation);
        await new HislipMessage(AsyncInitialize, 0, session.Parameter & 0xFFFF)
            .ExchangeAsync(control, AsyncInitializeResponse, cancellation);

        byte[] ours = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(ours, Transport.MaxChunk);
        HislipMessage theirs = await new HislipMessage(AsyncMaximumMessageSize, Payload: ours)
            .ExchangeAsync(control, AsyncMaximumMessageSizeResponse, cancellation);
        payloadSize = HislipMessage.PayloadWithin(
            BinaryPrimitives.TryReadUInt64BigEndian(theirs.Payload.Span, out ulong size) ? size : 256);
    }

    private async Task ClearAsync(CancellationToken cancellation)
    {
        HislipMessage preference = await new HislipMessage(AsyncDeviceClear)
            .ExchangeAsync(control, AsyncDeviceClearAcknowledge, cancellation);
        HislipMessage agreed = await new HislipMessage(DeviceClearComplete, preference.Control)
            .ExchangeAsync(data, DeviceClearAcknowledge, cancellation);
        overlapped = (agreed.Control & 1) != 0;
    }
}
