using System.Text;
using ElaaLab.Instruments.Resources;

namespace ElaaLab.Instruments.Transports.Visa;

/// <summary>A session of the installed VISA library.</summary>
internal sealed class VisaTransport(VisaLibrary visa, VisaResource? resource) : ITransport
{
    private const uint TimeoutAttribute = 0x3FFF001A, TermChar = 0x3FFF0018, TermCharEnabled = 0x3FFF0038;
    private const uint BaudRate = 0x3FFF0021, SerialEndIn = 0x3FFF00B3;
    private const int BufferFull = 0x3FFF0006;

    private readonly byte[] buffer = new byte[Transport.MaxChunk];
    private readonly BlockingCalls calls = new();
    private uint manager, session;
    private Task<Chunk>? unfinishedRead;

    public bool MarksEnd => resource is not (SocketResource or SerialResource);

    public static async Task<ITransport> OpenAsync(InstrumentOptions options, VisaResource? resource, CancellationToken cancellation)
    {
        var transport = new VisaTransport(await BlockingCalls.Start(() => VisaLibrary.Load(options)).WaitAsync(cancellation), resource);
        return await transport.PrepareAsync(() => transport.calls.Queue(() => transport.Open(options)).WaitAsync(cancellation));
    }

    public Task SendAsync(ReadOnlyMemory<byte> message, TimeSpan timeout, CancellationToken cancellation) =>
        calls.Queue(() => Write(message, timeout)).WaitAsync(cancellation);

    public async Task<Chunk> ReceiveAsync(int? due, TimeSpan timeout, CancellationToken cancellation)
    {
        // A read whose caller stopped waiting may yet bring bytes, and they come first.
        Task<Chunk>? earlier = unfinishedRead;
        unfinishedRead = calls.Queue(() => earlier is { IsCompletedSuccessfully: true } ? earlier.Result : Read(due, timeout));
        Chunk chunk = await unfinishedRead.WaitAsync(cancellation);
        unfinishedRead = null;
        return chunk;
    }

    /// <summary>A library that cannot abort a call closes the session once that call returns.</summary>
    public async ValueTask DisposeAsync()
    {
        Task aborting = calls.IsBusy && session != 0
            ? BlockingCalls.Start(() => visa.Terminate?.Invoke(session, 0, 0))
            : Task.CompletedTask;
        await calls.CloseAsync(() =>
        {
            aborting.Wait(); // A closed session's number may be given to another.
            return Close();
        });
    }

    private int Open(InstrumentOptions options)
    {
        visa.Check(0, visa.OpenManager(out manager));
        byte[] name = Encoding.UTF8.GetBytes(options.Resource.Trim() + '\0');
        visa.Check(manager, visa.Open(manager, name, 0, Transport.Milliseconds(options.Timeout), out session));
        Set(TimeoutAttribute, Transport.Milliseconds(options.Timeout));
        if (resource is SerialResource)
        {
            Set(BaudRate, (uint)options.BaudRate);
            Set(SerialEndIn, 0);
        }

        // Not every device can be cleared, and one that cannot may still work. On a socket or a port, a clear would be sent as text.
        return MarksEnd ? visa.Clear(session) : Set(TermChar, '\n');
    }

    private int Write(ReadOnlyMemory<byte> message, TimeSpan timeout)
    {
        Set(TimeoutAttribute, Transport.Milliseconds(timeout));
        for (var rest = message; !rest.IsEmpty;)
        {
            visa.Check(session, visa.Write(session, rest.ToArray(), (uint)rest.Length, out uint done));
            rest = done > 0 ? rest[(int)Math.Min(done, rest.Length)..] : throw new IOException("the VISA library wrote nothing");
        }

        return message.Length;
    }

    private Chunk Read(int? due, TimeSpan timeout)
    {
        // Binary data holds line feeds, so only text may end at one, and only where nothing else marks the end.
        bool line = !MarksEnd && due is null;
        Set(TimeoutAttribute, Transport.Milliseconds(timeout));
        Set(TermCharEnabled, line ? 1u : 0u);
        if (resource is SerialResource)
        {
            Set(SerialEndIn, line ? 2u : 0u);
        }

        int count = MarksEnd ? buffer.Length : Math.Min(due ?? buffer.Length, buffer.Length);
        int status = visa.Read(session, buffer, (uint)count, out uint done);
        bool partial = VisaLibrary.IsTimeout(status) && done > 0 && !MarksEnd;
        return new(buffer.AsMemory(0, (int)Math.Min(done, buffer.Length)), !partial && visa.Check(session, status) != BufferFull);
    }

    private int Set(uint attribute, uint value) => visa.Check(session, visa.SetAttribute(session, attribute, value));

    private int Close()
    {
        int status = session == 0 ? 0 : visa.Close(session);
        return manager == 0 ? status : visa.Close(manager);
    }
}
