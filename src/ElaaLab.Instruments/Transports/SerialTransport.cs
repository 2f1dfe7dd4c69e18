using System.IO.Ports;
using System.Threading.Channels;
using ElaaLab.Instruments.Resources;

namespace ElaaLab.Instruments.Transports;

/// <summary>A serial port. One loop does all the reading, since Windows cannot cancel a read without losing bytes.</summary>
internal sealed class SerialTransport : ITransport
{
    private static readonly TimeSpan PulseLength = TimeSpan.FromMilliseconds(100);

    private readonly SerialPort port;
    private readonly Channel<byte[]> received = Channel.CreateBounded<byte[]>(
        new BoundedChannelOptions(4096) { FullMode = BoundedChannelFullMode.DropOldest });

    private SerialTransport(SerialPort port)
    {
        this.port = port;
        _ = ListenAsync(port.BaseStream);
    }

    public bool MarksEnd => false;

    public static async Task<ITransport> OpenAsync(SerialResource resource, InstrumentOptions options, CancellationToken cancellation)
    {
        SerialPort port = Open(resource.PortName, options.BaudRate, options.Dtr != DtrMode.Off, out bool dtrIsOn);
        var transport = new SerialTransport(port);
        return await transport.PrepareAsync(async () =>
        {
            if (options.Dtr == DtrMode.Pulse && dtrIsOn)
            {
                port.DtrEnable = false;
                await Task.Delay(PulseLength, cancellation);
                port.DtrEnable = true;
            }
        });
    }

    public async Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation) =>
        await port.BaseStream.WriteAsync(message, cancellation).AsTask().WaitAsync(cancellation);

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation) =>
        await received.Reader.WaitToReadAsync(cancellation) && received.Reader.TryRead(out byte[]? bytes)
            ? new(bytes)
            : throw new IOException("the serial port has gone. Check its cable");

    public ValueTask DisposeAsync()
    {
        try
        {
            port.Dispose();
        }
        catch (IOException)
        {
            // An adapter that was unplugged cannot be closed, and need not be.
        }

        return ValueTask.CompletedTask;
    }

    private static SerialPort Open(string name, int baudRate, bool dtr, out bool dtrIsOn)
    {
        var port = new SerialPort(name, baudRate) { DtrEnable = dtr };
        try
        {
            port.Open();
            dtrIsOn = dtr;
            return port;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            return dtr && error is IOException
                ? Open(name, baudRate, dtr: false, out dtrIsOn) // A pseudo-terminal and some adapters have no DTR line.
                : throw new IOException(
                    $"cannot open {name} ({error.GetBaseException().Message.TrimEnd('.')}). Check its name, that no other program has it, "
                    + "and on Linux that you are in the group dialout", error);
        }
    }

    private async Task ListenAsync(Stream stream)
    {
        byte[] buffer = new byte[4096];
        try
        {
            while (await stream.ReadAsync(buffer) is > 0 and var count)
            {
                received.Writer.TryWrite(buffer[..count]);
            }
        }
        catch (Exception error)
            when (error is IOException or OperationCanceledException or InvalidOperationException or UnauthorizedAccessException)
        {
            // Each platform has its own way to say that the port was closed or unplugged.
        }
        finally
        {
            received.Writer.Complete();
        }
    }
}
