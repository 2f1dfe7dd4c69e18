using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ElaaLab.Campaigns.Running;

/// <summary>Asks the system not to sleep. The request ends when it is disposed of, and when the process ends in any way.</summary>
internal static class StayAwake
{
    private const string Reason = "ElaaLab is measuring";

    /// <summary>Windows' POWER_REQUEST_TYPE. The second keeps a PC with modern standby from suspending the process.</summary>
    private const int SystemRequired = 1, ExecutionRequired = 3;

    /// <summary>Null if the system has no way to ask. On Linux, setsid keeps the request from asking for a password.</summary>
    public static IDisposable? Request() =>
        OperatingSystem.IsWindows() ? PowerRequest()
        : OperatingSystem.IsMacOS() ? Through("/usr/bin/caffeinate", "-i")
        : Directory.Exists("/run/systemd/system") ? Through("setsid", "systemd-inhibit", "--what=sleep", "--who=ElaaLab", $"--why={Reason}")
        : null;

    /// <summary>Starts a program that holds the request while its command runs. That is <c>cat</c>, which ends with its input.</summary>
    internal static IDisposable? Through(string program, params string[] arguments)
    {
        try
        {
            using Process holder = Process.Start(new ProcessStartInfo(program, [.. arguments, "cat"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            return holder.StandardInput;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static SafeFileHandle PowerRequest()
    {
        SafeFileHandle request = PowerCreateRequest(new ReasonContext { Version = 0, Flags = 1, Text = Reason });
        _ = PowerSetRequest(request, SystemRequired);
        _ = PowerSetRequest(request, ExecutionRequired);
        return request;
    }

    [DllImport("kernel32")]
    private static extern SafeFileHandle PowerCreateRequest(in ReasonContext context);

    [DllImport("kernel32")]
    private static extern int PowerSetRequest(SafeFileHandle request, int type);

    /// <summary>REASON_CONTEXT with a simple string, which <c>powercfg /requests</c> shows.</summary>
    [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode, Size = 32)]
    private struct ReasonContext
    {
        public uint Version;
        public uint Flags;
        public string Text;
    }
}
