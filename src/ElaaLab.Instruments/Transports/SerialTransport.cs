using System.IO.Ports;
using System.Threading.Channels;
using ElaaLab.Instruments.Resources;

namespace ElaaLab.Instruments.Transports;

/// <summary>A serial port. One loop does all the reading, since Windows cannot cancel a read without losing bytes.</summary>
/// <remarks>
/// RTS follows DTR, for controllers that send only while it is on. It comes on after DTR and goes off before it, because RTS without
/// DTR resets an ESP32 board.
/// </remarks>
internal sealed class SerialTransport : ITransport
{
    private static readonly TimeSpan PulseLength = TimeSpan.FromMilliseconds(100);

    private readonly BlockingCalls calls = new();
    private readonly Channel<byte[]> received = Channel.CreateBounded<byte[]>(
        new BoundedChannelOptions(4096) { FullMode = BoundedChannelFullMode.DropOldest });

    private SerialPort? portWithLinesOn;
    private Stream stream = Stream.Null;
    private Task listening = Task.CompletedTask;

    public bool MarksEnd => false;

    public static Task<ITransport> OpenAsync(SerialResource resource, InstrumentOptions options, CancellationToken cancellation)
    {
        var transport = new SerialTransport();
        return transport.PrepareAsync(() => transport.calls.Queue(() => transport.Connect(resource, options)).WaitAsync(cancellation));
    }

    public async Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation)
    {
        // On Linux a write to a port that has gone never ends, so the end of the listening is awaited too.
        Task writing = Task.Run(() => stream.WriteAsync(message, cancellation).AsTask(), cancellation);
        await Task.WhenAny(writing, listening).WaitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (!writing.IsCompletedSuccessfully)
        {
            throw Gone(writing.Exception?.InnerException);
        }
    }

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation) =>
        await received.Reader.WaitToReadAsync(cancellation) && received.Reader.TryRead(out byte[]? bytes) ? new(bytes) : throw Gone();

    /// <summary>
    /// Closes the stream, and not its <see cref="SerialPort"/>. That would first flush, which on Linux spins until every write
    /// has been sent, and so for ever on a port that has gone.
    /// </summary>
    public async ValueTask DisposeAsync() => await calls.CloseAsync(() =>
    {
        LowerRts();
        stream.Dispose();
        return true;
    });

    private static IOException Gone(Exception? cause = null) => new("the serial port has gone. Check its cable", cause);

    private static SerialPort Open(string name, int baudRate, bool dtr, out bool dtrIsOn)
    {
        var port = new SerialPort(name, baudRate) { DtrEnable = dtr, RtsEnable = dtr };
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
                    $"cannot open {name} ({error.GetBaseException().Message.TrimEnd('.')}). {SerialAdvice.WhatToCheck}", error);
        }
    }

    private bool Connect(SerialResource resource, InstrumentOptions options)
    {
        SerialPort port = Open(resource.PortName, options.BaudRate, options.Dtr != DtrMode.Off, out bool dtrIsOn);
        (stream, portWithLinesOn) = (port.BaseStream, dtrIsOn ? port : null);
        listening = ListenAsync();
        if (options.Dtr == DtrMode.Pulse && dtrIsOn)
        {
            port.RtsEnable = false;
            port.DtrEnable = false;
            Thread.Sleep(PulseLength);
            port.DtrEnable = true;
            port.RtsEnable = true;
        }

        return true;
    }

    /// <summary>On Windows, closing lowers DTR first.</summary>
    private void LowerRts()
    {
        try
        {
            portWithLinesOn?.RtsEnable = false;
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or UnauthorizedAccessException)
        {
            // The port has gone, and its lines with it.
        }
    }

    private async Task ListenAsync()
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
