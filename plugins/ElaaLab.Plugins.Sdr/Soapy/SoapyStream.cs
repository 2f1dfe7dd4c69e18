using System.Runtime.InteropServices;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>A stream of complex floats, whose full scale is 1. A read or a write gives a count, or one of the codes below.</summary>
internal sealed class SoapyStream : IDisposable
{
    public const int Timeout = -1, Corruption = -3, Overflow = -4, NotSupported = -5, Underflow = -7;

    private const int EndBurst = 2, HasTime = 4, BytesPerSample = 8;

    /// <summary>The longest wait in one call, in microseconds. It is a C long, which has 32 bits on Windows.</summary>
    private static readonly CLong Wait = new(100_000);

    private readonly SoapyDevice device;
    private readonly nint handle;
    private readonly ReadCall read;
    private readonly WriteCall write;
    private readonly StatusCall status;

    public SoapyStream(SoapyDevice device, Port[] ports)
    {
        (this.device, read, write) = (device, device.Function<ReadCall>("readStream"), device.Function<WriteCall>("writeStream"));
        status = device.Function<StatusCall>("readStreamStatus");
        handle = device.Checked("setupStream", device.Function<SetUpCall>("setupStream")(
            device.Handle, ports[0].Way, SoapyDevice.Utf8("CF32"), [.. ports.Select(port => port.Index)], (nuint)ports.Length, 0));
        if (handle == 0)
        {
            throw device.Failure($"it has no stream for {ports[0]}.");
        }

        Mtu = (int)Math.Clamp(device.Function<MtuCall>("getStreamMTU")(device.Handle, handle), 256, 1 << 22);
    }

    private delegate nint SetUpCall(nint device, Direction direction, byte[] format, nuint[] channels, nuint count, nint arguments);

    private delegate nuint MtuCall(nint device, nint stream);

    private delegate int ActivateCall(nint device, nint stream, int flags, long time, nuint count);

    private delegate int DeactivateCall(nint device, nint stream, int flags, long time);

    private delegate int CloseCall(nint device, nint stream);

    private delegate int ReadCall(nint device, nint stream, nint[] buffers, nuint count, ref int flags, ref long time, CLong wait);

    private delegate int WriteCall(nint device, nint stream, nint[] buffers, nuint count, ref int flags, long time, CLong wait);

    private delegate int StatusCall(nint device, nint stream, ref nuint channels, ref int flags, ref long time, CLong wait);

    /// <summary>The samples in one of the driver's transfers.</summary>
    public int Mtu { get; }

    /// <summary>Room for samples as I and Q, at an address that does not change.</summary>
    public static float[] Buffer(int samples) => GC.AllocateArray<float>(2 * samples, pinned: true);

    /// <summary>Starts it without an end, at a time of the radio's if one is given and the radio can.</summary>
    public void Start(long? time = null)
    {
        var activate = device.Function<ActivateCall>("activateStream");
        int code = time is { } at ? activate(device.Handle, handle, HasTime, at, 0) : NotSupported;
        code = code == NotSupported ? activate(device.Handle, handle, 0, 0, 0) : code;
        if (code < 0)
        {
            throw Failure("starting a stream", code);
        }
    }

    /// <summary>Fills the start of a <see cref="Buffer"/> for each channel, and gives the first sample's time if it is stamped.</summary>
    public (int Count, long? Time) Read(float[][] buffers)
    {
        (int flags, long time) = (0, 0);
        nint[] addresses = Array.ConvertAll(buffers, buffer => Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0));
        int count = read(device.Handle, handle, addresses, (nuint)(buffers[0].Length / 2), ref flags, ref time, Wait);
        return (count, (flags & HasTime) != 0 ? time : null);
    }

    /// <summary>Sends up to one transfer from a <see cref="Buffer"/>.</summary>
    public int Write(float[] buffer, int start, bool last = false)
    {
        int flags = last ? EndBurst : 0;
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0) + ((nint)start * BytesPerSample);
        int count = write(device.Handle, handle, [address], (nuint)Mtu, ref flags, 0, Wait);
        GC.KeepAlive(buffer);
        return count;
    }

    /// <summary>The next event that the driver has queued, or <see cref="Timeout"/>.</summary>
    public int NextEvent()
    {
        (nuint channels, int flags, long time) = (0, 0, 0);
        return status(device.Handle, handle, ref channels, ref flags, ref time, default);
    }

    /// <summary>The fault for a code that the last call on this thread gave.</summary>
    public DeviceException Failure(string activity, int code) => device.Failure(
        $"{activity} failed with SoapySDR's error {code}{(device.LastError is { Length: > 0 } text ? $" ({text})" : "")}. "
        + "Check the radio's cable and supply.",
        transient: true);

    public void Dispose()
    {
        device.Function<DeactivateCall>("deactivateStream")(device.Handle, handle, 0, 0);
        device.Function<CloseCall>("closeStream")(device.Handle, handle);
    }
}
