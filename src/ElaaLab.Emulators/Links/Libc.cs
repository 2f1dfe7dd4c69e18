using System.Runtime.InteropServices;

namespace ElaaLab.Emulators.Links;

/// <summary>The Linux calls behind a pseudo-terminal, for which .NET has none.</summary>
internal static class Libc
{
    public const int ReadWrite = 2, NotControlling = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    public const short Readable = 1;
    public const uint ClosedEvent = 0x18, OpenedEvent = 0x20;
    public const int EventSize = 16, EventMaskOffset = 4;
    public const nuint NotExclusive = 0x540D;

    [DllImport("libc", EntryPoint = "posix_openpt")]
    public static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    public static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    public static extern int NameOfPort(int master, [Out] byte[] name, nint size);

    [DllImport("libc", EntryPoint = "open")]
    public static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "close")]
    public static extern int Close(int descriptor);

    [DllImport("libc", EntryPoint = "tcgetattr")]
    public static extern int GetAttributes(int descriptor, [Out] byte[] settings);

    [DllImport("libc", EntryPoint = "cfmakeraw")]
    public static extern void MakeRaw([In, Out] byte[] settings);

    [DllImport("libc", EntryPoint = "tcsetattr")]
    public static extern int SetAttributes(int descriptor, int when, byte[] settings);

    [DllImport("libc", EntryPoint = "ioctl")]
    public static extern int Control(int descriptor, nuint request);

    [DllImport("libc", EntryPoint = "read")]
    public static extern nint Read(int descriptor, [Out] byte[] buffer, nint count);

    [DllImport("libc", EntryPoint = "write")]
    public static extern nint Write(int descriptor, byte[] buffer, nint count);

    [DllImport("libc", EntryPoint = "poll")]
    public static extern int Poll([In, Out] PollRequest[] requests, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "inotify_init1")]
    public static extern int OpenWatcher(int flags);

    [DllImport("libc", EntryPoint = "inotify_add_watch")]
    public static extern int Watch(int watcher, byte[] path, uint events);

    public record struct PollRequest(int Descriptor, short Wanted, short Happened = 0);
}
