using ElaaLab.Instruments.Resources;
using ElaaLab.Instruments.Transports.Lan;
using ElaaLab.Instruments.Transports.Visa;

namespace ElaaLab.Instruments.Transports;

internal static class Transport
{
    /// <summary>The most that is moved in one call. Some devices advertise 4 GB and then refuse it.</summary>
    public const int MaxChunk = 1 << 20;

    /// <summary>Opens the transport that the resource names, and clears the device where the protocol can.</summary>
    public static async Task<ITransport> OpenAsync(InstrumentOptions options, CancellationToken cancellation) =>
        VisaResource.Parse(options.Resource) switch
        {
            var resource when resource is BusResource || options.UseVisa || options.VisaLibrary is not null =>
                await VisaTransport.OpenAsync(options, resource, cancellation),
            SocketResource socket => new SocketTransport(await Tcp.ConnectAsync(socket.Host, socket.Port, cancellation)),
            Vxi11Resource vxi11 => await Vxi11Transport.OpenAsync(vxi11, options.Timeout, cancellation),
            HislipResource hislip => await HislipTransport.OpenAsync(hislip, cancellation),
            SerialResource serial => await SerialTransport.OpenAsync(serial, options, cancellation),
            _ => throw new InputException(VisaResource.Complaint(options.Resource)),
        };

    /// <summary>Finishes opening a transport, and closes it if that fails.</summary>
    public static async Task<ITransport> PrepareAsync(this ITransport transport, Func<Task> prepare)
    {
        try
        {
            await prepare();
            return transport;
        }
        catch
        {
            await transport.DisposeAsync();
            throw;
        }
    }

    public static uint Milliseconds(TimeSpan time) => (uint)Math.Clamp(Math.Ceiling(time.TotalMilliseconds), 1, int.MaxValue);
}
