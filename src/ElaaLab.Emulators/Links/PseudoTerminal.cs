using System.Threading.Channels;
using static ElaaLab.Emulators.Links.Libc;

namespace ElaaLab.Emulators.Links;

/// <summary>A Linux pseudo-terminal, which a client opens as it would a serial port.</summary>
internal sealed class PseudoTerminal : Wire, IEndpoint
{
    private readonly int master = Check(OpenMaster(ReadWrite | NotControlling | NonBlocking | CloseOnExec));
    private readonly int watcher = Check(OpenWatcher(NonBlocking | CloseOnExec));
    private readonly int port;
    private readonly Channel<ReadOnlyMemory<byte>> received = Channel.CreateUnbounded<ReadOnlyMemory<byte>>();
    private readonly CancellationTokenSource stop = new();
    private readonly Task[] work;

    private PseudoTerminal(IStreamDevice device)
    {
        byte[] name = new byte[256], settings = new byte[256];
        Check(Unlock(master));
        Check(-NameOfPort(master, name, name.Length));
        Resource = $"ASRL{Encoding.UTF8.GetString(name).TrimEnd('\0')}::INSTR";

        // A terminal would echo and translate.
        port = Check(Open(name, ReadWrite | NotControlling | CloseOnExec));
        Check(GetAttributes(port, settings));
        MakeRaw(settings);
        Check(SetAttributes(port, 0, settings));

        Check(Watch(watcher, name, OpenedEvent | ClosedEvent));
        Task listening = Task.Factory.StartNew(() => Listen(device), TaskCreationOptions.LongRunning);
        work = [listening, Task.Run(() => device.ServeAsync(this, stop.Token))];
    }

    public string Resource { get; }

    /// <summary>Serves a serial device. Other systems than Linux get a socket in place of the port.</summary>
    public static IEndpoint Serve(IStreamDevice device) =>
        OperatingSystem.IsLinux() ? new PseudoTerminal(device) : TcpServer.Socket(device);

    public override async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        // A serial port sends whether anybody listens or not, so what stays unread for five seconds is lost.
        for (int waits = 0; !bytes.IsEmpty && waits < 1000 && !stop.IsCancellationRequested; waits++)
        {
            int written = (int)Write(master, bytes.ToArray(), bytes.Length);
            if (written > 0)
            {
                (bytes, waits) = (bytes[written..], 0);
            }
            else
            {
                await Task.Delay(5, cancellation);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        try
        {
            await Task.WhenAll(work);
        }
        catch (OperationCanceledException)
        {
            // That is how the device's loop ends.
        }
        finally
        {
            Array.ForEach([watcher, port, master], descriptor => _ = Close(descriptor));
            stop.Dispose();
        }
    }

    protected override ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation) =>
        received.Reader.ReadAsync(cancellation);

    private static int Check(int result) =>
        result >= 0
            ? result
            : throw new IOException("No pseudo-terminal could be made. Check /dev/pts, and the limit on inotify instances.");

    private void Listen(IStreamDevice device)
    {
        byte[] buffer = new byte[4096];
        while (!stop.IsCancellationRequested)
        {
            PollRequest[] requests = [new(watcher, Readable), new(master, Readable)];
            _ = Poll(requests, (nuint)requests.Length, milliseconds: 50);
            if (requests[0].Happened != 0 && WasOpened(buffer))
            {
                _ = device.GreetAsync(this, stop.Token);
            }

            int count = (int)Read(master, buffer, buffer.Length);
            if (count > 0)
            {
                received.Writer.TryWrite(buffer.AsSpan(0, count).ToArray());
            }
        }
    }

    private bool WasOpened(byte[] buffer)
    {
        // A client that finds no DTR line opens the port twice in a moment, and that counts once.
        Thread.Sleep(20);
        int count = (int)Math.Max(0, Read(watcher, buffer, buffer.Length));
        uint events = buffer[..count].Chunk(EventSize).Aggregate(0u, (all, one) => all | BitConverter.ToUInt32(one, EventMaskOffset));
        if ((events & ClosedEvent) != 0)
        {
            // A client that was killed leaves its claim on a pseudo-terminal, as it would not on a real port.
            _ = Control(port, NotExclusive);
        }

        return (events & OpenedEvent) != 0;
    }
}
