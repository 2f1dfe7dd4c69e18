using System.Runtime.InteropServices;
using System.Text;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>
/// A radio in the terms of SoapySDR's <c>Device.h</c>. Every call blocks. The library keeps its last error for each thread, so
/// it is read straight after the call.
/// </summary>
internal sealed class SoapyDevice : IDisposable
{
    private readonly SoapyLibrary library;

    public SoapyDevice(SoapyLibrary library, string arguments)
    {
        (this.library, Name) = (library, arguments);
        Handle = Function<MakeCall>("makeStrArgs")(Utf8(arguments));
        if (Handle == 0)
        {
            throw Failure(
                $"the radio cannot be opened ({LastError}). Check that it is connected and free, and that its module is installed.");
        }
    }

    private delegate nint MakeCall(byte[] arguments);

    private delegate int StatusCall();

    private delegate int DeviceCall(nint device);

    private delegate nint DeviceTextCall(nint device);

    private delegate void FreeCall(nint memory);

    private delegate Pairs PairsCall(nint device);

    private delegate void ClearPairsCall(ref Pairs pairs);

    private delegate nuint CountCall(nint device, Direction direction);

    private delegate int NameCall(nint device, byte[] name);

    private delegate byte HasTimeCall(nint device, byte[] clock);

    private delegate long TimeCall(nint device, byte[] clock);

    private delegate double GetNumberCall(nint device, Direction direction, nuint channel);

    private delegate byte GetFlagCall(nint device, Direction direction, nuint channel);

    private delegate nint GetTextCall(nint device, Direction direction, nuint channel);

    private delegate Interval GetRangeCall(nint device, Direction direction, nuint channel);

    private delegate int SetNumberCall(nint device, Direction direction, nuint channel, double value);

    private delegate int SetFlagCall(nint device, Direction direction, nuint channel, byte value);

    private delegate int SetTextCall(nint device, Direction direction, nuint channel, byte[] value);

    private delegate int TuneCall(nint device, Direction direction, nuint channel, double frequency, nint arguments);

    public nint Handle { get; }

    /// <summary>Its arguments, for messages.</summary>
    public string Name { get; }

    public string LastError => library.Text("SoapySDRDevice_lastError").Trim().TrimEnd('.');

    /// <summary>Its driver, model and serial number.</summary>
    public string Identity => string.Join(", ", new[] { Text("getDriverKey"), Text("getHardwareKey") }.Concat(Serials()).Distinct());

    public string ClockSource
    {
        get => Text("getClockSource");
        set => Checked("setClockSource", Function<NameCall>("setClockSource")(Handle, Utf8(value)));
    }

    /// <summary>The time that stamps its samples, in nanoseconds; null if it has none.</summary>
    public long? Time => Function<HasTimeCall>("hasHardwareTime")(Handle, [0]) == 0
        ? null
        : Checked("getHardwareTime", Function<TimeCall>("getHardwareTime")(Handle, [0]));

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + '\0');

    public T Function<T>(string name)
        where T : Delegate => library.Function<T>($"SoapySDRDevice_{name}");

    public DeviceException Failure(string message, bool transient = false) => new($"{Name}: {message}") { IsTransient = transient };

    public int Channels(Direction direction) => (int)Checked("getNumChannels", Function<CountCall>("getNumChannels")(Handle, direction));

    public double Number(string function, Port port) => Checked(function, Function<GetNumberCall>(function)(Handle, port.Way, port.Index));

    public bool Flag(string function, Port port) => Checked(function, Function<GetFlagCall>(function)(Handle, port.Way, port.Index)) != 0;

    public string Antenna(Port port) => Taken(Checked("getAntenna", Function<GetTextCall>("getAntenna")(Handle, port.Way, port.Index)));

    public Interval GainRange(Port port) => Checked("getGainRange", Function<GetRangeCall>("getGainRange")(Handle, port.Way, port.Index));

    public void Set(string function, Port port, double value) =>
        Checked(function, Function<SetNumberCall>(function)(Handle, port.Way, port.Index, value));

    public bool TrySet(string function, Port port, double value) =>
        Function<SetNumberCall>(function)(Handle, port.Way, port.Index, value) == 0;

    public bool TrySetLeastGain(Port port) =>
        Function<GetRangeCall>("getGainRange")(Handle, port.Way, port.Index) is var (min, max, _)
        && max > min && TrySet("setGain", port, min);

    public void SetManualGain(Port port) => Checked("setGainMode", Function<SetFlagCall>("setGainMode")(Handle, port.Way, port.Index, 0));

    public void SetAntenna(Port port, string name) =>
        Checked("setAntenna", Function<SetTextCall>("setAntenna")(Handle, port.Way, port.Index, Utf8(name)));

    public void Tune(Port port, double frequency) =>
        Checked("setFrequency", Function<TuneCall>("setFrequency")(Handle, port.Way, port.Index, frequency, 0));

    public T Checked<T>(string function, T result) =>
        Function<StatusCall>("lastStatus")() == 0 ? result : throw Failure($"{function} failed ({LastError}).");

    public void Dispose() => Function<DeviceCall>("unmake")(Handle);

    private string Text(string function) => Taken(Checked(function, Function<DeviceTextCall>(function)(Handle)));

    private string Taken(nint text)
    {
        string copy = Marshal.PtrToStringUTF8(text) ?? "";
        library.Function<FreeCall>("SoapySDR_free")(text);
        return copy;
    }

    private string[] Serials()
    {
        Pairs info = Checked("getHardwareInfo", Function<PairsCall>("getHardwareInfo")(Handle));
        static string At(nint texts, int index) => Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(texts, index * nint.Size)) ?? "";
        string[] serials = [.. Enumerable.Range(0, (int)info.Count)
            .Where(index => At(info.Keys, index).Contains("serial", StringComparison.OrdinalIgnoreCase))
            .Select(index => At(info.Values, index)).Where(serial => serial is not "")];
        library.Function<ClearPairsCall>("SoapySDRKwargs_clear")(ref info);
        return serials;
    }

    /// <summary>A <c>SoapySDRRange</c>.</summary>
    public readonly record struct Interval(double Min, double Max, double Step);

    /// <summary>A <c>SoapySDRKwargs</c>.</summary>
    private readonly record struct Pairs(nuint Count, nint Keys, nint Values);
}
