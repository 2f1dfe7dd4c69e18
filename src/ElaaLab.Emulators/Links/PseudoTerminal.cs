using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Channels;

namespace ElaaLab.Emulators.Links;

/// <summary>A Linux pseudo-terminal, which a client opens as it would a serial port.</summary>
internal sealed class PseudoTerminal : Wire, IEndpoint
{
    private const int ReadWrite = 2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    private const short Readable = 1, HungUp = 0x10;

    private readonly int master = Check(OpenMaster(ReadWrite | NotControlling | NonBlocking | CloseOnExec));
    private readonly Channel<byte[]> received = Channel.CreateUnbounded<byte[]>();
    private readonly CancellationTokenSource stop = new();
    private readonly Task[] work;

    private PseudoTerminal(IStreamDevice device)
    {
        byte[] name = new byte[256], settings = new byte[256];
        Check(Unlock(master));
        Check(-NameOfPort(master, name, name.Length));
        Resource = $"ASRL{Encoding.UTF8.GetString(name).TrimEnd('\0')}::INSTR";

        // A terminal would echo and translate. Closing the port also brings it to the hung-up state that shows when a client opens it.
        int port = Check(Open(name, ReadWrite | NotControlling | CloseOnExec));
        Check(GetAttributes(port, settings));
        MakeRaw(settings);
        Check(SetAttributes(port, 0, settings));
        Check(Close(port));
        Task listening = Task.Factory.StartNew(() => Listen(device), TaskCreationOptions.LongRunning);
        work = [listening, Task.Run(() => device.ServeAsync(this, stop.Token))];
    }

    public string Resource { get; }

    /// <summary>Serves a serial device. Other systems than Linux get a socket in place of the port.</summary>
    public static IEndpoint Serve(IStreamDevice device) => OperatingSystem.IsLinux() ? new PseudoTerminal(device) : TcpServer.Socket(device);

    public override async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        // A serial port sends whether anybody listens or not, so what stays unread for a second is lost.
        for (int idle = 0; !bytes.IsEmpty && idle < 200 && !stop.IsCancellationRequested;)
        {
            int written = (int)Write(master, bytes.ToArray(), bytes.Length);
            (bytes, idle) = written > 0 ? (bytes[written..], 0) : (bytes, idle + 1);
            await Task.Delay(written > 0 ? 0 : 5, cancellation);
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
            _ = Close(master);
            stop.Dispose();
        }
    }

    protected override async ValueTask<ReadOnlyMemory<byte>> ReceiveAsync(CancellationToken cancellation) =>
        await received.Reader.ReadAsync(cancellation);

    private static int Check(int result) =>
        result >= 0 ? result : throw new IOException("No pseudo-terminal could be made. Check that /dev/pts is mounted.");

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int NameOfPort(int master, [Out] byte[] name, nint size);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);

    [DllImport("libc", EntryPoint = "tcgetattr")]
    private static extern int GetAttributes(int descriptor, [Out] byte[] settings);

    [DllImport("libc", EntryPoint = "cfmakeraw")]
    private static extern void MakeRaw([In, Out] byte[] settings);

    [DllImport("libc", EntryPoint = "tcsetattr")]
    private static extern int SetAttributes(int descriptor, int when, byte[] settings);

    [DllImport("libc", EntryPoint = "read")]
    private static extern nint Read(int descriptor, [Out] byte[] buffer, nint count);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int descriptor, byte[] buffer, nint count);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private void Listen(IStreamDevice device)
    {
        byte[] buffer = new byte[4096];
        for (bool wasOpen = false; !stop.IsCancellationRequested;)
        {
            var request = new PollRequest(master, Readable, 0);
            _ = Poll(ref request, 1, wasOpen ? 50 : 0);
            bool isOpen = (request.Happened & HungUp) == 0;
            if (isOpen && !wasOpen)
            {
                _ = device.GreetAsync(this, stop.Token);
            }

            if ((request.Happened & Readable) != 0 && Read(master, buffer, buffer.Length) is > 0 and var count)
            {
                received.Writer.TryWrite(buffer[..(int)count]);
            }
            else if (!isOpen)
            {
                Thread.Sleep(5);
            }

            wasOpen = isOpen;
        }
    }

    private record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
