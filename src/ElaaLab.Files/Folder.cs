using System.Runtime.InteropServices;
using System.Text;

namespace ElaaLab.Files;

internal static class Folder
{
    /// <summary>Makes a new or renamed entry survive a power cut. Windows needs no such step, and .NET has no call for it.</summary>
    public static void FlushToDisk(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(folder + '\0'), flags: 0) is var descriptor and >= 0)
        {
            // Some network file systems cannot flush a folder. The files themselves are flushed, so that is no failure.
            _ = Sync(descriptor);
            _ = Close(descriptor);
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
