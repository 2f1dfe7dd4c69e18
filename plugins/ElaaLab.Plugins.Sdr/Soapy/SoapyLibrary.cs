using System.Runtime.InteropServices;

namespace ElaaLab.Plugins.Sdr.Soapy;

/// <summary>SoapySDR's C library. It stays loaded, since its modules do not survive unloading.</summary>
internal sealed class SoapyLibrary
{
    /// <summary>Other versions give <c>setupStream</c> another signature.</summary>
    private const string Abi = "0.8";

    private const int WarningLevel = 4;

    private static readonly string[] WindowsInstalls = Array.ConvertAll(
        [@"%CONDA_PREFIX%\Library", @"%USERPROFILE%\radioconda\Library", @"%ProgramFiles%\PothosSDR"],
        (string root) => Environment.ExpandEnvironmentVariables(root));

    private readonly nint handle;

    private SoapyLibrary(nint handle) => this.handle = handle;

    private delegate nint TextCall();

    private delegate void LevelCall(int level);

    public string Version => Text("SoapySDR_getLibVersion");

    private static string[] UsualNames => OperatingSystem.IsWindows()
        ? ["SoapySDR.dll", "libSoapySDR.dll", .. WindowsInstalls.Select(root => root + @"\bin\SoapySDR.dll").Where(File.Exists)]
        : OperatingSystem.IsMacOS() ? ["libSoapySDR.dylib", "/opt/homebrew/lib/libSoapySDR.dylib", "/usr/local/lib/libSoapySDR.dylib"]
        : ["libSoapySDR.so.0.8", "libSoapySDR.so.0.8-2", "libSoapySDR.so.0.8-3", "libSoapySDR.so"];

    /// <summary>Loads the library alone. Its modules are loaded when a radio is opened.</summary>
    /// <exception cref="DeviceException">It is not installed, or is of another version.</exception>
    public static SoapyLibrary Load(string? chosen)
    {
        chosen ??= Environment.GetEnvironmentVariable("ELAALAB_SOAPY");
        string[] names = string.IsNullOrEmpty(chosen) ? UsualNames : [chosen];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                var library = new SoapyLibrary(handle);
                string abi = library.Text("SoapySDR_getABIVersion");
                if (abi.Split('-')[0] != Abi)
                {
                    throw new DeviceException(
                        $"{name} is SoapySDR {abi}, and {Abi} is needed. Install that, or name it as 'soapy_library'.");
                }

                library.Function<LevelCall>("SoapySDR_setLogLevel")(WarningLevel);
                return library;
            }
        }

        throw new DeviceException(
            $"A live SDR needs SoapySDR {Abi}, which could not be loaded (tried {string.Join(", ", names)}). Install the 64-bit library "
            + "and your radio's module (radioconda or PothosSDR on Windows), or give the library's full path as 'soapy_library'.");
    }

    public T Function<T>(string name)
        where T : Delegate => NativeLibrary.TryGetExport(handle, name, out nint address)
        ? Marshal.GetDelegateForFunctionPointer<T>(address)
        : throw new DeviceException($"The SoapySDR library has no function {name}. Check 'soapy_library' and ELAALAB_SOAPY.");

    /// <summary>Calls a function whose text the library keeps.</summary>
    public string Text(string function) => Marshal.PtrToStringUTF8(Function<TextCall>(function)()) ?? "";
}
