using System.Runtime.InteropServices;
using System.Text;

namespace ElaaLab.Instruments.Transports.Visa;

/// <summary>The functions of a VISA C library (VPP-4.3.2). It stays loaded, since vendors' libraries do not survive unloading.</summary>
internal sealed class VisaLibrary(nint handle)
{
    private const int Timeout = unchecked((int)0xBFFF0015);

    public delegate int OpenManagerCall(out uint manager);

    public delegate int OpenCall(uint manager, byte[] resource, uint mode, uint milliseconds, out uint session);

    public delegate int SessionCall(uint session);

    public delegate int TransferCall(uint session, [In, Out] byte[] buffer, uint count, out uint done);

    public delegate int AttributeCall(uint session, uint attribute, nuint value);

    public delegate int TerminateCall(uint session, ushort degree, uint job);

    public delegate int DescribeCall(uint session, int status, [Out] byte[] text);

    public OpenManagerCall OpenManager { get; } = Require<OpenManagerCall>(handle, "viOpenDefaultRM");

    public OpenCall Open { get; } = Require<OpenCall>(handle, "viOpen");

    public SessionCall Close { get; } = Require<SessionCall>(handle, "viClose");

    public SessionCall Clear { get; } = Require<SessionCall>(handle, "viClear");

    public TransferCall Read { get; } = Require<TransferCall>(handle, "viRead");

    public TransferCall Write { get; } = Require<TransferCall>(handle, "viWrite");

    public AttributeCall SetAttribute { get; } = Require<AttributeCall>(handle, "viSetAttribute");

    public TerminateCall? Terminate { get; } = Find<TerminateCall>(handle, "viTerminate");

    private DescribeCall? Describe { get; } = Find<DescribeCall>(handle, "viStatusDesc");

    private static string[] UsualNames =>
        OperatingSystem.IsWindows() ? ["visa64.dll", "visa32.dll", "RsVisa32.dll"]
        : OperatingSystem.IsMacOS() ? ["/Library/Frameworks/VISA.framework/VISA", "/Library/Frameworks/RsVisa.framework/RsVisa"]
        : ["libvisa.so", "libiovisa.so", "librsvisa.so"];

    public static VisaLibrary Load(InstrumentOptions options)
    {
        string? chosen = options.VisaLibrary ?? Environment.GetEnvironmentVariable("ELAALAB_VISA");
        string[] names = string.IsNullOrEmpty(chosen) ? UsualNames : [chosen];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return new(library);
            }
        }

        throw new DeviceException(
            $"{options.Resource} needs a VISA library, and none could be loaded (tried {string.Join(", ", names)}). "
            + "Install the 64-bit NI-VISA, Keysight IO Libraries Suite or R&S VISA, or give the library's full path as 'visa_library'. "
            + "LAN and serial resources need none.");
    }

    public static bool IsTimeout(int status) => status == Timeout;

    /// <summary>Passes on a success or a warning, and throws for an error.</summary>
    public int Check(uint session, int status)
    {
        if (status >= 0)
        {
            return status;
        }

        byte[] text = new byte[1024];
        Describe?.Invoke(session, status, text);
        string description = Encoding.Latin1.GetString(text).Split('\0')[0].Trim().TrimEnd('.');
        throw IsTimeout(status) ? new TimeoutException() : new IOException($"VISA error 0x{status:X8} {description}".TrimEnd());
    }

    private static T? Find<T>(nint library, string name)
        where T : Delegate =>
        NativeLibrary.TryGetExport(library, name, out nint address) ? Marshal.GetDelegateForFunctionPointer<T>(address) : null;

    private static T Require<T>(nint library, string name)
        where T : Delegate =>
        Find<T>(library, name)
            ?? throw new DeviceException($"The VISA library has no function {name}. Check 'visa_library' and ELAALAB_VISA.");
}
