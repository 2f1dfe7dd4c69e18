using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ElaaLab.Files;

/// <summary>Flushes and locks.</summary>
public static class Disk
{
    /// <summary>EINTR, EINVAL and ENOTSUP on Linux, and ENOTSUP on macOS.</summary>
    private const int Interrupted = 4, Invalid = 22, LinuxNotSupported = 95, MacNotSupported = 45;

    /// <summary>A sharing violation on Windows, and EWOULDBLOCK on Linux and on macOS.</summary>
    private static readonly int[] Locked = [unchecked((int)0x80070020), 11, 35];

    /// <summary>The process's fsync and not libc's, since some file systems are served by a preloaded library.</summary>
    private static readonly Lazy<SyncFunction> Sync = new(() =>
        Marshal.GetDelegateForFunctionPointer<SyncFunction>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "fsync")));

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int SyncFunction(int descriptor);

    /// <summary>Makes a file's content survive a power cut.</summary>
    /// <exception cref="IOException">The disk did not take it.</exception>
    public static void Flush(SafeFileHandle file, string path)
    {
        // Outside Windows, .NET's own flush passes over a failure of fsync.
        int error = Interrupted;
        while (!OperatingSystem.IsWindows() && error == Interrupted)
        {
            error = Sync.Value((int)file.DangerousGetHandle()) == 0 ? 0 : Marshal.GetLastPInvokeError();
        }

        if (error is not (0 or Interrupted or Invalid or LinuxNotSupported or MacNotSupported))
        {
            throw new IOException($"{path} could not be flushed to the disk: {Marshal.GetPInvokeErrorMessage(error)}. Check the disk.");
        }

        // On macOS, only .NET's flush also empties the drive's own cache.
        if (!OperatingSystem.IsLinux())
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    /// <summary>Makes a new or renamed entry survive a power cut. Windows needs no such step, and .NET has no call for it.</summary>
    internal static void FlushFolder(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(folder + '\0'), flags: 0) is var descriptor and >= 0)
        {
            // Some network file systems cannot flush a folder. The files themselves are flushed, so that is no failure.
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            _ = Sync.Value(descriptor);
        }
    }

    /// <summary>Holds a lock file until the result is disposed of or the process ends. Null if another holds it.</summary>
    public static IDisposable? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (Locked.Contains(error.HResult))
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
